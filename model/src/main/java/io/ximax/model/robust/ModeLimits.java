package io.ximax.model.robust;

import io.ximax.model.system.TimeBase;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Where each mode by itself would end the margin: its worst case is followed as the coupling grows.
 * That shows which frequencies are tight, and no claim rests on it.
 */
record ModeLimits(List<StateGroup> groups, Radial radial, TimeBase time) {
  /** Couplings rise in this ratio, from so many steps below the least to so many above. */
  private static final double RATIO = 1.15;

  private static final int BELOW = 3;
  private static final int ABOVE = 16;

  /** The modes that are followed times the states cubed, within two numbers of modes. */
  private static final double WORK = 5e5;

  private static final int FEWEST = 3;
  private static final int MOST = 16;

  /** Where few modes cross in a small system, they are also followed along so many random rays. */
  private static final int RAYS = 24;

  private record Start(ModeAscent ascent, ModeAscent.Mode mode, boolean climbs) {}

  /** The frequency and the coupling of each crossing. Takes the least coupling, and the limit. */
  List<double[]> from(double least, double limit) {
    double first = least / StrictMath.pow(RATIO, BELOW);
    List<double[]> worst =
        crossings(
            GrowthRate.at(new double[radial.unit().axes()], 0, first), /* climbs= */ true, limit);
    Random random = new Random(0);
    Stream<double[]> others =
        Stream.generate(
                () ->
                    radial.absolute(
                        GrowthRate.at(
                            radial
                                .unit()
                                .at(
                                    random
                                        .doubles(radial.unit().axes())
                                        .map(share -> Math.min(1, Math.max(0, 2 * share - 0.5)))
                                        .toArray()),
                            0,
                            first)))
            .limit(worst.size() < FEWEST && cubes() * MOST * RAYS < WORK ? RAYS : 0)
            .flatMap(point -> crossings(point, /* climbs= */ false, limit).stream());
    return Stream.concat(worst.stream(), others)
        .map(found -> new double[] {found[0], Math.max(least, found[1])})
        .toList();
  }

  private double cubes() {
    return groups.stream()
        .mapToDouble(group -> Math.pow(group.states().length, 3))
        .max()
        .orElseThrow();
  }

  /** Those of the slowest modes at an absolute point, along its ray or at their worst. */
  private List<double[]> crossings(double[] point, boolean climbs, double limit) {
    return groups.stream()
        .flatMap(
            group ->
                group.ascent().modes(point).stream()
                    .map(mode -> new Start(group.ascent(), mode, climbs)))
        .sorted(Comparator.comparingDouble(start -> time.rateOf(start.mode.value())))
        .limit((int) Math.max(FEWEST, Math.min(MOST, WORK / cubes())))
        .flatMap(start -> crossing(start, limit).stream())
        .toList();
  }

  private ModeAscent.Mode settled(Start start, ModeAscent.Mode mode) {
    return start.climbs ? start.ascent.climb(mode, radial.ranges(mode.point()[0])) : mode;
  }

  private Optional<double[]> crossing(Start start, double limit) {
    ModeAscent ascent = start.ascent;
    ModeAscent.Mode before = settled(start, start.mode);
    for (int step = 0; step < BELOW + ABOVE && before.point()[0] < limit; step++) {
      double coupling = before.point()[0];
      double[] further =
          radial.absolute(GrowthRate.at(radial.at(before.point(), coupling), 0, RATIO * coupling));
      ModeAscent.Mode after =
          ascent.nearest(further, before.value()).map(mode -> settled(start, mode)).orElse(null);
      if (after == null) {
        break;
      }
      if (ascent.excess(after.value()) >= 0) {
        double share =
            Math.max(
                0,
                ascent.excess(before.value())
                    / (ascent.excess(before.value()) - ascent.excess(after.value())));
        double frequency = time.frequency(before.value());
        return Optional.of(
            new double[] {
              frequency + share * (time.frequency(after.value()) - frequency),
              coupling * (1 + share * (RATIO - 1))
            });
      }
      before = after;
    }
    return Optional.empty();
  }
}
