package io.ximax.studies.analysis;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Lines;
import io.ximax.studies.results.LoopFigures;
import io.ximax.studies.results.Reach;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What follows the verdict of {@code analyze}: the best margin and its ceiling, a loop's margins,
 * and what would give more.
 */
final class Outlook {
  private static final int MOST_CROSSOVERS = 12;

  private final BaselineAnalysis analysis;
  private final Model model;
  private final Reach reach;

  /** That with the greatest margin. */
  private final Assessment best;

  Outlook(BaselineAnalysis analysis) {
    this.analysis = analysis;
    model = analysis.model();
    reach = Reach.of(model);
    best =
        analysis.entries().stream()
            .map(BaselineAnalysis.Entry::assessment)
            .max(Comparator.comparingDouble(Outlook::margin))
            .orElseThrow();
  }

  private static double margin(Assessment assessment) {
    return assessment.margin().value().map(Margin::value).orElse(0.0);
  }

  List<Answer.Line> lines() {
    Stream<Answer.Line> margins =
        Stream.of(
            new Answer.Line(
                "Margin",
                margin(best) == 0
                    ? ""
                    : "%s%s (%s)."
                        .formatted(
                            reach.proved(margin(best), analysis.decay()),
                            isAtLimit() ? ", where the search ends" : "",
                            best.criterion().name())),
            new Answer.Line("Ranges", reach.ranges(margin(best), analysis.worstCase())),
            new Answer.Line("Ceiling", ceiling()),
            new Answer.Line(
                "Worst",
                analysis
                    .worstCase()
                    .map(worst -> reach.worst(worst, analysis.decay()))
                    .orElse("")));
    return Stream.of(
            reach.role() == CouplingRole.NONE
                ? Stream.of(new Answer.Line("Decay", decay()))
                : margins,
            analysis.signOff().lines(model.period() > 0),
            analysis.signOff().loops().stream().map(Outlook::crossovers),
            Stream.of(
                new Answer.Line(
                    "Next",
                    (said(Note.Code.CASCADE) + said(Note.Code.STABLE_ELSEWHERE) + " " + next())
                        .strip())))
        .flatMap(lines -> lines)
        .toList();
  }

  private boolean isAtLimit() {
    return best.margin().value().filter(Margin::atLimit).isPresent();
  }

  private String decay() {
    return analysis.decay() == 0
        ? ""
        : "The required rate of %s is %s."
            .formatted(
                Numbers.format(analysis.decay()),
                best.nominalCertified() ? "proved" : "not proved");
  }

  private static Answer.Line crossovers(LoopFigures loop) {
    return new Answer.Line(
        "Crossover",
        loop.crossovers().isEmpty()
            ? ""
            : loop.crossovers().stream()
                .limit(MOST_CROSSOVERS)
                .map(Digits::near)
                .collect(
                    Collectors.joining(
                        ", ",
                        "At %s the loop's gain is 1 at a frequency of ".formatted(loop.at().get(0)),
                        ".")));
  }

  private String passes(String what, double ceiling) {
    return "No proof can pass %s, %s. %s"
        .formatted(what, Digits.up(ceiling), Reach.gap(margin(best), ceiling));
  }

  private String ceiling() {
    String limit = Digits.near(model.coupling().limit());
    if (!model.uncertainty().parameters().isEmpty()) {
      boolean searched =
          !has(Note.Code.WORST_CASE_NOT_KNOWN)
              && analysis.entries().stream()
                  .anyMatch(
                      entry -> entry.assessment().worstCase() instanceof Finding.None<WorstCase>);
      return analysis
          .worstCase()
          .map(worst -> worst.margin() > 0 ? passes("the worst case", worst.margin()) : "")
          .orElse(
              searched
                  ? "No worst case was found below the limit of %s.".formatted(limit)
                  : "The worst case is not known.");
    }
    Finding<Double> exact = analysis.leading().exactMargin();
    if (reach.role() == CouplingRole.RANGES || isAtLimit()) {
      return "";
    }
    return exact
        .value()
        .map(
            value ->
                value == 0
                    ? "The exact margin is 0, since a margin counts from %s."
                        .formatted(reach.at("0"))
                    : passes("the exact margin", value))
        .orElse(
            exact instanceof Finding.None<Double>
                ? "There is no exact margin below the limit of %s.".formatted(limit)
                : exact instanceof Finding.Skipped<Double>
                    ? "The exact margin is skipped."
                    : "The exact margin is not known.");
  }

  private boolean has(Note.Code code) {
    return analysis.notes().stream().anyMatch(note -> note.code() == code);
  }

  private String said(Note.Code code) {
    return Lines.sentences(analysis.notes().stream().filter(note -> note.code() == code));
  }

  private String next() {
    boolean gains = model.gains().stream().anyMatch(gain -> gain.min() < gain.max());
    Stability verdict = analysis.leading().verdict();
    if (gains && (verdict != Stability.STABLE || has(Note.Code.UNSTABLE_SUBSYSTEM))) {
      return "'ximax optimize' searches for gains that stabilize it.";
    }
    if (verdict == Stability.UNSTABLE
        || reach.role() == CouplingRole.NONE
        || best.criterion().equals(Criteria.FULL)
        || isAtLimit()) {
      return gains ? "'ximax optimize' tunes the gains." : "";
    }
    if (has(Note.Code.UNSTABLE_SUBSYSTEM)) {
      return verdict == Stability.STABLE ? withoutMargin() : "";
    }
    boolean full =
        canTry(Criteria.FULL)
            && analysis.entries().stream()
                .noneMatch(entry -> entry.assessment().criterion().equals(Criteria.FULL));
    return "For more, 'ximax optimize' finds the best proof%s%s."
        .formatted(
            gains ? " and gains" : "", full ? ", and '--criterion full' aims at the ceiling" : "");
  }

  private String withoutMargin() {
    return ((model.partition().count() > 1
                ? "For a margin, merge the subsystem that the note names with its neighbours. "
                : "")
            + (canTry(Criteria.FULL) && model.uncertainty().isEmpty()
                ? "'ximax optimize --criterion full' certifies the stable range as it is."
                : ""))
        .strip();
  }

  /** The command that is advised has no --force. */
  private boolean canTry(Criterion criterion) {
    return Method.of(criterion, model).obstacle(new SizeGates(/* forced= */ false)).isEmpty();
  }
}
