package io.ximax.model.lyapunov;

import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Matrices;

/**
 * Locates a boundary of stability by eigenvalues, from where proved steps have ended. It could miss
 * a window, but what it finds is a ceiling still.
 */
final class EigenvalueSweep {
  /** The first gap between samples, relative to the start. Each next one is twice as wide. */
  private static final double FIRST_GAP = 1e-9;

  /** The widest gap, relative to the last sample. */
  private static final double WIDEST_GAP = 0.05;

  /** The narrowest gap, relative to the limit, which gets a sweep away from 0. */
  private static final double NARROWEST_GAP = 1e-15;

  /** The share of ξ at which a point is compared with itself a little earlier. */
  private static final double JUST_BEFORE = 0.99;

  /** A mode touches the axis if no more than this share of its decay is left from just before. */
  private static final double DECAY_LEFT = 1e-3;

  /** E is all but singular if E⁻¹E⁻ᵀ has grown by this factor from just before. */
  private static final double BLOW_UP = 1e4;

  /** How far past a touch a crossing is looked for, as a factor. */
  private static final double PAST_A_TOUCH = 1.02;

  /** A decay of this many roundings is beyond doubt. */
  private static final double CLEAR_DECAY = 8;

  private static final double ACCURACY = 1e-13;

  private final Pencil pencil;

  EigenvalueSweep(Pencil pencil) {
    this.pencil = pencil;
  }

  /**
   * The first crossing or touch of the axis after a stable point.
   *
   * @throws ArithmeticException if none is found, which does not prove that there is none
   */
  double boundaryAfter(double reached, double limit) {
    boolean touches = touchesAt(reached);
    double low = reached;
    double gap = Math.max(FIRST_GAP * reached, NARROWEST_GAP * limit);
    while (low < limit && !(touches && low > PAST_A_TOUCH * reached)) {
      double high = Math.min(limit, low + gap);
      if (pencil.at(high) == null) {
        double boundary = bisect(low, high);
        if (isClearlyStable(JUST_BEFORE * boundary)) {
          return boundary;
        }
        break;
      }
      low = high;
      gap = Math.min(2 * gap, WIDEST_GAP * low + NARROWEST_GAP * limit);
    }
    if (touches) {
      return reached;
    }
    throw new ArithmeticException(
        "stability is proved up to %s, and a sweep of eigenvalues finds no instability beyond"
            .formatted(Numbers.format(reached)));
  }

  private boolean touchesAt(double xi) {
    Pencil.Point here = pencil.at(xi);
    Pencil.Point before = pencil.at(JUST_BEFORE * xi);
    return here == null
        || before == null
        || here.schur().abscissa() > DECAY_LEFT * before.schur().abscissa()
        || Matrices.frobenius(here.source()) > BLOW_UP * Matrices.frobenius(before.source());
  }

  /** Tells a crossing of the axis from an eigenvalue that only fades into rounding. */
  private boolean isClearlyStable(double xi) {
    Pencil.Point point = pencil.at(xi);
    return point != null
        && point.schur().abscissa() < -CLEAR_DECAY * Matrices.EPSILON * point.schur().size();
  }

  private double bisect(double stable, double unstable) {
    double low = stable;
    double high = unstable;
    while (high - low > ACCURACY * high) {
      double middle = 0.5 * (low + high);
      if (pencil.at(middle) == null) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
