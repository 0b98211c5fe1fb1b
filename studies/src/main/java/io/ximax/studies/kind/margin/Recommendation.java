package io.ximax.studies.kind.margin;

import io.ximax.model.assessment.Stability;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The answer of some margin runs that ask one question. It leads with the best design, a stable one
 * if it can, that does not make the slowest mode more than twice as slow, since a search will trade
 * away damping for the last percent of margin.
 */
final class Recommendation {
  /** Of the slowest mode's own rate. It is still above half when it is rounded. */
  private static final double SAFE_SHARE = 0.6;

  /** A design, and the run that found it. */
  private record Offer(Row row, MarginResult result) {
    boolean isFeasible() {
      return result.optimizedMerit() > 0
          || result.verified()
          || (row.isDone() && !MarginResult.of(row).isSlower());
    }
  }

  private final List<Row> ranked;
  private final List<Offer> offers;

  /** Takes runs with answers, best first. */
  Recommendation(List<Row> ranked) {
    this.ranked = ranked;
    offers = ranked.stream().map(row -> new Offer(row, MarginResult.of(row))).toList();
  }

  Answer answer() {
    Offer lead = lead().map(offer -> harmless(offer.row.inFull()).orElse(offer)).orElse(null);
    Optional<MarginResult> slower =
        offers.stream()
            .filter(
                offer ->
                    offer.result.isSlower()
                        && (lead == null
                            || offer.result.optimizedMerit() > lead.result.optimizedMerit()))
            .findFirst()
            .flatMap(offer -> offer.row.inFull().findings(MarginResult.class));
    Optional<MarginResult> tuned =
        Optional.ofNullable(lead)
            .filter(
                offer ->
                    offer.result.isTuned()
                        && (offer.isFeasible() || offer.result.hasVerdict(Stability.STABLE)))
            .map(Offer::result);
    Optional<GainsText> below =
        Stream.concat(tuned.stream(), slower.filter(result -> !isHarmful(result)).stream())
            .map(GainsText::new)
            .filter(gains -> gains.inline().isEmpty())
            .findFirst();
    String text =
        Stream.concat(
                // Release 1.0.0 stored no design at the model's own gains but the baseline.
                lead == null
                    ? Stream.of(
                        "With its own gains and G = I, the system has a margin of %s, and --fix-gains finds the best G for them."
                            .formatted(Numbers.format(offers.get(0).result.baselineMerit())))
                    : sentences(lead, tuned.isPresent()),
                slower.map(result -> tradeOff(result, tuned.isEmpty())).stream())
            .filter(sentence -> !sentence.isEmpty())
            .collect(Collectors.joining(" "));
    return new Answer(
        lead == null ? ranked.get(0) : lead.row,
        text,
        width -> below.map(gains -> gains.below(width)).orElse(""));
  }

  /** Tuned gains lead only if they gain something over the model's own. */
  private Optional<Offer> lead() {
    List<Offer> harmless =
        offers.stream()
            .flatMap(offer -> harmless(offer.row).stream())
            .sorted(
                Comparator.comparingInt((Offer offer) -> offer.result.rank())
                    .thenComparingDouble(offer -> -offer.result.optimizedMerit())
                    .thenComparing(offer -> !offer.isFeasible()))
            .toList();
    return harmless.stream()
        .filter(offer -> !offer.result.isTuned() && offer.result.isAsGoodAs(harmless.get(0).result))
        .findFirst()
        .or(() -> harmless.stream().findFirst());
  }

  private Stream<String> sentences(Offer lead, boolean tuned) {
    MarginWording words = new MarginWording(lead.result);
    return Stream.of(
        words.verdict(lead.row.answer().orElseThrow().notes()),
        words.nominalRate(),
        words.margin(lead.isFeasible()),
        words.ceiling(),
        words.loops(),
        tuned
            ? (lead.result.hasVerdict(Stability.UNSTABLE) ? "That margin is for %s." : "Use %s.")
                .formatted(new GainsText(lead.result).inline().orElse("the gains below"))
            : "",
        words.links(),
        new NextStep(lead.result, lead.row, ranked).text(),
        offers.stream()
            .map(offer -> new MarginWording(offer.result).globalBound())
            .filter(bound -> !bound.isEmpty())
            .findFirst()
            .orElse(""));
  }

  /**
   * A run's own design, or if that is slower or gains nothing, the one that it has at the model's
   * gains.
   */
  private static Optional<Offer> harmless(Row row) {
    return row.findings(MarginResult.class)
        .flatMap(
            result ->
                result.isSlower()
                    ? result.ownGains()
                    : Optional.of(
                        result.ownGains().filter(own -> own.isAsGoodAs(result)).orElse(result)))
        .map(result -> new Offer(row, result));
  }

  /** A decay rate protects the nominal system only if the margin reaches it. */
  private static String tradeOff(MarginResult slower, boolean shownBelow) {
    double before = slower.baseline().decayRate();
    String margin =
        "a %s margin of %s"
            .formatted(slower.question().criterion(), Numbers.format(slower.optimizedMerit()));
    if (isHarmful(slower)) {
      return "The search found gains with %s, but they make the system unstable at its nominal coupling, so do not use them."
          .formatted(margin);
    }
    return "As a trade-off, %s give %s, but slow the slowest mode from a decay rate of %s to %s.%s"
        .formatted(
            new GainsText(slower).inline().orElse(shownBelow ? "the gains below" : "other gains"),
            margin,
            Numbers.format(before, 3),
            Numbers.format(slower.optimized().decayRate(), 3),
            slower.nominalCertified()
                ? " To tune the gains without that, require a decay rate, as with --decay %s."
                    .formatted(Numbers.format(SAFE_SHARE * before, 2))
                : "");
  }

  private static boolean isHarmful(MarginResult tuned) {
    return tuned.hasVerdict(Stability.UNSTABLE) || tuned.optimized().decayRate() <= 0;
  }
}
