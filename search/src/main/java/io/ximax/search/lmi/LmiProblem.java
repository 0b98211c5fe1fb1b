package io.ximax.search.lmi;

import io.ximax.lmi.Sdp;
import org.ejml.data.DMatrixRMaj;

/** Maximize bᵀy subject to C_j + Σ_k y_k A_jk ⪰ 0 for each constraint j. Built by one thread. */
public final class LmiProblem {
  /** One inequality. Its matrices are symmetric, and only their lower triangles are read. */
  public final class Constraint {
    private final Sdp.Constraint posed;

    private Constraint(DMatrixRMaj constant) {
      posed = program.addConstraint(constant);
    }

    /** Gives a variable its coefficient, once. Zeros are not stored. */
    public Constraint add(int variable, DMatrixRMaj coefficient) {
      posed.add(variable, coefficient);
      return this;
    }

    Sdp.Constraint posed() {
      return posed;
    }
  }

  private final Sdp program = new Sdp();

  /** Adds a variable with its weight b_k in the objective, and returns its number k. */
  public int addVariable(double weight) {
    return program.addVariable(weight);
  }

  /** Adds an inequality with its constant C_j. */
  public Constraint addConstraint(DMatrixRMaj constant) {
    return new Constraint(constant);
  }

  /** Solves until bound − objective ≤ absoluteGap + relativeGap · |objective|, or says why not. */
  public LmiSolution solve(double relativeGap, double absoluteGap) {
    return new LmiSolution(program.solve(relativeGap, absoluteGap));
  }

  /** The problem in SDPA's sparse format, for other solvers. They minimize −bᵀy. */
  public String toSdpa() {
    return program.toSdpa();
  }
}
