package io.ximax.studies.kind.margin;

import io.ximax.model.assessment.Finding;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Worst;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The answer of a margin run, in words. */
final class MarginWording {
  private MarginWording() {}

  static String answer(MarginResult result, boolean feasible) {
    double decay = result.question().decay();
    if (!feasible) {
      return "No design was found that makes every subsystem stable%s, so no margin is certified. %s"
          .formatted(
              decay > 0 ? " at the decay rate " + Numbers.format(decay) : "", verdict(result))
          .strip();
    }
    return Stream.of(
            margin(result),
            gains(result),
            nominal(result),
            result.nominalCertified() ? "" : verdict(result),
            certificate(result),
            ceiling(result),
            slowdown(result))
        .filter(sentence -> !sentence.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private static String margin(MarginResult result) {
    String criterion = result.question().criterion();
    String after = Numbers.format(result.optimizedMerit());
    if (result.optimizedMerit() == 0 && result.verified()) {
      return "The %s criterion proves no margin from 0, and certifies the couplings around the nominal one instead."
          .formatted(criterion);
    }
    return result.optimizedMerit() > result.baselineMerit()
        ? "With the %s criterion, the provable margin rises from %s to %s."
            .formatted(criterion, Numbers.format(result.baselineMerit()), after)
        : "With the %s criterion, the provable margin stays at %s.".formatted(criterion, after);
  }

  private static String gains(MarginResult result) {
    if (result.gains().isEmpty()) {
      return "";
    }
    return (result.question().fixGains() ? "The gains stay at %s." : "Use the gains %s.")
        .formatted(Cell.of(result.gains()).shown());
  }

  private static String nominal(MarginResult result) {
    String nominal = Numbers.format(result.nominal());
    double decay = result.question().decay();
    if (result.nominalCertified()) {
      return "The nominal coupling, %s, is certified stable%s%s."
          .formatted(
              nominal,
              decay > 0 ? " with a decay rate of " + Numbers.format(decay) : "",
              result.robustness().allowances());
    }
    return result.optimizedMerit() == 0
        ? ""
        : "The nominal coupling, %s, lies outside that margin.".formatted(nominal);
  }

  private static String verdict(MarginResult result) {
    return result
        .whole()
        .verdict()
        .map(
            verdict ->
                switch (verdict) {
                  case STABLE ->
                      "The system itself is proved stable%s."
                          .formatted(
                              result.robustness().isEmpty()
                                  ? range(result)
                                  : result.robustness().allowances());
                  case UNSTABLE ->
                      "The system is in fact unstable%s."
                          .formatted(
                              result.robustness().isEmpty()
                                  ? ""
                                  : " for some of what the model declares");
                  case UNDECIDED -> "Whether the system is stable is undecided.";
                })
        .orElse("");
  }

  private static String range(MarginResult result) {
    return result
        .whole()
        .stableRange()
        .map(
            range ->
                ", and %s for couplings from %s to %s"
                    .formatted(
                        result.question().decay() > 0 ? "decays at the required rate" : "stays so",
                        Numbers.format(range.from()),
                        Numbers.format(range.to())))
        .orElse("");
  }

  private static String certificate(MarginResult result) {
    return result.verified()
        ? "The certificate was verified in exact arithmetic."
        : "There is no exactly verified certificate.";
  }

  /** An exact margin that was skipped or is not known has a note of its own. */
  private static String ceiling(MarginResult result) {
    Optional<Worst> worst = result.robustness().worst();
    if (worst.isPresent()) {
      return worst.get().sentences(result.question().decay());
    }
    if (result.optimizedMerit() == 0) {
      return "";
    }
    if (result.exactMargin() instanceof Finding.Found<Double> exact) {
      return "No proof can pass the exact margin of %s.".formatted(Numbers.format(exact.result()));
    }
    return result.exactMargin() instanceof Finding.None<Double> && result.robustness().isEmpty()
        ? "There is no exact margin below the coupling's limit."
        : "";
  }

  /** The margin alone is a poor goal: the search will trade away damping for the last percent. */
  private static String slowdown(MarginResult result) {
    double before = result.baseline().decayRate();
    double after = result.optimized().decayRate();
    return after > 0 && after < 0.5 * before
        ? "These gains slow the slowest mode from a decay rate of %s to %s; set decay to require more."
            .formatted(Numbers.format(before, 3), Numbers.format(after, 3))
        : "";
  }
}
