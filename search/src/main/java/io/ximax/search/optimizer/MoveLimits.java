package io.ximax.search.optimizer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A trust region for a {@link Guide}'s steps, with a limit of its own for each variable. A limit
 * grows while its variable keeps running into it, and shrinks when that turns back, so that smooth
 * optima are approached as fast as kinks.
 */
final class MoveLimits {
  /** The first limits, as a share of each variable's scale, and the same for a restart. */
  private static final double FIRST = 0.3;

  private static final double AGAIN = 0.05;
  private static final double GROWTH = 1.6;
  private static final double TURN = 0.5;
  private static final double REJECTION = 0.4;

  /** A move of this share of its limit has run into it. */
  private static final double FULL = 0.7;

  private final Track track;
  private final Guide guide;
  private final List<Variable> variables;

  MoveLimits(Track track, Guide guide) {
    this.track = track;
    this.guide = guide;
    variables = track.variables();
  }

  void climb(double[] start, double startScore) {
    int n = start.length;
    double[] point = start;
    double score = startScore;
    double[] limits =
        IntStream.range(0, n)
            .mapToDouble(
                k -> (track.isRestart() ? AGAIN : FIRST) * variables.get(k).scaleAt(start[k]))
            .toArray();
    double[] last = new double[n];
    while (true) {
      double[] move = step(point, limits);
      if (move[n] <= track.tolerance()) {
        return;
      }
      double[] from = point;
      double[] next =
          IntStream.range(0, n)
              .mapToDouble(k -> variables.get(k).clip(from[k] + move[k]))
              .toArray();
      double gain = track.score(next) - score;
      for (int k = 0; k < n; k++) {
        boolean full = Math.abs(move[k]) > FULL * limits[k];
        limits[k] *= gain <= 0 ? REJECTION : move[k] * last[k] < 0 ? TURN : full ? GROWTH : 1;
        limits[k] = Math.min(limits[k], variables.get(k).upper() - variables.get(k).lower());
        last[k] = gain <= 0 ? last[k] : full ? move[k] : 0;
      }
      point = gain > 0 ? next : point;
      score += Math.max(0, gain);
    }
  }

  private double[] step(double[] point, double[] limits) {
    double[] least = new double[point.length];
    double[] most = new double[point.length];
    Arrays.setAll(least, k -> Math.max(-limits[k], variables.get(k).lower() - point[k]));
    Arrays.setAll(most, k -> Math.min(limits[k], variables.get(k).upper() - point[k]));
    return track.advice(
        DoubleStream.concat(Arrays.stream(point), Arrays.stream(limits)).toArray(),
        point.length + 1,
        () -> guide.step(point, least, most));
  }
}
