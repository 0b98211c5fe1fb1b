package io.ximax.studies.analysis;

import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;

/** What follows the margins of {@code analyze}: their ceiling, and what would give more. */
record Outlook(BaselineAnalysis analysis) {
  String text() {
    return (ceiling() + " " + next()).strip();
  }

  private String ceiling() {
    Model model = analysis.model();
    String limit = Numbers.format(model.coupling().limit());
    if (model.uncertainty().isCertain()
        && model.isCouplingImplied()
        && model.partition().count() == 1
        && (!analysis.signOff().loops().isEmpty() || model.uncertainty().isDelayed())) {
      return "";
    }
    if (!model.uncertainty().parameters().isEmpty()) {
      boolean searched =
          !has(Note.Code.WORST_CASE_NOT_KNOWN)
              && analysis.entries().stream()
                  .anyMatch(
                      entry -> entry.assessment().worstCase() instanceof Finding.None<WorstCase>);
      return analysis
          .worstCase()
          .map(worst -> worst.sentences(analysis.decay()))
          .orElse(
              searched
                  ? "No worst case was found below the coupling's limit of %s.".formatted(limit)
                  : "The worst case is not known.");
    }
    Finding<Double> exact = analysis.leading().exactMargin();
    return exact
        .value()
        .map(
            value ->
                value == 0
                    ? "The exact margin is 0, since a margin counts from a coupling of 0."
                    : "No proof can pass the exact margin of %s.".formatted(Numbers.format(value)))
        .orElse(
            exact instanceof Finding.None<Double>
                ? "There is no exact margin below the coupling's limit of %s.".formatted(limit)
                : exact instanceof Finding.Skipped<Double>
                    ? "The exact margin is skipped."
                    : "The exact margin is not known.");
  }

  private boolean has(Note.Code code) {
    return analysis.notes().stream().anyMatch(note -> note.code() == code);
  }

  private String next() {
    Model model = analysis.model();
    boolean gains = model.gains().stream().anyMatch(gain -> gain.min() < gain.max());
    Stability verdict = analysis.leading().verdict();
    if (has(Note.Code.UNSTABLE_SUBSYSTEM)) {
      return gains
          ? "'ximax optimize' searches for gains that stabilize every subsystem."
          : verdict == Stability.STABLE
              ? "For a margin, merge the subsystem that the note names with its neighbours."
                  + (canTry(Criteria.FULL) && model.uncertainty().isEmpty()
                      ? " 'ximax optimize --criterion full' certifies the stable range as it is."
                      : "")
              : "";
    }
    if (verdict == Stability.UNSTABLE && !gains) {
      return "No criterion can certify the nominal coupling.";
    }

    if (analysis.entries().stream()
        .anyMatch(entry -> entry.assessment().criterion().equals(Criteria.FULL))) {
      return gains ? "For more, 'ximax optimize' tunes the gains." : "";
    }
    return "For more, 'ximax optimize' finds the best G%s%s."
        .formatted(
            gains ? " and gains" : "",
            canTry(Criteria.FULL) ? ", and '--criterion full' aims at the exact margin" : "");
  }

  /** The command that is advised has no --force. */
  private boolean canTry(Criterion criterion) {
    return Method.of(criterion, analysis.model())
        .obstacle(new SizeGates(/* forced= */ false))
        .isEmpty();
  }
}
