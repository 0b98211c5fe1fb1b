package io.ximax.climb;

import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * BFGS within bounds, with a weak Wolfe line search, which also climbs along kinks (Lewis and
 * Overton 2013). Variables that the gradient presses against a bound are held there. One thread's,
 * for one use.
 */
public final class QuasiNewton {
  /**
   * A step must gain this share of what its slope promises, and leave less than this share of that
   * slope.
   */
  private static final double SUFFICIENT = 1e-4;

  private static final double FLATTER = 0.9;
  private static final int MOST_TRIES = 12;

  /** The first step changes no variable by more than this share of its scale. */
  private static final double FIRST = 0.4;

  private static final double GENTLEST = 1e-3;

  /** So many steps in a row that gain less than the tolerance end it. */
  private static final int IDLE_STEPS = 3;

  private record Iterate(double[] point, double score, double[] gradient) {}

  private final List<Interval> variables;
  private final ToDoubleFunction<double[]> score;
  private final UnaryOperator<double[]> gradient;
  private final double tolerance;
  private final double[][] inverse;
  private double first = FIRST;
  private int mostTries = MOST_TRIES;
  private int mostIdle = IDLE_STEPS;

  /** Takes what is to be maximized, and the gain that is no longer worth a step. */
  public QuasiNewton(
      List<Interval> variables,
      ToDoubleFunction<double[]> score,
      UnaryOperator<double[]> gradient,
      double tolerance) {
    this.variables = variables;
    this.score = score;
    this.gradient = gradient;
    this.tolerance = tolerance;
    inverse = new double[variables.size()][variables.size()];
  }

  /** For a cheap score whose top lies on many kinks, along which steps are short for a while. */
  public QuasiNewton patiently() {
    mostTries = 3 * MOST_TRIES;
    mostIdle = 2 * IDLE_STEPS + variables.size();
    return this;
  }

  /** For a start that is likely to be near the top already. */
  public QuasiNewton cautiously() {
    first = 0.01 * FIRST;
    return this;
  }

  /**
   * Climbs from a point with its score, until it reaches a goal or has taken some steps. Returns
   * where it ends.
   */
  public double[] climb(double[] start, double startScore, double goal, int mostSteps) {
    return climb(
        start,
        startScore,
        IntStream.range(0, start.length)
            .mapToDouble(k -> variables.get(k).scaleAt(start[k]))
            .toArray(),
        goal,
        mostSteps);
  }

  /** The same, where the size of a change that matters is known for each variable. */
  public double[] climb(
      double[] start, double startScore, double[] scales, double goal, int mostSteps) {
    Iterate present = new Iterate(start, startScore, gradient.apply(start));
    double steepest = 0;
    for (int k = 0; k < start.length; k++) {
      steepest =
          isHeld(present, k)
              ? steepest
              : Math.max(steepest, Math.abs(present.gradient[k]) * scales[k]);
    }
    for (int k = 0; k < start.length && steepest > 0; k++) {
      // A variable with a gentle slope moves less than the steepest, but only by the root of their
      // ratio.
      double slope = Math.max(GENTLEST * steepest, Math.abs(present.gradient[k]) * scales[k]);
      inverse[k][k] = first * scales[k] * scales[k] / Math.sqrt(steepest * slope);
    }
    for (int steps = 0, idle = 0;
        steps < mostSteps && idle < mostIdle && present.score < goal;
        steps++) {
      Iterate next = search(present, direction(present), goal);
      if (next == null) {
        break;
      }
      idle = next.score - present.score < tolerance ? idle + 1 : 0;
      update(present, next);
      present = next;
    }
    return present.point;
  }

  private boolean isHeld(Iterate at, int k) {
    return at.point[k]
        == (at.gradient[k] > 0 ? variables.get(k).upper() : variables.get(k).lower());
  }

  private double[] direction(Iterate at) {
    double[] free =
        IntStream.range(0, inverse.length)
            .mapToDouble(k -> isHeld(at, k) ? 0 : at.gradient[k])
            .toArray();
    return IntStream.range(0, inverse.length)
        .mapToDouble(k -> isHeld(at, k) ? 0 : Squares.dot(inverse[k], free))
        .toArray();
  }

  /** Follows a direction, bent along the bounds. Null if no step gains anything. */
  private @Nullable Iterate search(Iterate from, double[] direction, double goal) {
    Iterate best = null;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double length = 1;
    for (int tries = 0; tries < mostTries; tries++) {
      double t = length;
      double[] point =
          IntStream.range(0, direction.length)
              .mapToDouble(k -> variables.get(k).clip(from.point[k] + t * direction[k]))
              .toArray();
      double[] move = difference(point, from.point);
      double promise = Squares.dot(from.gradient, move);
      if (Math.abs(promise) < 0.1 * tolerance
          || (best != null && Arrays.equals(point, best.point))) {
        break;
      }
      double value = promise > 0 ? score.applyAsDouble(point) : Double.NEGATIVE_INFINITY;
      if (value > from.score + SUFFICIENT * promise && (best == null || value > best.score)) {
        best = new Iterate(point, value, gradient.apply(point));
        if (value >= goal || Squares.dot(best.gradient, move) < FLATTER * promise) {
          break;
        }
        low = t;
      } else {
        high = t;
      }
      // Before any step has gained, the next is the top of the parabola through what is known.
      double top = promise / (2 * (promise - (value - from.score)));
      length =
          Double.isInfinite(high)
              ? 2 * t
              : low > 0 ? 0.5 * (low + high) : t * (top > 0.2 ? Math.min(0.5, top) : 0.2);
    }
    return best;
  }

  private static double[] difference(double[] first, double[] second) {
    return IntStream.range(0, first.length).mapToDouble(k -> first[k] - second[k]).toArray();
  }

  private void update(Iterate before, Iterate after) {
    double[] s = difference(after.point, before.point);
    double[] y = difference(before.gradient, after.gradient);
    IntStream.range(0, s.length).filter(k -> s[k] == 0).forEach(k -> y[k] = 0);
    double curvature = Squares.dot(s, y);
    if (!(curvature > 0)) {
      return;
    }
    double[] image = Arrays.stream(inverse).mapToDouble(row -> Squares.dot(row, y)).toArray();
    double along = (1 + Squares.dot(y, image) / curvature) / curvature;
    for (int k = 0; k < s.length; k++) {
      Squares.addMultiple(inverse[k], along * s[k] - image[k] / curvature, s, 0, s.length);
      Squares.addMultiple(inverse[k], -s[k] / curvature, image, 0, s.length);
    }
  }
}
