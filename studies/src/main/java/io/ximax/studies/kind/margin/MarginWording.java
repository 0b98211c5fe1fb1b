package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Digits;
import io.ximax.studies.results.RequirementFigures;
import io.ximax.studies.results.Sampling;
import io.ximax.studies.results.SignOff;
import io.ximax.studies.results.Worst;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one margin result says, sentence by sentence. A sentence that does not apply is empty. */
final class MarginWording {
  private static final double VANISHED = 1e-5;

  private final MarginResult result;
  private final MarginResult.Question asked;

  MarginWording(MarginResult result) {
    this.result = result;
    asked = result.question();
  }

  /** Release 1.0.0 stored no verdict, and so knows only what its certificate covers. */
  String verdict(List<Note> notes) {
    String subject =
        result.gains().isEmpty()
            ? "The system"
            : result.isTuned()
                ? (result.hasVerdict(Stability.UNSTABLE)
                    ? "With the best gains found, the system"
                    : "With the tuned gains, the system")
                : "With its own gains, the system";
    Robustness declared = result.robustness();
    String where =
        Sampling.words(notes, asked.period())
            + " at its nominal coupling of "
            + Numbers.format(asked.nominal())
            + declared.neutral().map(modes -> ", apart from " + modes.described()).orElse("");
    return switch (result
        .whole()
        .verdict()
        .orElse(result.nominalCertified() ? Stability.STABLE : Stability.UNDECIDED)) {
      case STABLE ->
          "%s is stable%s%s%s%s."
              .formatted(
                  subject,
                  where,
                  declared.allowances(),
                  rate(),
                  result.verified() || result.whole().evidence().isPresent()
                      ? ", as proved in exact arithmetic"
                      : ", by a test in floating point");
      case UNSTABLE ->
          "%s is unstable%s%s, as confirmed in exact arithmetic."
              .formatted(
                  subject,
                  where,
                  declared.isEmpty() ? "" : ", for some of what the model declares");
      case UNDECIDED -> "%s is not proved stable or unstable%s.".formatted(subject, where);
    };
  }

  private String rate() {
    return asked.decay() > 0 && result.nominalCertified()
        ? ", with a decay rate of " + Numbers.format(asked.decay())
        : "";
  }

  /**
   * Where the margin does not show it, the eigenvalues tell whether the nominal system has the
   * required rate.
   */
  String nominalRate() {
    double rate = result.optimized().decayRate();
    return asked.decay() > 0 && !result.nominalCertified() && rate > 0
        ? "By its eigenvalues%s it decays there at a rate of %s, which %s the required one."
            .formatted(
                result.robustness().isEmpty() ? "" : ", without what is uncertain,",
                Numbers.format(rate, 3),
                rate > asked.decay() ? "meets" : "misses")
        : "";
  }

