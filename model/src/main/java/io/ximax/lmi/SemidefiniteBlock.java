package io.ximax.lmi;

import io.ximax.sparse.Squares;
import org.ejml.data.DMatrixRMaj;

/** One constraint's share of an iterate: its dual X, its slack S, and their directions. */
final class SemidefiniteBlock {
  private final int n;
  private final Coefficients coefficients;
  private final double[][] constant;
  private final double[][] firstResidual;
  private final double[][] x;
  private final double[][] s;
  private final double[][] inverse;
  private final double[][] dx;
  private final double[][] ds;

  /** dS S⁻¹. */
  private final double[][] relative;

  /** What X + dX would be if S did not move: μS⁻¹ less the predictor's second-order term. */
  private final double[][] goal;

  /** X R S⁻¹ for the first residual R = C + A(y) − S, of which a share is left. */
  private final double[][] correction;

  private final double[][] work;
  private double infeasibility;

  SemidefiniteBlock(
      DMatrixRMaj given, Coefficients coefficients, double dualScale, double slackScale) {
    n = given.numRows;
    this.coefficients = coefficients;
    constant = new double[n][n];
    firstResidual = new double[n][n];
    x = new double[n][n];
    s = new double[n][n];
    inverse = new double[n][n];
    dx = new double[n][n];
    ds = new double[n][n];
    relative = new double[n][n];
    goal = new double[n][n];
    correction = new double[n][n];
    work = new double[n][n];
    for (int i = 0; i < n; i++) {
      x[i][i] = dualScale;
      s[i][i] = slackScale;
      for (int j = 0; j < n; j++) {
        constant[i][j] = given.get(Math.max(i, j), Math.min(i, j));
      }
    }
    Squares.sum(constant, -1, s, firstResidual);
  }

  Coefficients coefficients() {
    return coefficients;
  }

  /** About the multiply-adds of its part of an iteration, with what short loops waste. */
  double work() {
    return Sdp.work(n, 0) + coefficients.work();
  }

  double[][] dual() {
    return x;
  }

  double[][] inverseSlack() {
    return inverse;
  }

  double bound() {
    return Squares.dot(constant, x);
  }

  /** X + dX, until the next call. */
  double[][] nextDual() {
    Squares.sum(x, 1, dx, work);
    return work;
  }

  /** Begins an iteration, with a share of the first residual left. False if S is not definite. */
  boolean prepare(double share) {
    infeasibility = share;
    Squares.sum(s, 0, s, work);
    if (!Squares.factor(work)) {
      return false;
    }
    Squares.invert(work, inverse);
    Squares.clear(correction);
    if (share > 0) {
      Squares.clear(work);
      Squares.subtractProduct(firstResidual, inverse, work);
      Squares.subtractProduct(x, work, correction);
    }
    return true;
  }

  /** Sets the goal X S = target · I, and returns the matrix whose image joins the right side. */
  double[][] aim(double target, boolean corrector) {
    Squares.clear(goal);
    if (corrector) {
      Squares.sum(goal, target, inverse, goal);
      Squares.subtractProduct(dx, relative, goal);
    }
    Squares.sum(goal, -infeasibility, correction, work);
    return work;
  }

  /** Forms dS = R + A(dy), and dX as the symmetric part of goal − X − X dS S⁻¹. */
  void complete(double[] dy) {
    Squares.clear(ds);
    Squares.sum(ds, infeasibility, firstResidual, ds);
    coefficients.addTo(ds, dy);
    Squares.clear(work);
    Squares.subtractProduct(ds, inverse, work);
    Squares.sum(work, -2, work, relative);
    Squares.sum(goal, -1, x, work);
    Squares.subtractProduct(x, relative, work);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        dx[i][j] = 0.5 * (work[i][j] + work[j][i]);
      }
    }
  }

  int dualRung(int first) {
    return StepLadder.descend(first, x, dx, work);
  }

  int slackRung(int first) {
    return StepLadder.descend(first, s, ds, work);
  }

  /** ⟨X, S⟩ after steps of the given lengths. */
  double gapAfter(double dualLength, double slackLength) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        sum += (x[i][j] + dualLength * dx[i][j]) * (s[i][j] + slackLength * ds[i][j]);
      }
    }
    return sum;
  }

  void advance(double dualLength, double slackLength) {
    Squares.sum(x, dualLength, dx, x);
    Squares.sum(s, slackLength, ds, s);
  }
}
