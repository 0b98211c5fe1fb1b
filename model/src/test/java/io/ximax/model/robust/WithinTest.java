package io.ximax.model.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.system.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ranges that never grow past some limits. */
class WithinTest {
  /** The damping would reach 0 at a coupling of 2, and the stiffness does at 5. */
  private static final String SPRING =
      """
      uncertain:
        z: {nominal: 0.1, percent: 50, LIMITS}
        k: {nominal: 1, percent: 20}
      A: [[0, 1], [-k, -z - 0.01]]
      """;

  private static Model model(String limits) {
    return TestModels.of(SPRING.replace("LIMITS", limits));
  }

  private static Assessment full(Model model) {
    return Assessor.of(model).baseline(Criteria.FULL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[0, 1]", "[0, inf]", "[0, .inf]", "['0', Inf]", "[1 - 1, ∞]"})
  void aDampingIsNotGrownBelowItsLimit(String limits) {
    Model model = model("within: " + limits);
    Assessment found = full(model);
    WorstCase worst = found.worstCase().value().orElseThrow();
    assertThat(worst.margin()).isCloseTo(5, within(1e-6));
    assertThat(worst.parameters().get("z")).isGreaterThanOrEqualTo(0);
    assertThat(worst.sensitivity().get("k")).isCloseTo(1, within(1e-3));
    assertThat(found.margin().value().orElseThrow().value()).isBetween(4.995, 5.0);
    Evidence certificate = found.certificate().value().orElseThrow();
    assertThat(certificate.format()).isEqualTo(3);
    assertThat(Verifier.verify(certificate).explanation()).contains("z from 0 to");
    assertThat(ModelMatch.of(certificate, model).difference()).isEmpty();
  }

  @Test
  void aProofWithoutLimitsHoldsWithThemButNotTheOtherWayRound() {
    Model free = model("varying: false");
    Model limited = model("within: [0, 1]");
    Assessment withoutLimits = full(free);
    Evidence witness = withoutLimits.worstCase().value().orElseThrow().witness();
    assertThat(witness.end()).isCloseTo(2.2, within(1e-6));
    assertThat(
            ModelMatch.of(withoutLimits.certificate().value().orElseThrow(), limited).difference())
        .isEmpty();
    assertThat(ModelMatch.of(witness, limited).difference()).isPresent();
    assertThat(
            Verifier.verify(witness.about(witness.subject(), limited.uncertainty())).explanation())
        .contains("outside its parameter's range");

    Evidence proof = full(limited).certificate().value().orElseThrow();
    assertThat(ModelMatch.of(proof, free).difference().orElseThrow()).contains("within [0");
    assertThat(Verifier.verify(proof.about(proof.subject(), free.uncertainty())).verified())
        .isFalse();
  }

  @Test
  void whatVariesIsProvedWithoutItsLimitsAndGetsNoWorstCaseBeyondThem() {
    Assessment found =
        full(
            TestModels.of(
                SPRING
                    .replace("LIMITS", "within: [0, 1], varying: true")
                    .replace("20}", "20, varying: true}")));
    assertThat(found.margin().value().orElseThrow().value()).isStrictlyBetween(0.0, 2.2);
    assertThat(found.worstCase().value().orElseThrow().margin()).isCloseTo(5, within(1e-6));
    assertThat(found.notes()).extracting(Note::code).contains(Note.Code.GAP_OPEN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0          | needs a lower and an upper limit
          [0, 1, 2]  | needs a lower and an upper limit
          [0.06, 1]  | does not lie within its limits, 0.06 and 1
          [1, 0]     | does not lie within its limits
          [0, k]     | the upper limit of z
          """)
  void badLimitsAreRefused(String limits, String message) {
    assertThatThrownBy(() -> model("within: " + limits))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  /** Without damping, two modes of one frequency have a motion that the feedback does not see. */
  @Test
  @Tag("long")
  void aModeThatOnlyTouchesTheBoundaryAtALimitEndsTheProofThere() {
    Assessment found =
        full(
            TestModels.of(
                """
                uncertain:
                  w: {nominal: 1, percent: 20}
                  v: {nominal: 2, percent: 20}
                  z: {nominal: 0.005, percent: 30, within: [0, 1]}
                A: [0 1 0 0 0; -w^2 -z 0 0 1; 0 0 0 1 0; 0 0 -v^2 -z 1; 0 -1.5 0 -1.5 -5]
                """));
    assertThat(found.margin().value().orElseThrow().value()).isBetween(0.999 / 0.3, 1 / 0.3);
  }
}
