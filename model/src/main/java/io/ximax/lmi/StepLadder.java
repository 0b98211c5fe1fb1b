package io.ximax.lmi;

import io.ximax.sparse.Squares;

/**
 * The step lengths that are tried, from long to short. A trial Cholesky factorization or two finds
 * a good one for much less than the eigenvalue problem that gives the longest.
 */
final class StepLadder {
  private static final double[] TOP = {1.06, 0.99, 0.95, 0.88, 0.8, 0.7, 0.6, 0.5, 0.4};
  private static final int RUNGS = 45;

  private StepLadder() {}

  /** The first rung, from the given one down, at which point + trial · direction is definite. */
  static int descend(int first, double[][] point, double[][] direction, double[][] work) {
    int rung = first;
    while (rung < RUNGS) {
      Squares.sum(point, trial(rung), direction, work);
      if (Squares.factor(work)) {
        break;
      }
      rung++;
    }
    return rung;
  }

  /** The step that is taken on a rung. It keeps clear of the boundary that the trial may touch. */
  static double length(int rung) {
    return rung == 0 ? 1 : rung == RUNGS ? 0 : trial(rung) * (rung < 3 ? 0.96 : 0.92);
  }

  private static double trial(int rung) {
    double length = TOP[Math.min(rung, TOP.length - 1)];
    for (int k = TOP.length; k <= rung; k++) {
      length *= 0.7;
    }
    return length;
  }
}
