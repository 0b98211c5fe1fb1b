package io.ximax.search.optimizer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A trust region for a {@link Guide}'s steps, with a limit of its own for each variable, as in the
 * move limits of Griffith and Stewart (1961). A limit grows while its variable keeps running into
 * it, and shrinks when that turns back, so that smooth optima are approached as fast as kinks.
 */
final class TrustRegion {
  /** The first limits, as a share of each variable's scale, and the same for a restart. */
  private static final double FIRST = 0.3;

  private static final double AGAIN = 0.05;
  private static final double GROWTH = 1.6;
  private static final double TURN = 0.5;
  private static final double REJECTION = 0.4;

  /** A move of this share of its limit has run into it. */
  private static final double FULL = 0.7;

  /** After so many steps that gain, it tries to go on in their direction. */
  private static final int STRIDE = 4;

  private final Track track;
  private final Guide guide;
  private final List<Variable> variables;
  private double[] point = new double[0];
  private double score;

  TrustRegion(Track track, Guide guide) {
    this.track = track;
    this.guide = guide;
    variables = track.variables();
  }

  void climb(double[] start, double startScore, int mostSteps) {
    int n = start.length;
    point = start;
    score = startScore;
    double[] earlier = start;
    double[] limits =
        IntStream.range(0, n)
            .mapToDouble(
                k ->
                    (track.isRestart() ? AGAIN : FIRST)
                        * variables.get(k).bounds().scaleAt(start[k]))
            .toArray();
    double[] last = new double[n];
    for (int steps = 1, gains = 0; steps <= mostSteps; steps++) {
      double[] move = step(limits);
      if (move[n] <= track.tolerance()) {
        return;
      }
      double[] from = point;
      double[] next =
          IntStream.range(0, n)
              .mapToDouble(k -> variables.get(k).clip(from[k] + move[k]))
              .toArray();
      double gain = offer(next);
      for (int k = 0; k < n; k++) {
        boolean full = Math.abs(move[k]) > FULL * limits[k];
        limits[k] *= gain <= 0 ? REJECTION : move[k] * last[k] < 0 ? TURN : full ? GROWTH : 1;
        limits[k] = Math.min(limits[k], variables.get(k).upper() - variables.get(k).lower());
        last[k] = gain <= 0 ? last[k] : full ? move[k] : 0;
      }
      if (gain > 0 && ++gains % STRIDE == 0) {
        goOnFrom(earlier);
        earlier = next;
      }
    }
  }

  /** Moves to a point if it is better, and returns by how much it is. */
  private double offer(double[] next) {
    double gain = track.score(next) - score;
    point = gain > 0 ? next : point;
    score += Math.max(0, gain);
    return gain;
  }

  /**
   * Steps zigzag along a curved ridge, but their sum follows it. So that is doubled for as long as
   * it gains.
   */
  private void goOnFrom(double[] earlier) {
    double gain;
    do {
      gain =
          offer(
              IntStream.range(0, point.length)
                  .mapToDouble(k -> variables.get(k).clip(2 * point[k] - earlier[k]))
                  .toArray());
    } while (gain > track.tolerance());
  }

  private double[] step(double[] limits) {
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
