package io.ximax.search.design.margin.tuning;

import io.ximax.climb.Interval;
import io.ximax.climb.QuasiNewton;
import io.ximax.model.tuning.Case;
import io.ximax.model.tuning.Measure;
import io.ximax.search.design.margin.gains.GainSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One climb on lists of worst cases, by BFGS. It first gains a footing, and then raises the goal
 * with an exact penalty for each requirement (Curtis, Mitchell and Overton 2017). Its variables are
 * the free gains, and then the scalings of each measure. One thread's.
 */
final class CaseClimb {
  /** The weight of the penalty, in turn for as long as a requirement is missed. */
  private static final double[] PENALTIES = {4, 40, 400};

  /**
   * The weight of a footing's logarithmic barrier, in turn. Beyond a footing there is no goal, and
   * BFGS would stall at that cliff.
   */
  private static final double[] BARRIERS = {1e-2, 1e-3, 1e-4};

  /**
   * Of the typical frequency: how far inside a footing it aims, which is where the barrier begins.
   */
  private static final double DEPTH = 0.05;

  private static final double TOLERANCE = 1e-8;

  /** That of a climb whose barrier will be lowered, as a share of that. */
  private static final double ROUGH = 1e-3;

  /** A climb that gains less score than this is shaken, by these shares of the scales in turn. */
  private static final double LITTLE = 0.01;

  private static final double[] SHAKES = {0.01, 0.1, 0.001, 0.03};

  /** A value, and what its gradient is the sum of. */
  private record Sum(double value, List<Share> shares) {}

  private record Share(int measure, double weight, Measure.Level level) {}

  private final Specification wanted;
  private final GainSpace gains;
  private final List<List<Case>> cases;
  private final List<Interval> box;
  private final double[] scales;
  private final double frequency;
  private final int steps;
  private final int[] offsets;

  /**
   * Takes the bounds and the size of each free gain, a typical frequency, and the most steps of one
   * BFGS.
   */
  CaseClimb(
      Specification wanted,
      GainSpace gains,
      List<List<Case>> cases,
      List<Interval> bounds,
      double[] sizes,
      double frequency,
      int steps) {
    this.wanted = wanted;
    this.gains = gains;
    this.cases = cases;
    this.frequency = frequency;
    this.steps = steps;
    box = new ArrayList<>(bounds);
    offsets = new int[cases.size() + 1];
    offsets[0] = bounds.size();
    for (int k = 0; k < cases.size(); k++) {
      box.addAll(Collections.nCopies(wanted.measures().get(k).scalings(), Measure.SCALING));
      offsets[k + 1] = box.size();
    }
    scales =
        IntStream.range(0, box.size()).mapToDouble(k -> k < sizes.length ? sizes[k] : 1).toArray();
  }

  /** The variables at a point, with the best scalings. */
  double[] variables(double[] point) {
    double[] all = Arrays.copyOf(point, box.size());
    for (int k = 0; k < cases.size(); k++) {
      double[] own = wanted.measures().get(k).bestScalings(gains.gains(point), cases.get(k));
      System.arraycopy(own, 0, all, offsets[k], own.length);
    }
    return all;
  }

  private Measure.Level level(double[] variables, int measure, double top) {
    return wanted
        .measures()
        .get(measure)
        .least(
            gains.gains(variables),
            Arrays.copyOfRange(variables, offsets[measure], offsets[measure + 1]),
            cases.get(measure),
            top);
  }

  private Measure.Level level(double[] variables, int measure) {
    return level(variables, measure, wanted.measures().get(measure).top());
  }

  /** That of a search which knew only these cases. */
  double score(double[] variables) {
    return wanted.score(measure -> level(variables, measure).value());
  }

  /** How far inside its footings a point lies. */
  private Sum footing(double[] variables) {
    return wanted.footings().stream()
        .map(
            own -> {
              Measure.Level level = level(variables, own.measure());
              return new Sum(
                  level.value() - own.rate(), List.of(new Share(own.measure(), 1, level)));
            })
        .min(Comparator.comparingDouble(Sum::value))
        .orElseThrow();
  }

