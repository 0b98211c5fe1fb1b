package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Reach;
import io.ximax.studies.results.Sampling;
import io.ximax.studies.results.SignOff;
import io.ximax.studies.results.Standing;
import io.ximax.studies.results.Worst;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What one margin result says, line by line. A line that does not apply has no text. */
final class MarginWording {
  private final MarginResult result;
  private final MarginResult.Question asked;
  private final Reach reach;
  private final List<Note> notes;

  /** Takes the notes of its run too. */
  MarginWording(MarginResult result, List<Note> notes) {
    this.result = result;
    this.notes = notes;
    asked = result.question();
    reach = result.reach();
  }

  /** Release 1.0.0 stored no verdict, and so knows only what its certificate covers. */
  private Stability stability() {
    return result
        .whole()
        .verdict()
        .orElse(result.nominalCertified() ? Stability.STABLE : Stability.UNDECIDED);
  }

  private boolean isExact() {
    return result.verified() || result.whole().evidence().isPresent();
  }

  private boolean lacksRate() {
    return asked.decay() > 0 && !result.nominalCertified();
  }

  Standing standing() {
    SignOff signOff = result.robustness().signOff();
    Standing plain = Standing.of(stability(), result.robustness().neutral());
    if (plain != Standing.PROVED) {
      return plain;
    }
    if (signOff.isRefuted()
        || (lacksRate()
            && (result.optimized().decayRate() < asked.decay()
                || result.worstValue() < Math.abs(asked.nominal())))) {
      return Standing.NOT_MET;
    }
    boolean open =
        asked.goal() == Goal.DECAY
            ? notes.stream().anyMatch(note -> note.code() == Note.Code.GAP_OPEN)
            : result.hasMargin()
                && !result.atLimit()
                && result.optimizedMerit() < Reach.CLOSE * inReach();
    return open || lacksRate() || !signOff.isMet() || !isExact()
        ? Standing.GAP_OPEN
        : Standing.PROVED;
  }

  /**
   * What a proof may hope for: the ceiling, or else the limit, or at least the nominal coupling.
   */
  private double inReach() {
    if (!Double.isNaN(result.ceiling())) {
      return result.ceiling();
    }
    return hasNoExactMargin() && asked.limit() > 0 ? asked.limit() : Math.abs(asked.nominal());
  }

  private boolean hasNoExactMargin() {
    return result.exactMargin() instanceof Finding.None<Double> && result.robustness().isEmpty();
  }

  /**
   * All but the gains and the next step. Takes whether the run has a design that its criterion can
   * take.
   */
  Stream<Answer.Line> lines(boolean feasible) {
    Optional<Worst> worst = result.robustness().worst();
    Stream<Answer.Line> margin =
        Stream.of(
            new Answer.Line("Margin", margin(feasible)),
            new Answer.Line("Ranges", reach.ranges(result.optimizedMerit(), worst)),
            new Answer.Line("Ceiling", ceiling()),
            new Answer.Line(
                "Worst", worst.map(found -> reach.worst(found, asked.decay())).orElse("")));
    return Stream.of(
            Stream.of(new Answer.Line("Verdict", verdict()), new Answer.Line("Decay", decay())),
            result.hasMargin() ? margin : Stream.<Answer.Line>empty(),
            result.robustness().signOff().lines(asked.period() > 0))
        .flatMap(lines -> lines);
  }

  private String verdict() {
    Robustness declared = result.robustness();
    String where =
        Sampling.words(notes, asked.period())
            + reach.atNominal()
            + (result.gains().isEmpty()
                ? ""
                : !result.isTuned()
                    ? " with its own gains"
                    : stability() == Stability.STABLE
                        ? " with the tuned gains"
                        : " with the best gains found")
            + declared.neutral().map(modes -> ", apart from " + modes.described()).orElse("");
    return switch (stability()) {
      case STABLE ->
          "It is stable%s%s, %s."
              .formatted(
                  where,
                  declared.allowances(),
                  isExact() ? "as proved in exact arithmetic" : "by a test in floating point");
      case UNSTABLE ->
          "It is unstable%s%s, as confirmed in exact arithmetic."
              .formatted(where, declared.isEmpty() ? "" : ", for some of what the model declares");
      case UNDECIDED -> "It is not proved stable or unstable%s.".formatted(where);
    };
  }

  /**
   * Where no proof shows it, the eigenvalues tell whether the nominal system has the required rate.
   */
  private String decay() {
    String required = Numbers.format(asked.decay());
    if (asked.goal() == Goal.DECAY) {
      double before = result.baselineMerit();
      return result.optimizedMerit() == 0
          ? ""
          : "A rate of %s is proved%s%s."
              .formatted(
                  Digits.down(result.optimizedMerit()),
                  result.isTuned()
                      ? " (%s before tuning)".formatted(before > 0 ? Digits.down(before) : "none")
                      : "",
                  asked.decay() > 0
                      ? ", which %s the required %s"
                          .formatted(lacksRate() ? "misses" : "meets", required)
                      : "");
    }
    double rate = result.optimized().decayRate();
    if (!lacksRate()) {
      return asked.decay() > 0 && !result.hasMargin()
          ? "The required rate of %s is proved.".formatted(required)
          : "";
    }
    return "The required rate of %s is not proved.%s"
        .formatted(
            required,
            rate > 0
                ? " By its eigenvalues%s it has %s."
                    .formatted(
                        result.robustness().isEmpty() ? "" : ", without what is uncertain,",
                        Digits.down(rate))
                : "");
  }

