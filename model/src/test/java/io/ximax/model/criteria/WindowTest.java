package io.ximax.model.criteria;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.certificate.Certificate;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that fail only in a window, or only just, must never be stepped over. */
class WindowTest {
  private static Model model(String matrices) {
    return ModelFile.parse("coupling: {name: xi, nominal: 1}\nsubsystems: [1, 1]\n" + matrices)
        .compile();
  }

  /** Unstable where 27/4 · height · ξ²(1 − ξ) ≥ 1, which is about ξ = 2/3. */
  private static Model window(double height) {
    return model("A: [[-1, xi], [6.75*" + height + "*xi*(1 - xi), -1]]");
  }

  private static void assertFound(Model model, double first) {
    LyapunovFunctions functions = Analysis.of(model.system()).baseline();
    assertThat(ExactMargin.of(model.system()).orElseThrow()).isCloseTo(first, within(1e-8));
    for (Criterion criterion : List.of(Criteria.CLASSIC, Criteria.WEIGHTED)) {
      assertThat(criterion.margin(functions).value()).isBetween(first - 1e-8, first);
      assertThat(Certifier.certify(model, new double[0], criterion, functions).end())
          .isBetween(0.999 * first, first);
    }
    assertThat(Criteria.QUADRATIC.margin(functions).value()).isLessThan(first);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3e-3, 3e-5, 3e-6})
  void windowOfAnyWidthIsFound(double width) {
    double first = 2 / 3.0 - width / 2;

    assertFound(window(1 / (6.75 * first * first * (1 - first))), first);
  }

  @Test
  void windowOfAVaryingEIsFound() {
    assertFound(
        model("E: [[1, 2*xi], [0, 1]]\nA: [[-1 + 4*xi, -2*xi], [xi, -1]]"), 1 - Math.sqrt(0.5));
  }

  @Test
  void nearMissIsPassedWithAsManyPiecesAsItNeeds() {
    Model model = window(1 - 1e-9);
    LyapunovFunctions functions = Analysis.of(model.system()).baseline();
    Certificate certificate = Certifier.certify(model, new double[0], Criteria.CLASSIC, functions);

    assertThat(certificate.end()).isGreaterThan(1);
    assertThat(certificate.pieces()).hasSizeGreaterThan(1);
    assertThat(ExactMargin.of(model.system())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A: [[-1, xi], [xi, -1]]",
        "A: [[-(1 - xi)^2, 0], [0, -1]]",
        "E: [[(1 - xi)^2, 0], [0, 1]]\nA: [[-1, 0], [0, -1]]",
        "E: [[1 - xi, 0], [0, 1]]\nA: [[xi - 1, 0], [0, -1]]",
        "E: [[(1 - xi)^2, 0], [0, 1]]\nA: [[-3, 0], [0.1*xi, -1]]"
      })
  void nominalCouplingOnTheBoundaryIsNotCertified(String matrices) {
    CoupledSystem system = model(matrices).system();

    assertThat(ExactMargin.of(system).orElseThrow()).isCloseTo(1, within(1e-6));
    for (Criterion criterion : Criteria.all()) {
      assertThat(criterion.margin(Analysis.of(system).baseline()).nominalCertified())
          .as(criterion.name())
          .isFalse();
    }
  }

  @Test
  void marginIsMeasuredOnTheNominalSideAndEndsAtTheLimit() {
    String text = "subsystems: [1]\nA: [[-1 - xi]]\ncoupling: {name: xi, limit: 5, nominal: ";
    Function<String, Margin> margin =
        nominal ->
            Criteria.WEIGHTED.margin(
                Analysis.of(ModelFile.parse(text + nominal + "}").compile().system()).baseline());

    assertThat(margin.apply("2")).isEqualTo(new Margin(5, true, true));
    assertThat(margin.apply("-2").value()).isBetween(1 - 1e-10, 1.0);
  }

  @Test
  void cancellationAtAHighDegreeNeverAddsToAMargin() {
    LyapunovFunctions functions =
        Analysis.of(model("A: [[-(1 - xi)^8 + 1e-14, 0], [0.1*xi, -1]]").system()).baseline();

    assertThat(Criteria.all())
        .allSatisfy(
            criterion -> assertThat(criterion.margin(functions).value()).isBetween(0.5, 0.98222));
  }

  @Test
  void stiffnessIsNotTakenForTheStabilityBoundary() {
    String pair = "subsystems: {a: [p, p'], b: [q, q']}\nequations:\n";
    CoupledSystem stiff =
        ModelFile.parse(pair + "- p'' + 1e-4*p' + p = q\n- q'' + 10*q' + 1e10*q = 2.5e9*p")
            .compile()
            .system();
    CoupledSystem gyroscopic =
        ModelFile.parse(pair + "- p'' + 0.01*p' + p = 1000*q'\n- q'' + 0.01*q' + q = -1000*p'")
            .compile()
            .system();

    assertThat(ExactMargin.of(stiff).orElseThrow()).isCloseTo(2, within(1e-6));
    assertThatThrownBy(() -> ExactMargin.of(gyroscopic))
        .hasMessageContaining("finds no instability");
  }

  @Test
  void longCascadeHasNoExactMarginAndACertificateAsFarAsDoublesReach() {
    String rows =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    IntStream.range(0, 100)
                        .mapToObj(j -> i == j ? "-1" : i == j + 1 ? "10" : "0")
                        .toList()
                        .toString())
            .toList()
            .toString();
    Model cascade = ModelFile.parse("subsystems: 100 x 1\nA: " + rows).compile();
    LyapunovFunctions functions = Analysis.of(cascade.system()).baseline();

    assertThat(ExactMargin.of(cascade.system())).isEmpty();
    assertThat(Criteria.WEIGHTED.margin(functions).atLimit()).isTrue();
    assertThat(Certifier.certify(cascade, new double[0], Criteria.WEIGHTED, functions).end())
        .isBetween(1.0, 99.0);
  }

  @Test
  void decayRateShiftsEveryCriterionAndTheExactMargin() {
    CoupledSystem system = model("A: [[-1, xi], [xi, -1]]").system().withDecay(0.25);

    assertThat(ExactMargin.of(system).orElseThrow()).isCloseTo(0.75, within(1e-10));
    assertThat(Criteria.all())
        .allSatisfy(
            criterion ->
                assertThat(criterion.margin(Analysis.of(system).baseline()).value())
                    .isBetween(0.75 - 1e-10, 0.75));
  }
}
