package io.ximax.model.lyapunov;

import io.ximax.climb.Bisection;
import io.ximax.work.Work;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;

/**
 * Locates a boundary of stability by eigenvalues, from where proved steps have ended. It could miss
 * a window, and what it finds is still to be confirmed.
 */
public final class EigenvalueSweep {
  /** The first gap between samples, relative to the start. Each next one is twice as wide. */
  private static final double FIRST_GAP = 1e-9;

  /** The widest gap, relative to the last sample. */
  private static final double WIDEST_GAP = 0.05;

  /** The narrowest gap, relative to the whole way, which gets a sweep away from 0 or to it. */
  private static final double NARROWEST_GAP = 1e-15;

  private static final double ACCURACY = 1e-13;

  private EigenvalueSweep() {}

  /** The first ξ after a march that fails a test, if a sample up to the end does. */
  public static OptionalDouble firstFailure(
      StabilityMarch march, double end, DoublePredicate isStable) {
    double last = Double.isNaN(march.unstable()) ? end : march.unstable();
    double least = NARROWEST_GAP * Math.max(march.reached(), last);
    double stable = march.reached();
    double gap =
        Math.max(Double.isNaN(march.unstable()) ? FIRST_GAP * stable : WIDEST_GAP * stable, least);
    while (stable != last) {
      Work.check();
      double next = last > stable ? Math.min(last, stable + gap) : Math.max(last, stable - gap);
      if (!isStable.test(next)) {
        return OptionalDouble.of(bisect(stable, next, isStable));
      }
      stable = next;
      gap = Math.min(2 * gap, WIDEST_GAP * stable + least);
    }
    return Double.isNaN(march.unstable()) ? OptionalDouble.empty() : OptionalDouble.of(last);
  }

  /** Narrows the gap between two values, and returns its unstable side. */
  public static double bisect(double stable, double unstable, DoublePredicate isStable) {
    return new Bisection(stable, unstable)
        .narrowed(
            xi -> {
              Work.check();
              return isStable.test(xi);
            },
            ACCURACY,
            Math.scalb(Math.abs(unstable - stable), -100))
        .failing();
  }
}
