package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether the nominal system is stable, and between which couplings. */
class VerdictTest {
  private static final String ANGLE =
      "subsystems: 2 x 2\nA: [[0, 1, 0, 0], [-3, -1, %s, 0], [0, 0, 0, 1], [2, 0, -2, -0.8]]\n";

  private static Assessment full(String text) {
    return Assessor.of(ModelFile.parse(text).compile()).baseline(Criteria.FULL);
  }

  private static List<Note.Code> codes(Assessment assessment) {
    return assessment.notes().stream().map(Note::code).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[1, 1]|[[1, 2], [-3, -3]]|0.70710678|100|merged with s2",
        "{north: 1, tie: 1, south: 1}|[[-1, -2, 0], [1, 0, -1], [0, 2, -0.5]]|0|100|merged with"
            + " north"
      })
  void unstableSubsystemLeavesRangeThatFullCertifies(
      String subsystems, String a, double from, double to, String advice) {
    Assessment assessment = full("subsystems: " + subsystems + "\nA: " + a);
    Evidence proof = assessment.certificate().value().orElseThrow();

    assertThat(assessment.verdict()).isEqualTo(Stability.STABLE);
    assertThat(assessment.stableRange().value().orElseThrow().from()).isCloseTo(from, within(1e-8));
    assertThat(assessment.stableRange().value().orElseThrow().to()).isEqualTo(to);
    assertThat(assessment.margin().value().orElseThrow().value()).isZero();
    assertThat(assessment.nominalCertified()).isFalse();
    assertThat(assessment.notes())
        .singleElement()
        .extracting(Note::text)
        .asString()
        .contains(advice);
    assertThat(proof.start()).isBetween(from, 1.001 * from + 1e-4);
    assertThat(proof.end()).isEqualTo(to);
    assertThat(Verifier.verify(proof).verified()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subsystems: 2 x 2, A: [[0, 1, 0, 0], [-2, -0.002, 1, 0], [0, 0, 0, 1], [1, 0, -3,"
            + " -0.002]]|6",
        "dt: 0.1, subsystems: [1, 1], A: [[0.9, 0.1], [0.04, 0.8]]|5",
        "A: [[0, 0, 1, 0], [0, 0, 0, 1], [-2, 0.5, -0.7, 0], [0.5, -3, 0, -0.9]]|24"
      })
  void fullReachesTheExactMargin(String model, double square) {
    Assessment assessment = full("{" + model + "}");
    double exact = Math.sqrt(square);

    assertThat(assessment.margin().value().orElseThrow().value()).isBetween(0.999 * exact, exact);
    assertThat(assessment.exactMargin().value().orElseThrow()).isCloseTo(exact, within(1e-9));
    assertThat(assessment.nominalCertified()).isTrue();
  }

  @Test
  void sameMatrixIsStableOrUnstableByItsTime() {
    String sampled = "subsystems: [1, 1]\nA: [[0.9, 0.1], [0.04, 0.8]]";
    String fast = "subsystems: [1, 1]\nA: [[-1.2, 0.1], [0.1, -0.5]]";
    Assessment unstable = full("dt: 0.1\n" + fast);

    assertThat(full(fast).verdict()).isEqualTo(Stability.STABLE);
    assertThat(unstable.verdict()).isEqualTo(Stability.UNSTABLE);
    assertThat(Verifier.verify(unstable.verdictEvidence().orElseThrow()).verified()).isTrue();
    assertThat(codes(unstable)).doesNotContain(Note.Code.TRY_DT);
    assertThat(full(sampled).verdict()).isEqualTo(Stability.UNSTABLE);
    assertThat(codes(full(sampled))).contains(Note.Code.TRY_DT);
  }

  @Test
  void verdictIgnoresTheDecayRateWhichTheRangeHeeds() {
    Assessor assessor =
        Assessor.of(ModelFile.parse("subsystems: [1, 1]\nA: [[-1, 0.5], [0.5, -1]]").compile());

    Assessment tooFast = assessor.withDecay(0.6).baseline(Criteria.CLASSIC);

    assertThat(tooFast.verdict()).isEqualTo(Stability.STABLE);
    assertThat(tooFast.stableRange().value()).isEmpty();
    assertThat(
            assessor
                .withDecay(0.25)
                .baseline(Criteria.CLASSIC)
                .stableRange()
                .value()
                .orElseThrow()
                .to())
        .isCloseTo(1.5, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"3, UNDECIDED", "3.00002, UNSTABLE", "2.99998, STABLE"})
  void commonAngleIsPointedOutAndSetAside(String entry, Stability without) {
    Model reduced = ModelFile.parse(ANGLE.formatted(entry) + "neutral: 1").compile();
    Assessment asWritten = full(ANGLE.formatted(entry));

    assertThat(asWritten.verdict()).isEqualTo(without);
    assertThat(asWritten.notes())
        .filteredOn(note -> note.code() == Note.Code.TRY_NEUTRAL)
        .singleElement()
        .extracting(Note::text)
        .asString()
        .contains("neutral: 1");
    assertThat(Assessor.of(reduced).baseline(Criteria.FULL).verdict()).isEqualTo(Stability.STABLE);
    assertThat(Schur.of(reduced.system().stateMatrix(1)).abscissa())
        .isCloseTo(-0.459, within(5e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "neutral: 1, A: [[-1, 0], [0, -2]]|nearer to 0 than the next",
        "neutral: 2, A: [[0, 0], [0, 0]]|neutral",
        "neutral: 1, A: [[5, 1], [0, -1000]]|unstable by more than",
        "neutral: 2, A: [[0.5, 1, 0], [-1, 0.5, 1], [0, 0, -1000]]|unstable by more than",
        "neutral: 1, dt: 1, A: [[1.004, 1], [0, 0.1]]|unstable by more than",
        "dt: 0, A: [[0.5]]|dt",
        "dt: 1, states: [x], equations: [x' = -x]|write z*x"
      })
  void impossibleKeyIsRefused(String model, String message) {
    assertThatThrownBy(() -> ModelFile.parse("{" + model + "}").compile())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void noiseInPlaceOfZeroColumnIsNeutralOnlyIfItIsRounding() {
    assertThat(full("neutral: 1\nA: [[1.2e-11, 377], [0, -0.07]]").verdict())
        .isEqualTo(Stability.STABLE);
    assertThatThrownBy(() -> full("neutral: 1\nA: [[1.2e-5, 377], [0, -0.07]]"))
        .hasMessageContaining("unstable by more than");
  }

  @Test
  void neutralModeLeavesAnUnstableOneInPlace() {
    assertThat(full("neutral: 1\nA: [[0, 1, 0], [0, 0.5, 0], [0, 1, -1]]").verdict())
        .isEqualTo(Stability.UNSTABLE);
  }

  @Test
  void gainsThatMoveNeutralModeAreRefusedWhereverTheyLie() {
    Model model =
        ModelFile.parse(
                "gains: {k: {value: 1, min: 0.1, max: 5}}\nneutral: 1\nsubsystems: [2, 1]\n"
                    + "A: [[abs(k - 4.9) + k - 4.9, 0, 0], [0, -k, 1], [0, 1, -2]]")
            .compile();

    assertThat(Assessor.of(model, new double[] {4.8}).baseline(Criteria.FULL).verdict())
        .isEqualTo(Stability.STABLE);
    assertThatThrownBy(() -> Assessor.of(model, new double[] {5}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("do not stay at rest");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A: [[-(x - 1)^2]]",
        "E: [[(1 - x)^2]]\nA: [[-1]]",
        "dt: 1\nA: [[-1 + (x - 1)^2]]"
      })
  void modeThatOnlyTouchesTheBoundaryEndsBothRanges(String dynamics) {
    Assessment assessment = full("coupling: {name: x, nominal: 2}\n" + dynamics);

    assertThat(assessment.exactMargin().value()).contains(1.0);
    assertThat(assessment.stableRange().value().orElseThrow().from()).isEqualTo(1);
  }

  @Test
  void boundaryBeyondTheProvedStepsHasNote() {
    assertThat(codes(full("coupling: {name: x, nominal: 1}\nA: [[(x^2 - 2)^2*(x - 3)]]")))
        .contains(Note.Code.BOUNDARY_SWEPT);
  }

  @Test
  void filterWithNoLyapunovMatrixInDoublesIsDecidedByItsPolynomial() {
    // The companion matrix of (z − 63/64)⁸, whose coefficients doubles hold exactly.
    double[][] a = new double[8][8];
    for (int k = 0; k < 8; k++) {
      a[k][(k + 1) % 8] = 1;
    }
    Arrays.setAll(
        a[7], k -> -CombinatoricsUtils.binomialCoefficient(8, k) * Math.pow(-63.0 / 64, 8 - k));

    Assessment assessment = full("dt: 1\nsubsystems: [8]\nA: " + Arrays.deepToString(a));

    assertThat(assessment.verdict()).isEqualTo(Stability.STABLE);
    assertThat(Verifier.verify(assessment.verdictEvidence().orElseThrow()).verified()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "E: [[0, 1], [1, 0]]\nA: [[0.1, -1], [-2, 0.1]]",
        "E: [[1, 1], [1, 0]]\nA: [[-1, -2], [-1, 0]]"
      })
  void foundSubsystemsLeaveNoSingularBlockOfE(String model) {
    assertThat(full(model).verdict()).isEqualTo(Stability.STABLE);
  }

  @Test
  void undampedModeIsUndecidedWithReason() {
    Assessment assessment = full("A: [[0, 1], [-4, 0]]");

    assertThat(assessment.verdict()).isEqualTo(Stability.UNDECIDED);
    assertThat(codes(assessment)).contains(Note.Code.VERDICT_UNDECIDED);
  }

  @ParameterizedTest
  @CsvSource({"1e-6, STABLE", "-1e-6, UNSTABLE"})
  void denseMatrixInUnevenUnitsIsDecidedNearItsEdge(double rate, Stability expected) {
    Random random = new Random(1);
    int n = 40;
    DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
    DMatrixRMaj uneven =
        Balancing.similar(
            Matrices.plus(p, -Schur.of(p).abscissa() - rate, Matrices.identity(n)),
            random.doubles(n).map(x -> Math.pow(10, 12 * x)).toArray());
    Model model = ModelFile.parse("A: " + Arrays.deepToString(Matrices.toRows(uneven))).compile();

    Assessment assessment = Assessor.of(model).baseline(Criteria.CLASSIC);

    assertThat(assessment.verdict()).isEqualTo(expected);
    assertThat(Verifier.verify(assessment.verdictEvidence().orElseThrow()).verified()).isTrue();
  }
}
