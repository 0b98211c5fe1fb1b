package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * Looks for constant values of the parameters at which a system is unstable, by eigenvalues alone.
 * It climbs from the corners that seem worst, from each lightly damped mode and from a few points
 * inside, so it can miss what a cover then finds. Points are {@link Radial}. One thread's.
 */
final class WorstSearch {
  /**
   * Up to this many parameters, all corners are tried, and a climb tries both ends of each range.
   */
  private static final int FEW_PARAMETERS = 7;

  private static final int INNER_SEEDS = 8;

  private static final int CLIMBS = 4;
  private static final int MOST_ROUNDS = 30;

  /**
   * Each seed is tried at couplings that fall by this factor: so many until an unstable one is
   * known, and then fewer.
   */
  private static final double FALL = 0.75;

  private static final int FIRST_TRIES = 24;
  private static final int LATER_TRIES = 3;

  /** The first tries go on down to this share of a typical coupling, however far the limit is. */
  private static final double LEAST_TRIED = 0.125;

  /**
   * The relative change of a range by which slopes are taken, and the gain in the coupling that is
   * worth another round.
   */
  private static final double STEP = 1e-4;

  private static final double GAIN = 1e-7;

  private final GrowthRate growth;
  private final ModalSearch modal;
  private final Radial radial;
  private final boolean lagGrows;
  private final Region ranges;
  private final int[] axes;

  /** Takes the greatest coupling that counts. */
  WorstSearch(
      GrowthRate growth, ModalSearch modal, Radial radial, double limit, Uncertainty uncertainty) {
    this.modal = modal;
    this.growth = growth;
    this.radial = radial;
    ranges = radial.unit().with(0, 0, limit);
    lagGrows =
        IntStream.range(1, ranges.axes())
            .anyMatch(axis -> radial.isLag(axis) && uncertainty.grows(axis - 1));
    axes =
        IntStream.range(1, ranges.axes())
            .filter(axis -> ranges.extendsAlong(axis) && uncertainty.uses(axis - 1))
            .toArray();
  }

  private double[] nominal(double coupling) {
    return GrowthRate.at(new double[ranges.axes()], 0, coupling);
  }

  /**
   * The unstable point with the least coupling that it finds. Takes a coupling that is known to be
   * of interest.
   */
  Optional<double[]> least(double typical, OptionalDouble unstable) {
    if (growth.of(nominal(0)) >= 0) {
      return Optional.of(nominal(0));
    }
    double[] best = unstable.isPresent() ? nominal(unstable.getAsDouble()) : null;
    List<double[]> seeds = seeds(Math.min(typical, 0.5 * unstable.orElse(2 * ranges.high()[0])));
    for (double[] seed : seeds) {
      double lowest =
          best == null
              ? lowestUnstable(seed, ranges.high()[0], FIRST_TRIES, LEAST_TRIED * typical)
              : lowestUnstable(seed, best[0] * (1 - GAIN), LATER_TRIES, Double.POSITIVE_INFINITY);
      best =
          Double.isNaN(lowest)
              ? best
              : growth.crossing(GrowthRate.at(seed, 0, lowest), 1 / FALL - 1);
    }
    best = best == null ? null : improved(best);
    List<double[]> starts =
        new ArrayList<>(mostPromising(seeds, best == null ? ranges.high()[0] : best[0]));
    starts.add(nominal(ranges.high()[0]));
    for (double[] seed : starts) {
      double[] top = climb(best == null ? seed : GrowthRate.at(seed, 0, best[0] * (1 - STEP)));
      best = growth.of(top) >= 0 ? improved(top) : best;
    }
    return Optional.ofNullable(best);
  }

  /**
   * Tries a seed so often from a coupling down, and on to another. It is NaN if none is unstable.
   */
  private double lowestUnstable(double[] seed, double first, int tries, double last) {
    double lowest = Double.NaN;
    double coupling = first;
    for (int k = tries; (k > 0 || coupling > last) && !growth.isSpent(); k--) {
      lowest = growth.of(GrowthRate.at(seed, 0, coupling)) >= 0 ? coupling : lowest;
      coupling *= FALL;
    }
    return lowest;
  }

  /** The most unstable point that it finds at one coupling, if it finds any. */
  Optional<double[]> at(double coupling) {
    return tops(coupling).filter(top -> growth.of(top) >= 0).findFirst();
  }

  /** The point that grows fastest among all that it climbs to, stable or not. */
  double[] slowest(double coupling) {
    return axes.length == 0 || coupling == 0
        ? nominal(coupling)
        : tops(coupling).max(Comparator.comparingDouble(growth::of)).orElseThrow();
  }

  private Stream<double[]> tops(double coupling) {
    return Stream.concat(
            mostPromising(seeds(coupling), coupling).stream(), Stream.of(nominal(coupling)))
        .map(this::climb);
  }

  /** From an unstable point, one near it whose coupling is least. */
  double[] improved(double[] unstable) {
    double[] best = growth.crossing(tightened(unstable), STEP);
    for (int round = 0; round < MOST_ROUNDS && !growth.isSpent(); round++) {
      double[] top = climb(GrowthRate.at(best, 0, best[0] * (1 - GAIN)));
      if (growth.of(top) < 0) {
        break;
      }
      best = growth.crossing(tightened(top), STEP);
    }
    return best;
  }

