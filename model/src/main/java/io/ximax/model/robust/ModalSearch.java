package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Region;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the derivatives of a system's modes say of its worst case. Points are radial. Immutable. */
final class ModalSearch {
  /** The modes of a group that are followed. */
  private static final int MOST_MODES = 64;

  /** A mode is followed if its slopes take it at least this share of the way to the boundary. */
  private static final double WITHIN_REACH = 0.05;

  /** A slope that could move a mode by less than this share of what all can is no slope. */
  private static final double FLAT = 1e-9;

  /** A mode this near the boundary, by what the coupling moves it, is the one that crosses. */
  private static final double CROSSING = 1e-6;

  private record Tracked(ModeAscent ascent, ModeAscent.Mode mode) {
    double excess() {
      return ascent.excess(mode.value());
    }

    Optional<double[]> slopes() {
      return ascent.slopes(mode);
    }

    Tracked climbed(Region box) {
      return new Tracked(ascent, ascent.climb(mode, box));
    }
  }

  /**
   * Where a climb has ended.
   *
   * @param unsettled the axes along which that point is not at the end that the slope leads to
   */
  record Top(double[] point, IntPredicate unsettled) {}

  private final Supplier<List<ModeAscent>> groups;
  private final Radial radial;

  ModalSearch(Supplier<List<ModeAscent>> groups, Radial radial) {
    this.groups = groups;
    this.radial = radial;
  }

  private Stream<Tracked> modes(double[] point) {
    return groups.get().stream()
        .flatMap(
            ascent ->
                ascent.modes(radial.absolute(point)).stream()
                    .map(mode -> new Tracked(ascent, mode)));
  }

  private Optional<Tracked> slowest(double[] point) {
    return modes(point).max(Comparator.comparingDouble(Tracked::excess));
  }

  /**
   * For each lightly damped mode at a point, where its climb ends. The most promising come first.
   */
  List<double[]> seeds(double[] point) {
    List<Tracked> all = modes(point).toList();
    double work = all.size() * Math.pow(2.0 * all.size(), 3) * 10;
    List<Double> reaches = Parallel.map(all.size(), work, k -> reach(all.get(k)));
    List<Tracked> chosen =
        IntStream.range(0, all.size())
            .filter(k -> reaches.get(k) >= WITHIN_REACH)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -reaches.get(k)))
            .limit(MOST_MODES)
            .map(all::get)
            .toList();
    Region box = radial.ranges(point[0]);
    return Parallel.map(
        chosen.size(), work, k -> radial.at(chosen.get(k).climbed(box).mode.point(), point[0]));
  }

  /** The share of its way to the boundary that the ranges take a mode, to first order. */
  private double reach(Tracked tracked) {
    double coupling = tracked.mode.point()[0];
    return tracked.slopes().map(slopes -> coupling * sway(slopes).sum()).orElse(0.0)
        / Math.abs(tracked.excess());
  }

  /** How far each whole range at a coupling of 1 moves a mode. */
  private DoubleStream sway(double[] slopes) {
    Region unit = radial.unit();
    return IntStream.range(1, slopes.length)
        .mapToDouble(axis -> Math.abs(slopes[axis]) * (unit.high()[axis] - unit.low()[axis]));
  }

  /** Moves the slowest mode at a point outwards. */
  Top climb(double[] start) {
    Region box = radial.ranges(start[0]);
    Tracked top = slowest(start).map(own -> own.climbed(box)).orElse(null);
    double[] slopes = top == null ? null : top.slopes().orElse(null);
    if (top == null || slopes == null) {
      return new Top(start, axis -> true);
    }
    double[] here = top.mode.point();
    double[] corner = ModeAscent.corner(box, here, slopes);
    double flat = FLAT * start[0] * sway(slopes).sum();
    return new Top(
        radial.at(here, start[0]), axis -> slopes[axis] * (corner[axis] - here[axis]) > flat);
  }

  /**
   * For each axis of a worst point, the share by which its coupling falls for each share by which
   * that coordinate grows. There are none unless one mode crosses there, at a finite rate.
   */
  Optional<double[]> sensitivities(double[] worst) {
    Tracked critical = slowest(worst).orElse(null);
    double[] shares = critical == null ? null : critical.slopes().orElse(null);
    if (critical == null || shares == null) {
      return Optional.empty();
    }
    Arrays.setAll(
        shares,
        axis ->
            axis > 0 && radial.isLimited(worst, axis)
                ? 0
                : shares[axis]
                    * (radial.isLag(axis) ? 1 : worst[0] * (axis == 0 ? 1 : worst[axis])));
    // The slope by the coupling holds those by the gains of the dynamic blocks.
    double all =
        IntStream.range(0, shares.length)
            .filter(axis -> !radial.isLag(axis))
            .mapToDouble(axis -> shares[axis])
            .sum();
    return all > 0 && Math.abs(critical.excess()) < CROSSING * all
        ? Optional.of(Arrays.stream(shares).map(share -> Math.max(0, share / all)).toArray())
        : Optional.empty();
  }
}
