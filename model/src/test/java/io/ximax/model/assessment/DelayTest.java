package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ximax.model.InputException;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.ExactMargin;
import io.ximax.model.modelfile.LoopModels;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.system.Model;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Verdicts and margins with delays and dynamic blocks. */
class DelayTest {
  private static Model model(String text) {
    return TestModels.of(text.replace('~', '\n'));
  }

  private static void assertSound(Evidence evidence, Model model) {
    assertThat(Verifier.verify(evidence).verified()).isTrue();
    assertThat(ModelMatch.of(evidence, model).difference()).isEmpty();
  }

  static Stream<Arguments> margins() {
    return Stream.of(
        arguments(LoopModels.LAG, 0, 2.702043),
        arguments(LoopModels.TWO_LAGS, 0, 6.172581),
        arguments(LoopModels.POCKET, 0, 1.435716),
        arguments(LoopModels.ADDITIVE, 0, 0.808431),
        arguments(LoopModels.SATELLITE, 0, 2.075907),
        arguments(LoopModels.SATELLITE, 0.03, 1.723093),
        arguments("coupling: {name: k, nominal: 1}~equations: [x' = -x - k*x(t - 1)]", 0, 2.261826),
        arguments(
            "neutral: 1~uncertain: {T: {nominal: 0.25, percent: 100}}~equations: [x' = y(t - T) -"
                + " x(t - T), y' = x(t - T) - y(t - T)]",
            0,
            Math.PI - 1),
        arguments("uncertain: {e: {dynamic: 0.5}}~equations: [x' = -2*x + e*x]", 0, 4),
        arguments("uncertain: {e: {dynamic: 0.5}}~equations: [x' = -2*x + e*x]", 0.5, 3),
        arguments("dt: 1~uncertain: {e: {dynamic: 0.125}}~equations: [z*x = -0.5*x + e*x]", 0, 4),
        arguments(
            "dt: 1~uncertain: {e: {dynamic: 0.25}}~equations: [z^2*x = -0.25*x + e*x]", 0, 3));
  }

  @ParameterizedTest
  @MethodSource("margins")
  void theMarginIsProvedToATenthOfAPercentOfAWorstCase(String text, double decay, double truth) {
    Model model = model(text);
    Assessment found = Assessor.of(model).withDecay(decay).baseline(Criteria.FULL);
    WorstCase worst = found.worstCase().value().orElseThrow();
    assertThat(worst.margin()).isCloseTo(truth, withinPercentage(1e-4));
    assertThat(found.margin().value().orElseThrow().value()).isBetween(0.999 * truth, truth);
    assertSound(found.certificate().value().orElseThrow(), model);
    assertSound(worst.witness(), model);
  }

  @ParameterizedTest
  @CsvSource({
    "0.05, UNSTABLE",
    "0.1001, UNSTABLE",
    "0.1003, STABLE",
    "1, STABLE",
    "1.7178, STABLE",
    "1.7179, UNSTABLE"
  })
  void aLoopThatOnlyItsDelayMakesStableIsDecidedOnBothSidesOfIt(double delay, Stability verdict) {
    Model model = model("equations: [x'' - 0.1*x' + 2*x = x(t - %s)]".formatted(delay));
    Assessment found = Assessor.of(model).baseline(Criteria.FULL);
    assertThat(found.verdict()).isEqualTo(verdict);
    assertSound(found.verdictEvidence().orElseThrow(), model);
    assertThat(found.exactMargin().value()).isEmpty();
  }