  /** The logarithm of the goal, less the barriers and the penalties. */
  private Sum merit(double[] variables, double barrier, double penalty) {
    List<Share> shares = new ArrayList<>();
    double value = 0;
    for (Specification.Footing own : wanted.footings()) {
      double edge = DEPTH * frequency;
      boolean isGoal = own.measure() == 0;
      Measure.Level level =
          isGoal ? level(variables, 0) : level(variables, own.measure(), own.rate() + edge);
      double depth = level.value() - own.rate();
      if (!(depth > 0)) {
        return new Sum(Double.NEGATIVE_INFINITY, List.of());
      }
      value += isGoal ? StrictMath.log(depth) : barrier * StrictMath.log(depth / edge);
      shares.add(new Share(own.measure(), (isGoal ? 1 : barrier) / depth, level));
    }
    if (wanted.goal() == Specification.Goal.MARGIN) {
      shares.add(new Share(0, 1, level(variables, 0)));
      value += shares.get(shares.size() - 1).level.value();
    }
    for (Specification.Demand own : wanted.demands()) {
      Measure.Level level = level(variables, own.measure(), own.aim());
      value += penalty * (level.value() - own.aim());
      shares.add(new Share(own.measure(), penalty, level));
    }
    return new Sum(value, shares);
  }

  private double[] gradient(Sum sum) {
    double[] gradient = new double[box.size()];
    int all = gains.model().gains().size();
    for (Share share : sum.shares) {
      int scalings = offsets[share.measure + 1] - offsets[share.measure];
      double[] own = Arrays.copyOf(share.level.gradient().get(), all + scalings);
      for (int k = 0; k < offsets[0]; k++) {
        gradient[k] += share.weight * own[gains.gainOf(k)];
      }
      for (int k = 0; k < scalings; k++) {
        gradient[offsets[share.measure] + k] += share.weight * own[all + k];
      }
    }
    return Arrays.stream(gradient).allMatch(Double::isFinite) ? gradient : new double[box.size()];
  }

  private double[] climb(
      Function<double[], Sum> function, double[] start, double goal, double tolerance) {
    // A gradient is asked for where a value just was.
    Sum[] latest = {function.apply(start)};
    return !Double.isFinite(latest[0].value)
        ? start
        : new QuasiNewton(
                box,
                variables -> {
                  latest[0] = function.apply(variables);
                  return latest[0].value;
                },
                variables -> gradient(latest[0]),
                tolerance)
            .patiently()
            .climb(start, latest[0].value, scales, goal, steps);
  }

  boolean hasFooting(double[] variables) {
    return footing(variables).value > 0;
  }

  /** Some way inside the footings, if it gets there. */
  double[] stabilized(double[] start) {
    return hasFooting(start)
        ? start
        : climb(this::footing, start, DEPTH * frequency, TOLERANCE * DEPTH * frequency);
  }

  /**
   * Where it ends. BFGS cannot start on a kink, and that is where it ends, so a climb that gains
   * little is made again from some points nearby.
   */
  double[] shaken(double[] start, Random random, int shakes) {
    double[] best = from(start);
    double top = score(best);
    for (int k = top < score(start) + LITTLE ? 0 : shakes; k < shakes; k++) {
      double[] moved = best.clone();
      for (int j = 0; j < moved.length; j++) {
        moved[j] =
            box.get(j)
                .clip(moved[j] + SHAKES[k % SHAKES.length] * scales[j] * random.nextGaussian());
      }
      double[] end = from(moved);
      double score = score(end);
      best = score > top ? end : best;
      top = Math.max(top, score);
    }
    return best;
  }

  private double[] from(double[] start) {
    double[] best = stabilized(start);
    double last = BARRIERS[BARRIERS.length - 1];
    for (double barrier :
        wanted.goal() == Specification.Goal.MARGIN ? BARRIERS : new double[] {last}) {
      best =
          climb(
              variables -> merit(variables, barrier, PENALTIES[0]),
              best,
              Double.POSITIVE_INFINITY,
              Math.max(TOLERANCE, barrier > last ? ROUGH * barrier : 0));
    }
    for (int k = 1; k < PENALTIES.length && !meetsDemands(best); k++) {
      double penalty = PENALTIES[k];
      best =
          climb(
              variables -> merit(variables, last, penalty),
              best,
              Double.POSITIVE_INFINITY,
              TOLERANCE);
    }
    return best;
  }

  private boolean meetsDemands(double[] variables) {
    return wanted.demands().stream()
        .allMatch(
            own ->
                level(variables, own.measure(), own.aim()).value()
                    >= 0.5 * (own.least() + own.aim()));
  }
}
