package io.ximax.studies.kind.margin;

import io.ximax.model.assessment.Stability;
import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
    MarginWording words() {
      return new MarginWording(result, row.answer().orElseThrow().notes());
    }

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
                    (offer.result.isTuned() || offer.result.optimized().controller().isPresent())
                        && (offer.isFeasible() || offer.result.hasVerdict(Stability.STABLE)))
            .map(Offer::result);
    Optional<GainsText> below =
        Stream.concat(tuned.stream(), slower.filter(result -> !isHarmful(result)).stream())
            .map(GainsText::new)
            .filter(GainsText::needsRoom)
            .findFirst();
    Optional<MarginWording> words = Optional.ofNullable(lead).map(Offer::words);
    Stream<Answer.Line> main =
        // Release 1.0.0 stored no design at the model's own gains but the baseline.
        lead == null
            ? Stream.of(
                new Answer.Line(
                    "Margin",
                    "With its own gains and G = I it is %s, and --fix-gains finds the best G for them."
                        .formatted(Digits.down(offers.get(0).result.baselineMerit()))))
            : lines(lead, tuned.isPresent());
    return new Answer(
        lead == null ? ranked.get(0) : lead.row,
        words.map(MarginWording::standing),
        Stream.concat(
                main,
                slower
                    .map(
                        result ->
                            new Answer.Line(
                                isHarmful(result) ? "Warning" : "Trade-off",
                                tradeOff(result, tuned.isEmpty())))
                    .stream())
            .toList(),
        width -> below.map(gains -> gains.below(width)).orElse(""),
        words.flatMap(MarginWording::parameters).stream().toList());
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

  private Stream<Answer.Line> lines(Offer lead, boolean tuned) {
    MarginWording words = lead.words();
    String gains = new GainsText(lead.result).inline().orElse("See below.");
    return Stream.concat(
        words.lines(lead.isFeasible()),
        Stream.of(
            new Answer.Line(
                "Bound",
                offers.stream()
                    .map(offer -> offer.words().globalBound())
                    .filter(bound -> !bound.isEmpty())
                    .findFirst()
                    .orElse("")),
            new Answer.Line("Link", words.links()),
            new Answer.Line("Gains", tuned ? gains : ""),
            new Answer.Line("Next", new NextStep(lead.result, lead.row, ranked).text())));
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
            .formatted(slower.question().criterion(), Digits.down(slower.optimizedMerit()));
    if (isHarmful(slower)) {
      return "The search found gains with %s, but they make the system unstable as it stands, so do not use them."
          .formatted(margin);
    }
    return "%s give %s, but slow the slowest mode from a decay rate of %s to %s.%s"
        .formatted(
            new GainsText(slower)
                .inline()
                .map(gains -> "The gains " + gains)
                .orElse(shownBelow ? "The gains below" : "Other gains"),
            margin,
            Numbers.format(before, 3),
            Numbers.format(slower.optimized().decayRate(), 3),
            slower.nominalCertified()
                ? " To tune without that, add --decay %s."
                    .formatted(Numbers.format(SAFE_SHARE * before, 2))
                : "");
  }

  private static boolean isHarmful(MarginResult tuned) {
    return tuned.hasVerdict(Stability.UNSTABLE) || tuned.optimized().decayRate() <= 0;
  }
}
