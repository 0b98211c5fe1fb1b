package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Stability;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import java.util.List;
import java.util.stream.Stream;

/**
 * What may give more than a result, or what shows that nothing can. It names nothing that the study
 * has tried.
 */
final class NextStep {
  /** A margin of this share of a ceiling has reached it. */
  private static final double CLOSE = 0.99;

  private final MarginResult result;
  private final Result.Answered run;
  private final List<MarginResult> tried;

  /** Takes a result, its run, and all the runs on the same question. */
  NextStep(MarginResult result, Row row, List<Row> all) {
    this.result = result;
    run = row.answer().orElseThrow();
    tried = all.stream().map(MarginResult::of).toList();
  }

  String text() {
    if (!result.robustness().signOff().isMet() && result.hasVerdict(Stability.STABLE)) {
      return advice(
          result.question().fixGains()
              ? ""
              : "No gains were found that meet every requirement, and these come nearest.",
          "To meet them",
          budget(),
          gains(true),
          "ask for less");
    }
    if (result.question().goal() == Goal.DECAY) {
      return advice("", "For more", budget(), gains(result.optimizedMerit() == 0));
    }
    if (result.hasVerdict(Stability.UNSTABLE)) {
      return advice(
          "No criterion can prove it stable as it stands.",
          "To make it stable",
          weaker(),
          budget(),
          tunedAsAWhole(),
          gains(true),
          result.gains().isEmpty() ? "add feedback" : "");
    }
    if (result.atLimit()) {
      return result.question().role() == CouplingRole.NONE && !result.gains().isEmpty()
          ? "The coupling changes nothing here, so tune for the decay rate, with --goal decay."
          : "To look further, raise the coupling's limit in the model file.";
    }
    if (result.optimizedMerit() == 0) {
      return advice(range(), "For a margin", budget(), merging(), gains(true), decay());
    }
    String where = result.gains().isEmpty() ? "" : " at these gains";
    if (result.optimizedMerit() >= CLOSE * result.exactValue()
        || result.optimizedMerit() >= CLOSE * result.worstValue()) {
      return advice(
          "No criterion can add more than 1%%%s.".formatted(where),
          "For more",
          budget(),
          gains(false),
          decay());
    }
    String bound =
        result.optimizedMerit() >= CLOSE * result.upperBound()
            ? "The bound of %s shows that no other G does better under this criterion%s."
                .formatted(Numbers.format(result.upperBound()), where)
            : "";
    return advice(bound, "For more", budget(), criterion(), partition(), gains(false), decay());
  }

  private static String advice(String finding, String aim, String... steps) {
    List<String> possible = Stream.of(steps).filter(step -> !step.isEmpty()).toList();
    return (finding
            + (possible.isEmpty()
                ? ""
                : " %s, it may help to %s.".formatted(aim, String.join(", or to ", possible))))
        .strip();
  }

  /** The exact margin allows for nothing uncertain, and a proved one does. */
  private String weaker() {
    double safe =
        result.robustness().isEmpty() && result.exactValue() > 0
            ? result.exactValue()
            : result.optimizedMerit();
    return safe > 0 ? "bring the coupling below " + Numbers.format(safe) : "";
  }

  private String budget() {
    return switch (run.effort().stop()) {
      case TIME -> "resume with a larger --time";
      case EVALUATIONS -> "resume with more --evaluations";
      default -> "";
    };
  }

  /** Whether its method can take the model, and the study has not tried it. */
  private boolean canTry(Criterion criterion) {
    return result.question().applicable().contains(criterion.name())
        && tried.stream().noneMatch(other -> other.isUnder(criterion));
  }

  private String tunedAsAWhole() {
    return canTry(Criteria.FULL) && !result.gains().isEmpty() && !result.question().fixGains()
        ? "tune the gains under the full criterion, which sees the system as a whole"
        : "";
  }

  private String range() {
    return canTry(Criteria.FULL)
            && result.whole().stableRange().isPresent()
            && result.robustness().isEmpty()
        ? "The full criterion can certify that range."
        : "";
  }

  private String criterion() {
    if (canTry(Criteria.QUADRATIC) && result.hasFunctions()) {
      return "use the quadratic criterion";
    }
    return canTry(Criteria.FULL)
        ? "use the full criterion, which "
            + (result.robustness().isEmpty()
                ? "aims at the exact margin"
                : "takes the system as a whole")
        : "";
  }

  private String merging() {
    return has(Note.Code.UNSTABLE_SUBSYSTEM) && result.whole().stableRange().isPresent()
        ? "merge the subsystem that the note names with its neighbours"
        : "";
  }

  private String partition() {
    return result.optimized().links().tightest().stream()
        .findFirst()
        .filter(link -> result.hasFunctions())
        .map(link -> "make one subsystem of %s and %s".formatted(link.first(), link.second()))
        .orElse("");
  }

  private boolean has(Note.Code code) {
    return run.notes().stream().anyMatch(note -> note.code() == code);
  }

  /** Takes whether the search has failed, for which bounds may be to blame wherever it ended. */
  private String gains(boolean failed) {
    if (result.gains().isEmpty()) {
      return "";
    }
    if (tried.stream().allMatch(other -> other.question().fixGains())) {
      return "let the search tune the gains";
    }
    return !result.question().fixGains() && (failed || has(Note.Code.GAIN_AT_BOUND))
        ? "widen the bounds of the gains"
        : "";
  }

  private String decay() {
    return result.question().decay() > 0 && !result.nominalCertified()
        ? "require a lower decay rate"
        : "";
  }
}
