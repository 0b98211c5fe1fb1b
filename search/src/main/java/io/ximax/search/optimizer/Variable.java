package io.ximax.search.optimizer;

import io.ximax.Internal;
import io.ximax.climb.Interval;
import java.util.List;
import java.util.Random;

/**
 * One coordinate of a search.
 *
 * @param lower its least value
 * @param upper its greatest value
 * @param start where the search begins
 * @param step the size of a bold first move
 */
public record Variable(double lower, double upper, double start, double step) {
  public Variable {
    if (!(lower < upper
        && Double.isFinite(upper - lower)
        && start >= lower
        && start <= upper
        && step > 0
        && Double.isFinite(step))) {
      throw new IllegalArgumentException(
          "a variable needs finite bounds lower < upper, a start between them, and a step above 0");
    }
  }

  Interval bounds() {
    return new Interval(lower, upper);
  }

  /** The bounds of each. */
  @Internal
  public static List<Interval> box(List<Variable> variables) {
    return variables.stream().map(Variable::bounds).toList();
  }

  /** A point anywhere in the box of some variables. */
  @Internal
  public static double[] randomPoint(List<Variable> box, Random random) {
    return box.stream()
        .mapToDouble(v -> v.lower + random.nextDouble() * (v.upper - v.lower))
        .toArray();
  }

  double clip(double value) {
    return bounds().clip(value);
  }

  /** Mirrors any value into the bounds. Unlike clipping, that leaves no plateau to get lost on. */
  @Internal
  public double fold(double value) {
    if (value >= lower && value <= upper) {
      return value;
    }
    double width = upper - lower;
    double phase = Math.abs(value - lower) % (2 * width);
    return Double.isNaN(phase)
        ? start
        : Math.min(upper, lower + (phase <= width ? phase : 2 * width - phase));
  }
}
