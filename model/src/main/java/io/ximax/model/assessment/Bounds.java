package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The ceiling over all G_i, and what must be said where it does not show a design to be the best.
 */
record Bounds(OptionalDouble upperBound, List<Note> notes) {
  /** A bound within this factor of the margin shows it to be the best for all purposes. */
  private static final double TIGHT = 1.01;

  static Bounds of(Claim claim, Finding<Double> exactMargin, Uncertainty uncertainty) {
    double margin = claim.margin().value();
    if (claim.upperBound() instanceof Finding.None<Double>
        || claim.margin().atLimit()
        || claim.functions() == null) {
      return new Bounds(OptionalDouble.empty(), List.of());
    }
    if (claim.upperBound() instanceof Finding.Skipped<Double> skipped) {
      return new Bounds(OptionalDouble.empty(), List.of(skipped.reason()));
    }
    if (claim.upperBound().value().filter(uncertainty::isLimitedAt).isPresent()) {
      return new Bounds(
          OptionalDouble.empty(),
          List.of(
              Note.Code.BOUND_LOOSE.note(
                  "there is no upper bound: the %s criterion lets the ranges grow past 'within', so"
                      + " a better G may exist",
                  claim.criterion().name())));
    }
    // No G passes the exact margin either, which settles it where the search's own bound does not.
    double own = claim.upperBound().value().orElse(Double.POSITIVE_INFINITY);
    double bound =
        exactMargin
            .value()
            .filter(exact -> exact <= TIGHT * margin || Double.isFinite(own))
            .map(exact -> Math.min(exact, own))
            .orElse(own);
    if (Double.isInfinite(bound)) {
      return new Bounds(OptionalDouble.empty(), claim.upperBound().note().stream().toList());
    }
    return new Bounds(
        OptionalDouble.of(bound),
        bound <= TIGHT * margin
            ? List.of()
            : List.of(
                Note.Code.BOUND_LOOSE.note(
                    "the upper bound, %s, lies more than 1%% above the margin, so a better G may"
                        + " exist",
                    Numbers.format(bound))));
  }
}
