package io.ximax.model.certificate;

import io.ximax.model.certificate.exact.Routh;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.GrowingRanges;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Ports;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.certificate.subject.Tiling;
import io.ximax.model.declared.Uncertainty;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Decides a {@link FrequencyCertificate} whose system is block triangular in its groups. */
final class FrequencyCheck {
  /** About the multiply-adds that a cell is worth, times its signals cubed. */
  private static final double CELL_WORK = 1000;

  private FrequencyCheck() {}

  static void check(FrequencyCertificate certificate, IntervalCheck anchors) {
    Uncertainty uncertainty = certificate.uncertainty();
    Rejection.unless(
        !uncertainty.varies()
            || (Ports.canTake(uncertainty)
                && Arrays.equals(
                    certificate.covers().get(0).states(),
                    IntStream.range(0, certificate.subject().order()).toArray())),
        "where something is said to vary in time, covers need one group of all the states in order,"
            + " no links, and at most one varying parameter in a term");
    for (int g = 0; g < certificate.covers().size(); g++) {
      try {
        check(certificate, certificate.covers().get(g), anchors);
      } catch (Rejection why) {
        throw new Rejection("in group %s, %s", g + 1, why.reason());
      }
    }
  }

  private static void check(
      FrequencyCertificate certificate, FrequencyCertificate.Cover cover, IntervalCheck anchors) {
    Uncertainty uncertainty = certificate.uncertainty();
    var ranges = new GrowingRanges(uncertainty, certificate.from(), certificate.to());
    LoopEquations loop =
        Ports.opened(
            LoopEquations.of(certificate.subject(), uncertainty, cover.states()), uncertainty);
    Rejection.unless(
        cover.channels().signals() == loop.inputs() + cover.channels().channels()
            && cover.common().size() == loop.ports().groups().size(),
        "its channels and its common scalings do not fit what is said to vary in time");
    LoopEquations moving = loop.on(ranges.hull(), uncertainty);
    Optional<String> failure = Rejection.of(() -> checkAnchor(certificate, cover, moving, anchors));
    Rejection.unless(failure.isEmpty(), "the anchor fails: %s", failure.orElse(""));
    List<FrequencyCertificate.Cell> cells = cover.cells();
    // Only cells tie an anchor with approximants to the system.
    if (cells.isEmpty() && moving.isConstant() && cover.anchor().approximants().isEmpty()) {
      return;
    }
    for (int axis : Arrays.stream(loop.ports().blocks()).filter(block -> block > 0).toArray()) {
      Rejection.unless(
          cells.stream()
              .allMatch(
                  cell ->
                      cell.box().low()[axis] <= ranges.hull().low()[axis]
                          && cell.box().high()[axis] >= ranges.hull().high()[axis]),
          "each cell must span the whole range of %s, which may vary in time",
          uncertainty.parameters().get(axis - 1).name());
    }
    Tiling.of(ranges, cells.stream().map(FrequencyCertificate.Cell::extent).toList())
        .gaps()
        .stream()
        .findFirst()
        .ifPresent(FrequencyCheck::reject);
    var inequality =
        new FrequencyInequality(certificate.subject(), uncertainty, loop, cover.channels());
    var shared =
        new FrequencyInequality.Shared(
            loop.ports().ranges(uncertainty, certificate.to()),
            cover.common(),
            cover.anchor().approximants());
    Parallel.forEach(
        cells.size(),
        CELL_WORK * cells.size() * Math.pow(cover.channels().signals(), 3),
        k -> {
          Optional<String> why =
              Rejection.of(() -> inequality.check(cells.get(k), shared, anchors.thorough()));
          Rejection.unless(why.isEmpty(), "cell %s fails: %s", k + 1, why.orElse(""));
        });
  }

  /** With a delay, the anchor is that of the channels with an approximant in its place. */
  private static void checkAnchor(
      FrequencyCertificate certificate,
      FrequencyCertificate.Cover cover,
      LoopEquations loop,
      IntervalCheck anchors) {
    List<Approximant> approximants = cover.anchor().approximants();
    Uncertainty uncertainty = certificate.uncertainty();
    List<Integer> delays =
        Arrays.stream(Approximant.needed(uncertainty, loop, cover.channels())).boxed().toList();
    Rejection.unless(
        approximants.stream().map(Approximant::parameter).toList().equals(delays)
            && approximants.stream()
                .allMatch(
                    own ->
                        own.order() > 0
                            && own.order() <= Approximant.MOST_ORDER
                            && own.gain() > 0
                            && Double.isFinite(own.gain())),
        "each delay that is nominally above 0 needs an approximant, with an order from 1 to %s and"
            + " a gain above 0",
        Approximant.MOST_ORDER);
    Subject rational =
        delays.isEmpty()
            ? certificate.subject()
            : Approximant.system(
                approximants,
                certificate.subject(),
                uncertainty,
                loop,
                cover.channels(),
                certificate.from());
    int[] states =
        delays.isEmpty() ? cover.states() : IntStream.range(0, rational.order()).toArray();
    List<double[][]> w = cover.anchor().w();
    Rejection.unless(
        w.isEmpty()
            ? states.length <= Routh.MOST_STATES
            : w.size() == 1 && w.get(0).length == states.length,
        "it needs one W with a row for each state, unless those are at most %s",
        Routh.MOST_STATES);
    new IntervalCheck(rational, anchors.thorough())
        .check(states, new CellCertificate.Cell(certificate.start(), certificate.start(), w));
  }

  private static void reject(Region gap) {
    int band = gap.axes() - 1;
    throw new Rejection(
        "the cells do not cover all the couplings and the ranges that it claims, at the"
            + " frequencies from %s to %s",
        gap.low()[band], gap.high()[band]);
  }
}
