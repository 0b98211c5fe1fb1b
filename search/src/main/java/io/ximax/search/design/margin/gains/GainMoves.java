package io.ximax.search.design.margin.gains;

import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.linalg.Matrices;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The changes of the gains as unknowns of an LMI, each scaled to lie within 1 of 0. */
public final class GainMoves {
  /** A move this near to a bound, as a share of its room, is taken to be held by it. */
  private static final double SHORT = 0.01;

  private final FiniteDifferences differences;
  private final double[] least;
  private final double[] most;
  private final int[] unknowns;

  /** Adds the unknowns to a program, with their bounds. */
  public GainMoves(Sdp program, FiniteDifferences differences, double[] least, double[] most) {
    this.differences = differences;
    this.least = least;
    this.most = most;
    unknowns = new int[least.length];
    for (int k = 0; k < unknowns.length; k++) {
      unknowns[k] = program.addVariable(0);
      program
          .addConstraint(CommonOps_DDRM.diag(-least[k] / width(k), most[k] / width(k)))
          .add(unknowns[k], CommonOps_DDRM.diag(1, -1));
    }
  }

  private double width(int variable) {
    return most[variable] - least[variable];
  }

  public List<FiniteDifferences.Perturbed> differences() {
    return differences.all();
  }

  /**
   * Gives a constraint the term of a variable, from the change that its perturbation makes there. A
   * variable of −1 has none.
   */
  public void add(Sdp.Constraint constraint, int variable, DMatrixRMaj change) {
    if (variable >= 0) {
      constraint.add(
          unknowns[variable],
          Matrices.scaled(width(variable) / differences.step(variable), change));
    }
  }

  /**
   * The move of a solution, followed by its promise. An interior point stops short of a bound, and
   * is put on it.
   */
  public double[] of(SdpSolution solution, double promise) {
    double[] move = new double[unknowns.length + 1];
    for (int k = 0; k < unknowns.length; k++) {
      double own = width(k) * solution.value(unknowns[k]);
      move[k] =
          own > most[k] - SHORT * width(k)
              ? most[k]
              : own < least[k] + SHORT * width(k) ? least[k] : own;
    }
    move[unknowns.length] = promise;
    return move;
  }
}
