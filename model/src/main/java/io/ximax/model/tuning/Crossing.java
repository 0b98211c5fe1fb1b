package io.ximax.model.tuning;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/**
 * Where the {@link Excess} of a path of conditions passes 0, by Newton's method within a bracket.
 * That place moves with a gain θ by −(∂f/∂θ)/(∂f/∂t).
 *
 * @param place it is the end of the search if there is none before that, and −∞ if all is unstable
 */
record Crossing(double place, Supplier<double[]> gradient) {
  /** Places are logarithms. No step is longer than the first, and the second ends the search. */
  private static final double STRIDE = 0.7;

  private static final double CONVERGED = 3e-6;
  private static final double NARROW = 1e-10;
  private static final double DIFFERENCE = 1e-7;
  private static final double DEEPEST = 40;
  private static final int MOST_STEPS = 60;

  static Crossing at(double place) {
    return new Crossing(place, () -> new double[0]);
  }

  private static Crossing of(double place, Excess excess, double slope) {
    return slope > 0
        ? new Crossing(
            place, () -> Arrays.stream(excess.gradient()).map(own -> -own / slope).toArray())
        : at(place);
  }

  /** The first that is met from a start, upwards if that is stable and otherwise downwards. */
  static Crossing find(DoubleFunction<Condition> path, double start, double end) {
    double stable = Double.NEGATIVE_INFINITY;
    double unstable = Double.POSITIVE_INFINITY;
    double t = Math.min(start, end);
    double down = STRIDE;
    for (int steps = 0; steps < MOST_STEPS && t > Math.min(start, end) - DEEPEST; steps++) {
      Excess excess = path.apply(t).excess();
      if (excess.value() < 0 && t >= end) {
        return at(end);
      }
      stable = excess.value() < 0 ? t : stable;
      unstable = excess.value() < 0 ? unstable : t;
      double slope = excess.change(path.apply(t + DIFFERENCE)) / DIFFERENCE;
      double newton = slope > 0 ? t - excess.value() / slope : Double.NaN;
      boolean converged = Math.abs(newton - t) < CONVERGED;
      if (converged || unstable - stable < NARROW) {
        return of(converged ? newton : t, excess, slope);
      }
      if (stable == Double.NEGATIVE_INFINITY) {
        down *= 2;
        t = newton > t - down ? newton : t - down;
      } else {
        t = next(newton, stable, unstable, end);
      }
    }
    return at(stable);
  }

  /** Newton's step from a stable place, unless that is too long or leaves the bracket. */
  private static double next(double newton, double stable, double unstable, double end) {
    if (unstable == Double.POSITIVE_INFINITY) {
      return Math.min(end, newton < stable + STRIDE ? newton : stable + STRIDE);
    }
    return newton > stable && newton < unstable ? newton : 0.5 * (stable + unstable);
  }
}