  private String margin(boolean feasible) {
    if (!feasible && result.hasFunctions() && result.optimized().g().size() > 1) {
      return "The %s criterion gives none, since %s %s on its own.%s"
          .formatted(
              asked.criterion(), whoFails(), asked.decay() > 0 ? "that fast" : "stable", range());
    }
    if (result.optimizedMerit() == 0) {
      return "The %s criterion gives none%s.%s"
          .formatted(
              asked.criterion(),
              result.verified() ? " from 0, and certifies the stable range instead" : "",
              range());
    }
    String before = Digits.down(result.baselineMerit());
    return "%s%s (%s%s)."
        .formatted(
            reach.proved(result.optimizedMerit(), asked.decay()),
            result.atLimit() ? ", where the search ends" : "",
            asked.criterion(),
            before.equals(Digits.down(result.optimizedMerit()))
                ? ""
                : ", %s before optimizing".formatted(before));
  }

  private String whoFails() {
    if (asked.fixGains()) {
      return "not every subsystem is";
    }
    return result.isTuned() && result.hasVerdict(Stability.STABLE)
        ? "with these gains not every subsystem is"
        : "no gains were found with which every subsystem is";
  }

  private String range() {
    return result
        .whole()
        .stableRange()
        .filter(range -> result.robustness().isEmpty())
        .map(
            range ->
                " The whole system %s for %s."
                    .formatted(
                        asked.decay() > 0 ? "has the decay rate" : "is stable",
                        reach.between(Digits.up(range.from()), Digits.down(range.to()))))
        .orElse("");
  }

  /** An exact margin that was skipped or is not known has a note of its own. */
  private String ceiling() {
    if (result.atLimit() || !(result.ceiling() > 0)) {
      return result.optimizedMerit() > 0 && !result.atLimit() && hasNoExactMargin()
          ? "There is no exact margin below the limit%s."
              .formatted(asked.limit() > 0 ? " of " + Digits.near(asked.limit()) : "")
          : "";
    }
    return "No proof can pass %s, %s. %s"
        .formatted(
            result.robustness().worst().isPresent() ? "the worst case" : "the exact margin",
            Digits.up(result.ceiling()),
            Reach.gap(result.optimizedMerit(), result.ceiling()));
  }

  String globalBound() {
    return Double.isNaN(result.globalBound())
        ? ""
        : "No gains within their bounds can pass %s under %s, which has reached %s."
            .formatted(
                Digits.up(result.globalBound()),
                asked.criterion(),
                Digits.down(result.optimizedMerit()));
  }

  String links() {
    Links links = result.optimized().links();
    return links.tightest().stream()
        .findFirst()
        .filter(link -> links.count() > 1)
        .map(
            link ->
                "That between %s and %s costs most margin, with a share of %s%%."
                    .formatted(link.first(), link.second(), Numbers.format(100 * link.share(), 2)))
        .orElse("");
  }

  /** The stated, the proved and the worst values of each uncertain parameter. */
  Optional<Answer.Table> parameters() {
    Optional<Worst> worst = result.robustness().worst();
    // A decay rate is proved for just the stated ranges.
    double margin =
        result.hasMargin()
            ? result.optimizedMerit()
            : result.verified() ? Math.abs(asked.nominal()) : 0;
    List<List<String>> rows =
        reach.open(worst).stream()
            .map(
                p ->
                    List.of(
                        p.name(),
                        p.kind() == Uncertainty.Kind.DYNAMIC ? "0" : Digits.near(p.nominal()),
                        p.kind() == Uncertainty.Kind.DYNAMIC
                            ? "up to its weight"
                            : "%s to %s"
                                .formatted(Numbers.format(p.min()), Numbers.format(p.max())),
                        margin > 0 ? reach.range(p, margin).replaceFirst("^from ", "") : "-",
                        worst.map(found -> Reach.value(p, found)).orElse("-"),
                        worst
                            .map(
                                found ->
                                    String.format(
                                        Locale.ROOT,
                                        "%.2f%%",
                                        found.sensitivity().getOrDefault(p.name(), 0.0)))
                            .orElse("-")))
            .toList();
    return Optional.of(
            new Answer.Table(
                "All the proved ranges hold at once%s. The loss is that of the margin if that one range is 1%% wider."
                    .formatted(
                        reach.condition().isEmpty()
                            ? ""
                            : ", but only with " + reach.at(Digits.near(margin))),
                List.of("parameter", "nominal", "stated", "proved", "worst case", "loss"),
                rows))
        .filter(table -> !rows.isEmpty());
  }
}