  String margin(boolean feasible) {
    if (asked.goal() == Goal.DECAY) {
      return result.optimizedMerit() > 0
          ? "It is proved to decay at a rate of %s.".formatted(Digits.down(result.optimizedMerit()))
          : "No decay rate is proved.";
    }
    String claim =
        asked.decay() > 0 ? "a decay rate of " + Numbers.format(asked.decay()) : "stability";
    if (!feasible && !result.hasFunctions()) {
      return "The %s criterion gives no margin.".formatted(asked.criterion());
    }
    if (!feasible) {
      return "The %s criterion gives no margin, since %s %s.%s"
          .formatted(
              asked.criterion(),
              whoFails(),
              asked.decay() > 0 ? "stable on its own with " + claim : "stable on its own",
              range());
    }
    if (result.optimizedMerit() == 0) {
      return "The %s criterion proves no margin from a coupling of 0%s.%s"
          .formatted(
              asked.criterion(),
              result.verified()
                  ? ", and certifies the couplings around the nominal one instead"
                  : "",
              range());
    }
    String margin = Numbers.format(result.optimizedMerit());
    String before = Numbers.format(result.baselineMerit());
    boolean falls = !result.nominalCertified();
    boolean byOtherProof = falls && asked.decay() == 0 && result.hasVerdict(Stability.STABLE);
    return "%s %s criterion proves %s for couplings up to %s%s%s%s."
        .formatted(
            byOtherProof ? "That proof is about the whole system at that one coupling. The" : "The",
            asked.criterion(),
            claim,
            result.atLimit() ? "the limit of " : "",
            margin,
            margin.equals(before) ? "" : " (%s before optimizing)".formatted(before),
            falls ? ", which is short of the nominal one" : "");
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
                " The whole system %s for couplings from %s to %s."
                    .formatted(
                        asked.decay() > 0 ? "decays at that rate" : "is stable",
                        Numbers.format(range.from()),
                        Numbers.format(range.to())))
        .orElse("");
  }

  /** An exact margin that was skipped or is not known has a note of its own. */
  String ceiling() {
    if (asked.goal() == Goal.DECAY) {
      return "";
    }
    Optional<Worst> worst = result.robustness().worst();
    if (worst.isPresent()) {
      return (result.optimizedMerit() > 0
              ? "That is %s the worst case, which no proof can pass. "
                  .formatted(share(worst.get().margin()))
              : "")
          + worst.get().sentences(asked.decay())
          + vanishing(worst.get());
    }
    if (result.optimizedMerit() == 0 || result.atLimit()) {
      return "";
    }
    if (result.exactMargin() instanceof Finding.Found<Double> exact) {
      return "That is %s the exact margin of %s, which no proof can pass."
          .formatted(share(exact.result()), Numbers.format(exact.result()));
    }
    return result.exactMargin() instanceof Finding.None<Double> && result.robustness().isEmpty()
        ? "There is no exact margin below the coupling's limit%s."
            .formatted(asked.limit() > 0 ? " of " + Numbers.format(asked.limit()) : "")
        : "";
  }

  /**
   * A mass or a time constant that reaches 0 ends any margin, and no mode has to cross the axis for
   * that.
   */
  private String vanishing(Worst worst) {
    return result.robustness().parameters().stream()
        .filter(
            p ->
                Math.abs(worst.parameters().getOrDefault(p.name(), Double.NaN))
                    < VANISHED * Math.abs(p.nominal()))
        .findFirst()
        .map(p -> " At the worst case, %s passes through 0.".formatted(p.name()))
        .orElse("");
  }

  private String share(double ceiling) {
    double share = result.optimizedMerit() / ceiling;
    return share >= 0.999
        ? "within 0.1% of"
        : share < 0.001
            ? "less than 0.1% of"
            : Numbers.format(100 * share, share > 0.9 ? 3 : 2) + "% of";
  }

  String loops() {
    SignOff signOff = result.robustness().signOff();
    return Stream.concat(
            signOff.loops().stream().map(loop -> loop.sentences(asked.period() > 0)),
            signOff.requirements().stream().map(RequirementFigures::sentence))
        .collect(Collectors.joining(" "));
  }

  String globalBound() {
    return Double.isNaN(result.globalBound())
        ? ""
        : "Under the %s criterion, no G and no gains in their box can pass %s, against the %s that was found."
            .formatted(
                asked.criterion(),
                Numbers.format(result.globalBound()),
                Numbers.format(result.optimizedMerit()));
  }

  String links() {
    Links links = result.optimized().links();
    return links.tightest().stream()
        .findFirst()
        .filter(link -> links.count() > 1)
        .map(
            link ->
                (link.share() >= 0.1
                        ? "The link that costs most margin"
                        : "The margin is lost over many links. The one that costs most")
                    + " is that between %s and %s, with a share of %s%%."
                        .formatted(
                            link.first(), link.second(), Numbers.format(100 * link.share(), 2)))
        .orElse("");
  }
}