  /**
   * The same values of the parameters at the least coupling whose box holds them, if that is
   * unstable too. A climb would lose a narrow pocket on the way there.
   */
  private double[] tightened(double[] unstable) {
    double share =
        Arrays.stream(axes)
            .filter(axis -> unstable[axis] != 0 && radial.isScaled(axis))
            .mapToDouble(
                axis -> unstable[axis] / (unstable[axis] > 0 ? ranges.high() : ranges.low())[axis])
            .max()
            .orElse(1);
    if (share >= 1 || lagGrows) {
      return unstable;
    }
    double[] tight = GrowthRate.at(unstable, 0, share * unstable[0]);
    Arrays.stream(axes)
        .filter(radial::isScaled)
        .forEach(
            axis ->
                tight[axis] =
                    Math.max(
                        ranges.low()[axis], Math.min(ranges.high()[axis], unstable[axis] / share)));
    return growth.of(tight) >= 0 ? tight : unstable;
  }

  private List<double[]> mostPromising(List<double[]> seeds, double coupling) {
    return seeds.stream()
        .map(seed -> GrowthRate.at(seed, 0, coupling))
        .map(seed -> Map.entry(-growth.of(seed), seed))
        .sorted(Map.Entry.comparingByKey())
        .limit(CLIMBS)
        .map(Map.Entry::getValue)
        .toList();
  }

  private List<double[]> seeds(double coupling) {
    List<double[]> seeds =
        new ArrayList<>(axes.length <= FEW_PARAMETERS ? List.of() : modal.seeds(nominal(coupling)));
    for (int bits = 0; axes.length <= FEW_PARAMETERS && bits < 1 << axes.length; bits++) {
      int own = bits;
      seeds.add(point(k -> own >> k & 1));
    }
    // A hollow in the middle of a face is out of sight from the corners.
    for (int axis : axes) {
      Stream.of(ranges.low(), ranges.high())
          .forEach(end -> seeds.add(GrowthRate.at(nominal(0), axis, end[axis])));
    }
    Random random = new Random(0);
    IntStream.range(0, INNER_SEEDS + 2 * axes.length)
        .forEach(
            k -> seeds.add(point(axis -> k % 2 == 0 ? random.nextDouble() : random.nextInt(2))));
    return seeds;
  }

  /** Takes the share of the way along the range of each parameter that counts. */
  private double[] point(IntToDoubleFunction share) {
    double[] shares = new double[ranges.axes()];
    IntStream.range(0, axes.length).forEach(k -> shares[axes[k]] = share.applyAsDouble(k));
    double[] all = ranges.at(shares);
    double[] point = nominal(0);
    Arrays.stream(axes).forEach(axis -> point[axis] = all[axis]);
    return point;
  }

  /**
   * Raises the growth at a fixed coupling: by derivatives, and then along one parameter after
   * another.
   */
  private double[] climb(double[] start) {
    ModalSearch.Top top =
        axes.length <= FEW_PARAMETERS && Arrays.stream(axes).noneMatch(radial::isLag)
            ? new ModalSearch.Top(start, axis -> true)
            : modal.climb(start);
    int[] open =
        Arrays.stream(axes)
            .filter(
                axis ->
                    !radial.isLag(axis)
                        && (axes.length <= FEW_PARAMETERS || top.unsettled().test(axis)))
            .toArray();
    double[] best = top.point();
    double highest = growth.of(best);
    for (int sweep = 0; sweep < 2; sweep++) {
      double before = highest;
      for (int axis : open) {
        double[] here = best;
        double[] next =
            growth.isSpent()
                ? here
                : GrowthRate.at(
                    here,
                    axis,
                    bestAlong(
                        value -> growth.of(GrowthRate.at(here, axis, value)),
                        axis,
                        here[axis],
                        highest));
        double value = next[axis] == here[axis] ? highest : growth.of(next);
        best = value > highest ? next : best;
        highest = Math.max(highest, value);
      }
      if (highest == before) {
        break;
      }
    }
    return best;
  }

  /**
   * The better end of a range, unless the growth rises from there inwards or is higher where it is.
   */
  private double bestAlong(DoubleUnaryOperator along, int axis, double present, double value) {
    double low = ranges.low()[axis];
    double high = ranges.high()[axis];
    double atLow = present == low ? value : along.applyAsDouble(low);
    double atHigh = present == high ? value : along.applyAsDouble(high);
    double end = atLow > atHigh ? low : high;
    double inside = end + STEP * (low + high - 2 * end);
    double top = Math.max(atLow, atHigh);
    if (value <= top && along.applyAsDouble(inside) <= top) {
      return end;
    }
    return new BrentOptimizer(1e-12, STEP * (high - low))
        .optimize(
            MaxEval.unlimited(),
            new UnivariateObjectiveFunction(along::applyAsDouble),
            GoalType.MAXIMIZE,
            new SearchInterval(low, high, value > top ? present : inside))
        .getPoint();
  }

  boolean isHeldBack(double[] point) {
    return growth.isHeldBack(point);
  }

  /**
   * For each parameter, by what share the coupling of a worst point falls for each share by which
   * its range is widened.
   */
  double[] sensitivities(double[] worst) {
    Optional<double[]> derived = modal.sensitivities(worst);
    return IntStream.range(1, worst.length)
        .mapToDouble(
            axis ->
                radial.isLag(axis)
                    ? derived.map(all -> all[axis]).orElse(0.0)
                    : worst[0] == 0
                            || worst[axis] == 0
                            || (worst[axis] > ranges.low()[axis]
                                && worst[axis] < ranges.high()[axis])
                        ? 0
                        : derived.map(all -> all[axis]).orElseGet(() -> byDifference(worst, axis)))
        .toArray();
  }

  /** Where E turns singular, no mode has a derivative that would tell. */
  private double byDifference(double[] worst, int axis) {
    double[] wider = GrowthRate.at(worst, axis, worst[axis] * (1 + STEP));
    return growth.of(wider) < 0 ? 0 : (1 - growth.crossing(wider, STEP)[0] / worst[0]) / STEP;
  }
}
