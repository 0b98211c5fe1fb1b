package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What would give more than a result, or what shows that nothing can. It names nothing that the
 * study has tried.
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

  String text(boolean feasible) {
    if (result.atLimit()) {
      return "To look further, raise the coupling's limit in the model file.";
    }
    boolean nothing = !feasible || result.optimizedMerit() == 0;
    List<String> steps =
        Stream.of(
                budget(),
                nothing || !isAtCeiling() ? criterion(nothing) : "",
                nothing || !isAtCeiling() ? partition(nothing) : "",
                gains(nothing),
                decay())
            .filter(step -> !step.isEmpty())
            .toList();
    String advice =
        steps.isEmpty()
            ? ""
            : (nothing ? "For a margin, " : "For more, ") + String.join(", or ", steps) + ".";
    return ((nothing ? hopeless() : exhausted()) + " " + advice).strip();
  }

  private boolean isAtCeiling() {
    return result.optimizedMerit() >= CLOSE * result.exactValue()
        || result.optimizedMerit() >= CLOSE * result.worstValue();
  }

  private boolean isUnstable() {
    return result.whole().verdict().equals(Optional.of(Stability.UNSTABLE));
  }

  private String hopeless() {
    return isUnstable() ? "No criterion can prove it stable as it stands." : "";
  }

  private String exhausted() {
    String where = result.gains().isEmpty() ? "" : " at these gains";
    if (isAtCeiling()) {
      return "No criterion can add more than 1%%%s.".formatted(where);
    }
    return result.optimizedMerit() >= CLOSE * result.upperBound()
        ? "The bound of %s shows that no other G does better under this criterion%s."
            .formatted(Numbers.format(result.upperBound()), where)
        : "";
  }

  private String budget() {
    return switch (run.effort().stop()) {
      case TIME -> "resume with a larger --time";
      case EVALUATIONS -> "resume with more --evaluations";
      default -> "";
    };
  }

  private boolean hasTried(Criterion criterion) {
    return tried.stream().anyMatch(other -> other.isUnder(criterion));
  }

  /** The full criterion costs what the exact margin does, and takes no independent links. */
  private String criterion(boolean nothing) {
    boolean large = result.exactMargin() instanceof Finding.Skipped<Double>;
    if (!nothing && !hasTried(Criteria.QUADRATIC) && !result.isUnder(Criteria.FULL)) {
      return "try the quadratic criterion" + (large ? " if the network is sparse" : "");
    }
    if (large
        || hasTried(Criteria.FULL)
        || result.robustness().links()
        || (nothing && isUnstable() && result.gains().isEmpty())) {
      return "";
    }
    return "try the full criterion, which "
        + (nothing
            ? "needs no subsystem to be stable"
            : result.robustness().isEmpty()
                ? "aims at the exact margin"
                : "has one Lyapunov function for the whole system");
  }

  private String partition(boolean nothing) {
    if (result.isUnder(Criteria.FULL) || (nothing && isUnstable())) {
      return "";
    }
    if (nothing) {
      return has(Note.Code.UNSTABLE_SUBSYSTEM)
          ? "merge each unstable subsystem with a neighbour"
          : "";
    }
    return result.optimized().links().tightest().stream()
        .findFirst()
        .map(link -> "make one subsystem of %s and %s".formatted(link.first(), link.second()))
        .orElse("");
  }

  private boolean has(Note.Code code) {
    return run.notes().stream().anyMatch(note -> note.code() == code);
  }

  private String gains(boolean nothing) {
    if (result.gains().isEmpty()) {
      return "";
    }
    if (tried.stream().allMatch(other -> other.question().fixGains())) {
      return "let the search tune the gains";
    }
    return !result.question().fixGains() && (nothing || has(Note.Code.GAIN_AT_BOUND))
        ? "widen the bounds of the gains"
        : "";
  }

  private String decay() {
    return result.question().decay() > 0 && !result.nominalCertified()
        ? "require a lower decay rate"
        : "";
  }
}
