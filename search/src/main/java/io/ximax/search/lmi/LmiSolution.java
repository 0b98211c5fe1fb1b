package io.ximax.search.lmi;

import io.ximax.Internal;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The solver's best iterate, and what it promises. */
public final class LmiSolution {
  /** What is known about the problem. */
  public enum Status {
    /** The variables are feasible, and the gap to the bound is as small as was asked. */
    OPTIMAL,
    /**
     * No variables satisfy the constraints, as the duals prove: Σ ⟨C_j, X_j⟩ is negative, and for
     * each variable the terms of Σ ⟨A_jk, X_j⟩ cancel to rounding.
     */
    INFEASIBLE,
    /** The variables are feasible, and lie on a ray along which the objective has no bound. */
    UNBOUNDED,
    /** Rounding or the iteration limit stopped progress. Nothing is promised of the iterate. */
    STALLED
  }

  private final Status status;
  private final double[] variables;
  private final double objective;
  private final double bound;
  private final List<DMatrixRMaj> duals;

  LmiSolution(
      Status status, double[] variables, double objective, double bound, List<DMatrixRMaj> duals) {
    this.status = status;
    this.variables = variables;
    this.objective = objective;
    this.bound = bound;
    this.duals = duals;
  }

  LmiSolution completedBy(Substitution substitution) {
    substitution.complete(variables);
    return this;
  }

  public Status status() {
    return status;
  }

  public double value(int variable) {
    return variables[variable];
  }

  @Internal
  public DMatrixRMaj value(MatrixVariable matrix) {
    return matrix.valueIn(variables);
  }

  /** bᵀy. */
  public double objective() {
    return objective;
  }

  /** Σ ⟨C_j, X_j⟩, which bounds the objective from above if the status is optimal. */
  public double bound() {
    return bound;
  }

  /**
   * A constraint's multiplier X_j. It is positive definite, or semidefinite in a proof of
   * infeasibility.
   */
  public DMatrixRMaj dual(LmiProblem.Constraint constraint) {
    return duals.get(constraint.index()).copy();
  }
}
