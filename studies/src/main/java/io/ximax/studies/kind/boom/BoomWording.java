package io.ximax.studies.kind.boom;

import io.ximax.model.Note;
import io.ximax.model.document.Numbers;
import io.ximax.search.design.boom.BoomDesign;
import io.ximax.studies.results.Cell;
import java.util.List;

/** The answer of a boom run, in words. */
final class BoomWording {
  private BoomWording() {}

  static String answer(BoomResult result, boolean feasible) {
    String required = Numbers.format(result.decay());
    if (!feasible) {
      return "No weights were found within the bounds that reach the decay rate of %s."
          .formatted(required);
    }
    return "The spillover goes from %s to %s, at a decay rate of %s where %s is required. Use the weights %s."
        .formatted(
            Numbers.format(result.baselineMerit()),
            Numbers.format(result.optimizedMerit()),
            Numbers.format(result.optimized().decayRate()),
            required,
            Cell.of(result.gains()).shown());
  }

  static List<Note> notes(BoomDesign baseline, BoomDesign best) {
    if (!best.feasible()) {
      return List.of(
          Note.Code.NO_FEASIBLE_DESIGN.note(
              "no feasible design was found; the best decay rate is %s",
              Numbers.format(best.regulator().decayRate())));
    }
    return baseline.feasible()
        ? List.of()
        : List.of(
            Note.Code.BASELINE_INFEASIBLE.note(
                "the baseline does not reach the required decay rate"));
  }
}
