package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Stability;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Lines;
import io.ximax.studies.results.Reach;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import java.util.List;
import java.util.stream.Stream;

/**
 * What may give more than a result, or what shows that nothing can. It names nothing that the study
 * has tried.
 */
final class NextStep {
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
    if (result.hasVerdict(Stability.UNSTABLE)) {
      return advice(
          said(Note.Code.STABLE_ELSEWHERE),
          "To make it stable",
          weaker(),
          budget(),
          tunedAsAWhole(),
          gains(true),
          result.gains().isEmpty() && !has(Note.Code.STABLE_ELSEWHERE)
              ? "change the controller or add one"
              : "");
    }
    if (!result.robustness().signOff().isMet() && result.hasVerdict(Stability.STABLE)) {
      return advice(
          !result.robustness().signOff().isRefuted()
              ? "The proof of a requirement ended short, though it may be met."
              : result.question().fixGains()
                  ? ""
                  : "No gains were found that meet every requirement, and these come nearest.",
          "To meet them",
          budget(),
          gains(false),
          "ask for less");
    }
    if (!result.hasMargin()) {
      return advice(
          "",
          "For more",
          budget(),
          forDecay(),
          result.isSearched() || !result.hasVerdict(Stability.STABLE)
              ? gains(!result.hasVerdict(Stability.STABLE))
              : "",
          decay());
    }
    return result.atLimit() ? beyondTheLimit() : forMoreMargin();
  }

  private String beyondTheLimit() {
    boolean worth = !has(Note.Code.CASCADE) && result.question().role() != CouplingRole.RANGES;
    String raise =
        result.question().role() == CouplingRole.STATED
            ? "raise the coupling's limit in the model file"
            : "add 'coupling: {limit: %s}' to the model file"
                .formatted(Numbers.format(10 * result.optimizedMerit()));
    return advice(said(Note.Code.CASCADE), "For more", forDecay(), worth ? raise : "");
  }

  private String forMoreMargin() {
    if (result.optimizedMerit() == 0) {
      return advice(range(), "For a margin", budget(), merging(), gains(true), decay(), forDecay());
    }
    if (result.optimizedMerit()
        >= Reach.CLOSE * Math.min(finite(result.exactValue()), finite(result.worstValue()))) {
      return advice("", "For more", budget(), gains(false), decay(), forDecay());
    }
    String bound =
        result.optimizedMerit() >= Reach.CLOSE * result.upperBound()
            ? "Under %s, no proof%s passes %s."
                .formatted(
                    result.question().criterion(),
                    result.gains().isEmpty() ? "" : " at these gains",
                    Digits.up(result.upperBound()))
            : "";
    return advice(
        bound, "For more", budget(), criterion(), partition(), gains(false), decay(), forDecay());
  }

  private static double finite(double ceiling) {
    return Double.isNaN(ceiling) ? Double.POSITIVE_INFINITY : ceiling;
  }

  /** The note of a code as a sentence, if the run has it. */
  private String said(Note.Code code) {
    return Lines.sentences(run.notes().stream().filter(note -> note.code() == code));
  }

  /**
   * A margin says little of gains where ξ changes nothing, or scales links that are ximax's own
   * choice.
   */
  private String forDecay() {
    MarginResult.Question asked = result.question();
    boolean arbitrary =
        asked.role() == CouplingRole.NONE
            || (asked.role() == CouplingRole.LINKS && has(Note.Code.PARTITION_FOUND));
    return arbitrary
            && asked.goal() == Goal.MARGIN
            && !result.gains().isEmpty()
            && !asked.fixGains()
            && asked.applicable().contains(Criteria.FULL.name())
        ? "tune for the decay rate, with --goal decay in place of any --criterion"
        : "";
  }

  private static String advice(String finding, String aim, String... steps) {
    List<String> possible = Stream.of(steps).filter(step -> !step.isEmpty()).toList();
    return (finding
            + (possible.isEmpty() ? "" : " %s, %s.".formatted(aim, String.join(", or ", possible))))
        .strip();
  }

  /** The exact margin allows for nothing uncertain, and a proved one does. */
  private String weaker() {
    double safe =
        result.robustness().isEmpty() && result.exactValue() > 0
            ? result.exactValue()
            : result.optimizedMerit();
    return safe > 0 && result.hasMargin()
        ? "stay within " + result.reach().at(Digits.down(safe * (1 - Math.ulp(1f))))
        : "";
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
        ? "tune the gains under --criterion full, which sees the system as a whole"
        : "";
  }

  private String range() {
    return canTry(Criteria.FULL)
            && result.whole().stableRange().isPresent()
            && result.robustness().isEmpty()
        ? "--criterion full certifies that range."
        : "";
  }

  private String criterion() {
    if (canTry(Criteria.QUADRATIC) && result.hasFunctions()) {
      return "use --criterion quadratic";
    }
    // With one subsystem and nothing constant, both seek the same function.
    boolean same =
        result.question().role() == CouplingRole.RANGES
            && result.isUnder(Criteria.QUADRATIC)
            && result.robustness().parameters().stream().allMatch(Uncertainty.Parameter::varying);
    return canTry(Criteria.FULL) && !same
        ? "use --criterion full, which "
            + (result.robustness().isEmpty()
                ? "aims at the exact margin"
                : "takes the system as a whole")
        : "";
  }

  private String merging() {
    return has(Note.Code.UNSTABLE_SUBSYSTEM)
            && result.optimized().g().size() > 1
            && result.whole().stableRange().isPresent()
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
