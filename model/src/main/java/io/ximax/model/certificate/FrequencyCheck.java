package io.ximax.model.certificate;

import io.ximax.model.certificate.subject.GrowingRanges;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Tiling;
import io.ximax.work.Parallel;
import java.util.List;
import java.util.Optional;

/** Decides a {@link FrequencyCertificate} whose system is block triangular in its groups. */
final class FrequencyCheck {
  /** About the multiply-adds that a cell is worth, times its signals cubed. */
  private static final double CELL_WORK = 1000;

  private FrequencyCheck() {}

  static void check(FrequencyCertificate certificate, IntervalCheck anchors) {
    Rejection.unless(
        !certificate.uncertainty().varies(),
        "a proof over frequency is about constant parameters alone, but something is said to vary"
            + " in time, or to be a cone or a link");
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
    double start = certificate.start();
    Optional<String> failure =
        Rejection.of(
            () ->
                anchors.check(
                    cover.states(), new CellCertificate.Cell(start, start, cover.anchor())));
    Rejection.unless(failure.isEmpty(), "the anchor fails: %s", failure.orElse(""));
    var ranges = new GrowingRanges(certificate.uncertainty(), certificate.from(), certificate.to());
    LoopEquations loop =
        LoopEquations.of(certificate.subject(), certificate.uncertainty(), cover.states());
    List<FrequencyCertificate.Cell> cells = cover.cells();
    if (cells.isEmpty() && loop.on(ranges.hull()).isConstant()) {
      return;
    }
    Tiling.of(ranges, cells.stream().map(FrequencyCertificate.Cell::extent).toList())
        .gaps()
        .stream()
        .findFirst()
        .ifPresent(FrequencyCheck::reject);
    var inequality = new FrequencyInequality(certificate.subject(), loop, cover.channels());
    Parallel.forEach(
        cells.size(),
        CELL_WORK * cells.size() * Math.pow(cover.channels().signals(), 3),
        k -> {
          Optional<String> why =
              Rejection.of(() -> inequality.check(cells.get(k), anchors.thorough()));
          Rejection.unless(why.isEmpty(), "cell %s fails: %s", k + 1, why.orElse(""));
        });
  }

  private static void reject(Region gap) {
    int band = gap.axes() - 1;
    throw new Rejection(
        "the cells do not cover all the couplings and the ranges that it claims, at the"
            + " frequencies from %s to %s",
        gap.low()[band], gap.high()[band]);
  }
}