  @Test
  void aResonanceThatPadeHidesIsUnstable() {
    assertThat(Assessor.of(model(LoopModels.RESONANCE)).verdict()).isEqualTo(Stability.UNSTABLE);
    assertThat(
            Assessor.of(
                    model(
                        LoopModels.RESONANCE.replace(
                            "exp(-s)", "(s^2 - 6*s + 12)/(s^2 + 6*s + 12)")))
                .verdict())
        .isEqualTo(Stability.STABLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          equations: [x' = -x, u = 2*u(t - 1) + x]                  | UNSTABLE
          equations: [x' = -x, u = 0.5*u(t - 1) + x]                | STABLE
          plant: (2*s + 1)/(s + 3)*exp(-0.5*s)~controller: 1        | UNSTABLE
          plant: (s + 1)/(s + 3)*exp(-0.5*s)~controller: 1          | UNDECIDED
          plant: 1/(s + 0.5*exp(-s))~controller: 0.1                | STABLE
          """)
  void aDelayInAnAlgebraicLoopCounts(String text, Stability verdict) {
    assertThat(Assessor.of(model(text)).verdict()).isEqualTo(verdict);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LoopModels.SATURATION,
        "uncertain: {e: {nominal: 0, min: 0, max: 1, varying: true}}~equations: [x' = -x + u, u ="
            + " -e*y, y = x(t - 0.1)]"
      })
  void aSaturationBesideADelayGetsTheCircleCriterion(String text) {
    Model model = model(text);
    Assessment found = Assessor.of(model).baseline(Criteria.FULL);
    assertThat(found.margin().value().orElseThrow().value()).isBetween(0.999 * 12.75504, 12.75504);
    assertThat(found.worstCase().value().orElseThrow().margin()).isCloseTo(16.35, within(0.005));
    assertSound(found.certificate().value().orElseThrow(), model);
  }

  /** The small gain theorem gives 1 over the peak of 1/(s + 2 − exp(−s)), which is at s = 0. */
  @Test
  void aConeBesideADelayGetsItsPeakGain() {
    Model model = model("cones: [{bound: 0.25}]~equations: [x' = -2*x + x(t - 1)]");
    Assessment found = Assessor.of(model).baseline(Criteria.FULL);
    assertThat(found.margin().value().orElseThrow().value()).isBetween(3.996, 4.0);
    assertSound(found.certificate().value().orElseThrow(), model);
  }

  @Test
  void aDynamicBlockIsReportedByItsGainAndPhase() {
    WorstCase worst =
        Assessor.of(model(LoopModels.ADDITIVE))
            .baseline(Criteria.FULL)
            .worstCase()
            .value()
            .orElseThrow();
    Complex s = new Complex(0, worst.frequency());
    Complex block =
        new Complex(0, Math.toRadians(worst.parameters().get("e.phase")))
            .exp()
            .multiply(worst.parameters().get("e.gain"));
    Complex plant = new Complex(4).divide(s.multiply(s.add(0.8)).add(4)).add(block);
    assertThat(
            plant
                .multiply(s.add(1).divide(s.multiply(0.1).add(1)).add(new Complex(2).divide(s)))
                .add(1)
                .abs())
        .isLessThan(1e-5);
  }

  @Test
  void nothingElseAnswersForTheSystemWithoutItsDelay() {
    Model model = model(LoopModels.RESONANCE);
    for (Criterion criterion : Criteria.all()) {
      assertThat(Assessor.of(model).baseline(criterion).margin())
          .isInstanceOf(Finding.Skipped.class);
      assertThatThrownBy(() -> criterion.margin(Analysis.of(model.system()).baseline()))
          .isInstanceOf(InputException.class);
    }
    assertThatThrownBy(() -> ExactMargin.of(model.system())).isInstanceOf(InputException.class);
    Evidence withoutDelay =
        Assessor.of(model("equations: [x'' - 0.1*x' + 2*x = x]"))
            .baseline(Criteria.FULL)
            .verdictEvidence()
            .orElseThrow();
    assertThat(ModelMatch.of(withoutDelay, model(LoopModels.POCKET)).difference()).isPresent();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          equations: [x' = -x(t + 1)]                                                   | is negative
          plant: exp(2*s)/s~controller: 1                                               | is negative
          uncertain: {T: {nominal: 1, min: -1, max: 2}}~equations: [x' = -x(t - T)]     | cannot be negative
          uncertain: {T: {nominal: 1, percent: 5}}~equations: [x' = -x(t - 2*T)]        | an uncertain parameter by itself
          uncertain: {T: {nominal: 1, percent: 5}}~equations: [x' = -T*x(t - T)]        | may be used for nothing else
          uncertain: {T: {nominal: 1, percent: 5}}~equations: [x' = -x(t - T)/T]        | may be used for nothing else
          uncertain: {T: {nominal: 1, percent: 5}}~parameters: {D: exp(-T*s)}~A: [[-T]] | may be used for nothing else
          uncertain: {T: {nominal: 1, percent: 5, varying: true}}~equations: [x' = -x(t - T)] | constant in time
          gains: {T: {value: 1, min: 0, max: 2}}~equations: [x' = -x(t - T)]            | must be a constant
          dt: 1~equations: [z*x = x(t - 1)/2]                                           | z^-k
          dt: 1~plant: exp(-s)/s~controller: 1                                          | only without a delay
          uncertain: {e: {dynamic: 1/(s - 1)}}~equations: [x' = -x + e*x]               | must be stable, but has the pole 1
          uncertain: {e: {dynamic: exp(-s)}}~equations: [x' = -x + e*x]                 | nothing but numbers
          uncertain: {e: {dynamic: 1, nominal: 0}}~equations: [x' = -x + e*x]           | its weight and nothing else
          uncertain: {e: {dynamic: 1}}~A: [[-1 + e]]                                    | may stand only in equations
          uncertain: {e: {nominal: 1, percent: 5, varying: true}}~equations: [x' = -e*x(t - 1)] | give it a signal of its own
          uncertain: {e: {nominal: 1, percent: 5, varying: true}}~equations: [x' = -e*s*x]      | give it a signal of its own
          uncertain: {e: {nominal: 1, percent: 5, varying: true}}~equations: [x' = -e*x - x/s]  | give it a signal of its own
          uncertain: {e: {nominal: 1, percent: 5, varying: true}}~equations: [x' = -e*y, y = x + x(t - 1)] | signals with different delays
          equations: [x' = u, u = -x]~margins: [x]                                      | no equation defines x
          A: [[-1]]~margins: [u]                                                        | a B and a K
          plant: 1/s~controller: 1~margins: [[u, u]]                                    | each once
          """)
  void mistakesAreNamed(String text, String message) {
    assertThatThrownBy(() -> model(text).system())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void tooManyDelaysAreRefused() {
    String terms =
        IntStream.rangeClosed(1, 21)
            .mapToObj("x(t - %s)"::formatted)
            .collect(Collectors.joining(" + "));
    assertThatThrownBy(() -> model("equations: [x' = -30*x + %s]".formatted(terms)))
        .hasMessageContaining("limit of 20");
  }
}
