package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.Objects;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/**
 * Follows E(ξ) x' = A(ξ) x from ξ = 0 to where it stops being stable. One thread's, for one use.
 *
 * <p>A sweep of eigenvalues could step over a narrow unstable window. So each step is proved by a
 * full Lyapunov matrix W that moves linearly from one end's solution to the other's. Where a system
 * is too stiff or too lightly damped for that, the {@link EigenvalueSweep} takes over.
 */
public final class StabilityMarch {
  /** The first step, as a share of the limit. */
  private static final double FIRST_STEP = 1.0 / 128;

  private static final double GROWTH = 1.6;
  private static final double SHRINKAGE = 2;

  /** Until one step is proved the scale of ξ is not known, so the width falls faster. */
  private static final double FIRST_SHRINKAGE = 8;

  /** Relative to the point reached: a step this short has stalled. */
  private static final double SHORTEST_STEP = 1e-9;

  /** Keeps the steps from 0 out of the subnormal numbers. */
  private static final double LEAST_WIDTH = 1e-290;

  /** Relative to the point reached: an unstable point this near is left to bisection. */
  private static final double NEAR_ENOUGH = 1e-7;

  /** Steps times states cubed, so that large systems get fewer of their costly steps. */
  private static final double WORK = 5e8;

  private static final int FEWEST_STEPS = 300;
  private static final int MOST_STEPS = 5000;

  /** How often a step is halved to prove it, before a shorter one is tried. */
  private static final int HALVINGS = 2;

  /** The ratio of the states' scales above which they are evened out. */
  private static final double UNEVEN = 3;

  private Pencil pencil;

  /** A constant E must be the identity. */
  public StabilityMarch(MatrixPolynomial e, MatrixPolynomial a) {
    pencil = new Pencil(e, a);
  }

  /**
   * The first ξ that is not stable, or nothing if there is none up to the limit.
   *
   * @throws ArithmeticException if the system is too ill-conditioned to tell
   */
  public OptionalDouble firstBoundary(double limit) {
    Pencil.Point origin = pencil.at(0);
    if (origin == null || limit == 0) {
      return OptionalDouble.of(0);
    }
    pencil = pencil.rescaled(origin.schur().scales());
    DMatrixRMaj w = rebalanced(0, Objects.requireNonNullElse(pencil.at(0), origin));
    double reached = 0;
    double unstable = Double.POSITIVE_INFINITY;
    double width = FIRST_STEP * limit;
    double mostSteps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, WORK / Math.pow(w.numRows, 3)));
    for (int steps = 0; steps < mostSteps && !isOver(reached, width, unstable); steps++) {
      double to = Math.min(limit, reached + width);
      Pencil.Point next = pencil.at(to);
      unstable = next == null ? to : unstable;
      if (next == null || !joins(reached, w, to, next.w())) {
        width = (to - reached) / (reached == 0 ? FIRST_SHRINKAGE : SHRINKAGE);
      } else if (to == limit) {
        return OptionalDouble.empty();
      } else {
        reached = to;
        w = rebalanced(to, next);
        width = Math.min(GROWTH * width, 0.5 * (unstable - reached));
      }
    }
    return OptionalDouble.of(new EigenvalueSweep(pencil).boundaryAfter(reached, limit));
  }

  private static boolean isOver(double reached, double width, double unstable) {
    return width <= SHORTEST_STEP * reached + LEAST_WIDTH
        || unstable - reached < NEAR_ENOUGH * reached;
  }

  private boolean joins(double from, DMatrixRMaj first, double to, DMatrixRMaj last) {
    MatrixPolynomial w = MatrixPolynomial.of(first, Matrices.plus(last, -1, first));
    MatrixPolynomial x = pencil.a().substitute(from, to - from).times(w);
    MatrixPolynomial e = pencil.e().degree() == 0 ? null : pencil.e().substitute(from, to - from);
    return Matrices.cholesky(last) != null
        && new Dissipation(x, e, /* guarded= */ true).holdsOn(0, 1, HALVINGS);
  }

  /**
   * Returns W at a point, after scaling the states so that both Gramians have like diagonals. That
   * undoes the exponential grading of a chain, which row and column norms do not reveal.
   */
  private DMatrixRMaj rebalanced(double xi, Pencil.Point point) {
    int n = point.source().numRows;
    DMatrixRMaj w = point.w();
    DMatrixRMaj h = point.schur().solveLyapunov(Matrices.identity(n));
    double[] scales = new double[n];
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int i = 0; i < n; i++) {
      scales[i] = Math.sqrt(Math.sqrt(w.get(i, i) / h.get(i, i)));
      least = Math.min(least, scales[i]);
      greatest = Math.max(greatest, scales[i]);
    }
    if (!(greatest > UNEVEN * least && least > 0 && Double.isFinite(greatest))) {
      return w;
    }
    pencil = pencil.rescaled(scales);
    Pencil.Point again = pencil.at(xi);
    return again == null ? w : again.w();
  }
}
