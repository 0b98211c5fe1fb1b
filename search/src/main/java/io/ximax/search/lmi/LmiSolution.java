package io.ximax.search.lmi;

import io.ximax.lmi.SdpSolution;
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

  private final SdpSolution solution;

  LmiSolution(SdpSolution solution) {
    this.solution = solution;
  }

  public Status status() {
    return Status.valueOf(solution.status().name());
  }

  public double value(int variable) {
    return solution.value(variable);
  }

  /** bᵀy. */
  public double objective() {
    return solution.objective();
  }

  /** Σ ⟨C_j, X_j⟩, which bounds the objective from above if the status is optimal. */
  public double bound() {
    return solution.bound();
  }

  /**
   * A constraint's multiplier X_j. It is positive definite, or semidefinite in a proof of
   * infeasibility.
   */
  public DMatrixRMaj dual(LmiProblem.Constraint constraint) {
    return solution.dual(constraint.posed());
  }
}
