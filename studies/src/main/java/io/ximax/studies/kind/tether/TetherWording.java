package io.ximax.studies.kind.tether;

import io.ximax.model.Note;
import io.ximax.model.document.Numbers;
import io.ximax.search.design.tether.TetherDesign;
import io.ximax.studies.results.Cell;
import java.util.List;

/** The answer of a tether run, in words. */
final class TetherWording {
  private TetherWording() {}

  static String answer(TetherResult result, boolean feasible) {
    String limit = percent(result.elongationLimit());
    if (!feasible) {
      return "No gain was found that settles the station within the horizon and keeps the cable below its breaking limit of %s."
          .formatted(limit);
    }
    TetherResult.Design baseline = result.baseline();
    return "With %s, the station settles in %s s. The baseline, %s, %s%s. The cable stretches by at most %s, and breaks above %s."
        .formatted(
            Cell.of(result.gains()).shown(),
            Numbers.format(result.optimizedMerit()),
            Cell.of(baseline.gains()).shown(),
            Double.isNaN(baseline.settlingTime())
                ? "does not settle"
                : "takes %s s".formatted(Numbers.format(baseline.settlingTime())),
            baseline.peakElongation() > result.elongationLimit() ? " and breaks the cable" : "",
            percent(result.optimized().peakElongation()),
            limit);
  }

  static List<Note> notes(TetherDesign baseline, TetherDesign best) {
    if (!best.feasible()) {
      return List.of(
          Note.Code.NO_FEASIBLE_DESIGN.note(
              "no feasible design was found; the closest, alpha = %s, stretches the cable by"
                  + " %s%%%s",
              Numbers.format(best.alpha(), 5),
              Numbers.format(100 * best.response().peakElongation()),
              Double.isFinite(best.response().settlingTime()) ? "" : " and does not settle"));
    }
    return baseline.feasible()
        ? List.of()
        : List.of(
            Note.Code.BASELINE_INFEASIBLE.note("the baseline breaks the cable or does not settle"));
  }

  private static String percent(double share) {
    return Numbers.format(100 * share, 4) + "%";
  }
}
