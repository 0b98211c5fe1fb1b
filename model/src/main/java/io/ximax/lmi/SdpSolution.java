package io.ximax.lmi;

import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The solver's best iterate, and what it promises. */
public final class SdpSolution {
  /** What is known about the problem. Only the first promises a solution, and the last nothing. */
  public enum Status {
    OPTIMAL,
    INFEASIBLE,
    UNBOUNDED,
    STALLED
  }

  private final Status status;
  private final double[] variables;
  private final double objective;
  private final double bound;
  private final List<DMatrixRMaj> duals;

  SdpSolution(
      Status status, double[] variables, double objective, double bound, List<DMatrixRMaj> duals) {
    this.status = status;
    this.variables = variables;
    this.objective = objective;
    this.bound = bound;
    this.duals = duals;
  }

  SdpSolution completedBy(Substitution substitution) {
    substitution.complete(variables);
    return this;
  }

  public Status status() {
    return status;
  }

  public double value(int variable) {
    return variables[variable];
  }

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
  public DMatrixRMaj dual(Sdp.Constraint constraint) {
    return duals.get(constraint.index()).copy();
  }
}
