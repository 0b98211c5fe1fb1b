package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.Note;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** What is called certified, and what is skipped. */
class AssessorTest {
  private static Model model(String a) {
    return ModelFile.parse("subsystems: [1, 1]\nA: " + a).compile();
  }

  private static Model scalars(int count) {
    return ModelFile.parse(
            IntStream.range(0, count)
                    .mapToObj(i -> "s%d: [x%d]".formatted(i, i))
                    .collect(Collectors.joining(", ", "subsystems: {", "}\n"))
                + IntStream.range(0, count)
                    .mapToObj(i -> "x%d' = -x%d + 0.5*x%d".formatted(i, i, (i + 1) % count))
                    .collect(Collectors.joining(", ", "equations: [", "]")))
        .compile();
  }

  @Test
  void marginPastTheNominalComesWithItsVerifiedCertificate() {
    Assessment assessment =
        Assessor.of(model("[[-1, 0.5], [0.5, -1]]")).baseline(Criteria.QUADRATIC);

    assertThat(assessment.nominalCertified()).isTrue();
    assertThat(assessment.margin().value().orElseThrow().value()).isCloseTo(2, within(1e-9));
    assertThat(assessment.exactMargin().value().orElseThrow()).isCloseTo(2, within(1e-9));
    assertThat(Verifier.verify(assessment.certificate().value().orElseThrow()).verified()).isTrue();
    assertThat(assessment.notes()).isEmpty();
  }

  @Test
  void criterionThatClaimsTooMuchCertifiesNothing() {
    Criterion boastful =
        new Criterion() {
          @Override
          public String name() {
            return "boastful";
          }

          @Override
          public Margin margin(LyapunovFunctions functions) {
            return Margin.of(5, functions.system().coupling());
          }

          @Override
          public double[] weights(LyapunovFunctions functions, double xi) {
            return new double[] {1, 1};
          }
        };

    Assessment assessment = Assessor.of(model("[[-1, 3], [3, -1]]")).baseline(boastful);

    assertThat(assessment.nominalCertified()).isFalse();
    assertThat(assessment.margin()).isEqualTo(new Finding.Found<>(new Margin(5, false, false)));
    assertThat(assessment.certificate()).isInstanceOf(Finding.NotKnown.class);
    assertThat(assessment.notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.CERTIFICATE_FAILED);
  }

  @Test
  void ownMatricesAndDecayRateChangeTheMargin() {
    Assessor assessor = Assessor.of(model("[[-1, 4], [0.0625, -1]]"));
    List<DMatrixRMaj> g = List.of(CommonOps_DDRM.diag(1), CommonOps_DDRM.diag(64));

    assertThat(assessor.baseline(Criteria.QUADRATIC).nominalCertified()).isFalse();
    assertThat(assessor.assess(Criteria.QUADRATIC, g).nominalCertified()).isTrue();
    assertThat(
            assessor
                .withDecay(0.75)
                .assess(Criteria.QUADRATIC, g)
                .margin()
                .value()
                .orElseThrow()
                .value())
        .isCloseTo(0.5, within(1e-9));
  }

  @Test
  void cascadeHasNoExactMargin() {
    assertThat(Assessor.of(model("[[-1, 1], [0, -1]]")).baseline(Criteria.WEIGHTED).exactMargin())
        .isInstanceOf(Finding.None.class);
  }

  @Test
  void unstableSubsystemGivesAMarginOfZero() {
    Assessment assessment = Assessor.of(model("[[1, 1], [1, -1]]")).baseline(Criteria.CLASSIC);

    assertThat(assessment.margin().value()).contains(Margin.NONE);
    assertThat(assessment.certificate()).isInstanceOf(Finding.None.class);
    assertThat(assessment.notes()).extracting(Note::code).contains(Note.Code.UNSTABLE_SUBSYSTEM);
  }

  @Test
  void cubicWorkIsSkippedAboveItsSizeUnlessForced() {
    Assessment large = Assessor.of(scalars(201)).baseline(Criteria.QUADRATIC);

    assertThat(large.nominalCertified()).isTrue();
    assertThat(large.exactMargin()).isInstanceOf(Finding.Skipped.class);
    assertThat(large.notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.EXACT_MARGIN_SKIPPED);
    assertThat(
            Assessor.of(scalars(121))
                .forced(true)
                .baseline(Criteria.CLASSIC)
                .exactMargin()
                .value()
                .orElseThrow())
        .isCloseTo(2, within(1e-6));
  }
}
