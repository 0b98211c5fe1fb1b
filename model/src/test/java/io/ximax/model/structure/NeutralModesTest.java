package io.ximax.model.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.Note;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code neutral} takes, what it refuses, and where it is advised. */
class NeutralModesTest {
  private static final String GROWTH =
      "E: [1 0 0; 0 1 0; 0 0 1e-6]\nA: [0 1 0; 0 0.5 -1; 2 0 -1]\n";

  private static Assessment assess(String model, Criterion criterion) {
    return Assessor.of(ModelFile.parse(model.replace("\\n", "\n")).compile()).baseline(criterion);
  }

  private static Optional<String> note(Assessment assessment, Note.Code code) {
    return assessment.notes().stream()
        .filter(note -> note.code() == code)
        .map(Note::text)
        .findFirst();
  }

  /**
   * The second is the first, sampled every 0.001 by Euler's rule. The third has two modes that all
   * but meet.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        GROWTH,
        "dt: 0.001\nA: [1 0.001 0; -0.002 1.0005 0; 0 0 -0.99]\n",
        "E: [1 0 0; 0 1 0; 0 0 1e-6]\nA: [0 1 0; 0 0.5 -1; 0.063 0 -1]\n"
      })
  void aFastModeElsewhereHidesNoGrowingOscillation(String model) {
    Assessment plain = assess(model, Criteria.WEIGHTED);

    assertThat(plain.verdict()).isEqualTo(Stability.UNSTABLE);
    assertThat(note(plain, Note.Code.TRY_NEUTRAL)).isEmpty();
    assertThatThrownBy(() -> assess(model + "neutral: 2", Criteria.WEIGHTED))
        .hasMessageContaining("unstable by more than");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"A: [-1 1; 1 -0.9999]|13900", "dt: 2\\nA: [0.7 0.3; 0.3 0.7001]|27700"})
  void aModeThatGrowsByNoiseIsTakenAndItsDoublingTimeGiven(String model, String time) {
    assertThat(
            note(assess(model + "\nneutral: 1", Criteria.WEIGHTED), Note.Code.NEUTRAL_REMOVED)
                .orElseThrow())
        .contains("grows, with a doubling time of " + time);
  }

  @Test
  void aModeAtRestButForRoundingIsGivenAsZero() {
    assertThat(
            note(
                    assess(
                        "neutral: 1\nA: [-1.3 1 0.3; 0.7 -0.9 0.2; 0.1 2 -2.1]", Criteria.WEIGHTED),
                    Note.Code.NEUTRAL_REMOVED)
                .orElseThrow())
        .contains("modes at 0 are");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A: [-1 1; 1 -1]|1",
        "uncertain: {m: {nominal: 2, percent: 20}}\\nA: [-1/m 1/m; 1 -1]|1",
        "A: [-1 1; 1 -1]\\ncones: [{bound: 0.1}]|0",
        "subsystems: [1, 1]\\nlinks: independent\\nA: [-1 1; 1 -1]|0",
        "gains: {k: {value: 0, min: 0, max: 1}}\\nA: [-1-k 1; 1 -1]|0",
        "A: [1e-5 0; 0 -1]|0"
      })
  void itIsAdvisedOnlyWhereItWouldBeAccepted(String model, int count) {
    Optional<String> hint = note(assess(model, Criteria.QUADRATIC), Note.Code.TRY_NEUTRAL);

    assertThat(hint.isPresent()).isEqualTo(count > 0);
    if (count > 0) {
      assertThat(hint.orElseThrow()).contains("neutral: " + count);
      assertThat(assess(model + "\nneutral: " + count, Criteria.QUADRATIC).verdict())
          .isEqualTo(Stability.STABLE);
    }
  }

  /**
   * Each is stable exactly while its uncertain quantities are above 0, so its margin is the
   * coupling at which the first reaches 0.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "uncertain: {m: {nominal: 2, percent: 20}}\\nneutral: 1\\nA: [[-1/m, 1/m], [1, -1]]|5",
        "uncertain: {m: {nominal: 3, percent: 10}, n: {nominal: 0.7, percent: 25}}\\n"
            + "neutral: 1\\n"
            + "E: [m 0; 0 n]\\n"
            + "A: [-2 2; 2 -2]|4",
        "uncertain: {m: {nominal: 3, percent: 40}}\\nneutral: 2\\nstates: [x, x', y, y']\\n"
            + "equations: [1.3*x'' = 5*(y - x) + y' - x', m*y'' = 5*(x - y) + x' - y']|2.5"
      })
  void uncertainMassesAreTaken(String model, double margin) {
    Assessment assessment = assess(model, Criteria.FULL);

    assertThat(assessment.verdict()).isEqualTo(Stability.STABLE);
    assertThat(assessment.margin().value().orElseThrow().value()).isBetween(0.99 * margin, margin);
  }

  /** The reduced system's eigenvalues are the others of the model as written, at any masses. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theRestIsLeftAsItWasWhateverTheMasses(boolean conserved) {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      DMatrixRMaj flows = RandomMatrices_DDRM.rectangle(4, 4, 0.1, 2, random);
      DMatrixRMaj sums = CommonOps_DDRM.sumRows(flows, null);
      IntStream.range(0, 4).forEach(i -> flows.add(i, i, -sums.get(i)));
      // B K C moves the mode's eigenvector on one side, and leaves it on the other.
      String model =
          """
          uncertain: {m: {nominal: 2, percent: 50}, n: {nominal: 0.3, percent: 50}}
          E: [m 0 0 0; 0 1 0.2 0; 0 0.2 n+1 0; 0 0 0 m*n]
          A: %s
          B: %s
          C: %s
          K: [[m]]
          """
              .formatted(
                  Arrays.deepToString(
                      Matrices.toRows(conserved ? Matrices.transpose(flows) : flows)),
                  conserved ? "[1, -1, 0, 0]" : "[1, 0, 0, 0]",
                  conserved ? "[-1, 0, 0, 0]" : "[-1, 1, 0, 0]");
      double[] deviations = {2 * random.nextDouble() - 1, 0.3 * random.nextDouble() - 0.15};
      List<Complex_F64> all = modes(model, deviations);
      List<Complex_F64> rest = modes(model + "neutral: 1", deviations);

      assertThat(ModelFile.parse(model + "neutral: 1").compile().reduction().conserved())
          .isEqualTo(conserved);
      assertThat(rest).hasSize(3);
      IntStream.range(0, 3)
          .forEach(k -> assertThat(rest.get(k).real).isCloseTo(all.get(k + 1).real, within(1e-9)));
    }
  }

  private static List<Complex_F64> modes(String model, double[] deviations) {
    List<DMatrixRMaj> pencil =
        ModelFile.parse(model).compile().matrices(new double[0], 1, deviations);
    return IrreducibleBlocks.eigenvalues(Matrices.quotient(pencil.get(0), pencil.get(1)));
  }

  @Test
  void aSumThatAVaryingVolumeChangesIsNotConserved() {
    assertThatThrownBy(
            () ->
                assess(
                    "uncertain: {v: {nominal: 2, percent: 20, varying: true}}\n"
                        + "neutral: 1\n"
                        + "E: [v 0; 0 1]\n"
                        + "A: [-v 2; v -2]",
                    Criteria.QUADRATIC))
        .hasMessageContaining("may not be conserved");
  }

  /**
   * Like a distillation column: two levels integrate a chain of like lags, which feeds a diffusion,
   * and the linearization has left noise where the levels act on that.
   */
  @Test
  void twoExactZerosAreFoundInASystemThatIsAllButTriangular() {
    int n = 41;
    Random random = new Random(1);
    DMatrixRMaj a = new DMatrixRMaj(2 * n, 2 * n);
    for (int i = 0; i < n; i++) {
      a.set(i, i, -12.05);
      a.set(i, n + i, 1e-16 * random.nextGaussian());
      a.set(n + i, n + i, i == 0 || i == n - 1 ? 0 : -16);
      if (i + 1 < n) {
        a.set(i, i + 1, 6);
        a.set(i + 1, i, 6);
        a.set(i, n + i + 1, i + 2 < n ? 0.5 : 0);
        a.set(n + i, n + i + 1, i + 2 < n ? 16 : 0);
      }
    }
    Model model =
        ModelFile.parse(
                "neutral: 2\nsubsystems: [82]\nA: " + Arrays.deepToString(Matrices.toRows(a)))
            .compile();

    assertThat(model.reduction().removed()).containsExactlyInAnyOrder("x42", "x82");
    assertThat(Assessor.of(model).verdict()).isEqualTo(Stability.STABLE);
  }

  @Test
  void settingAModeAsideRoundsNothing() {
    Subject reduced =
        Subjects.of(
            ModelFile.parse("neutral: 1\nsubsystems: [2]\nA: [-1 1; 1e17 -1e17]")
                .compile()
                .system());

    assertThat(reduced.a().get(0).exact(0, 0).normalized())
        .isEqualTo(Dyadic.difference(-1e17, 1).normalized());
  }

  /** Each has values within its ranges at which the mode that is nominally at rest grows. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "uncertain: {k: {nominal: 1, min: 0.5, max: 1e6}}\nA: [[-k + 0.5*(k - 1)/k, k], [1, -1]]",
        "uncertain: {k: {nominal: 1e4, min: 5e3, max: 5e4}, g: {nominal: 0, min: -1, max: 1}}\n"
            + "A: [[-k + g, k], [k, -k]]",
        "gains: {k: {value: 1, min: 1, max: 1e6}, g: {value: 0, min: -1, max: 1}}\n"
            + "A: [[-k + g, k], [k, -k]]",
        "coupling: {name: c, nominal: 1}\nA: [[-1 - 1e6*c^2 + c - 1, 1 + 1e6*c^2], [1, -1]]"
      })
  void aStrongTermHidesNoWeakOneThatMovesTheMode(String model) {
    assertThatThrownBy(() -> assess(model + "\nneutral: 1", Criteria.QUADRATIC))
        .hasMessageContaining("change both their right and their left");
  }

  @Test
  void aDoubleModeIsTakenHoweverRoundingSplitsIt() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      String model =
          "neutral: 2\nstates: [x, x', y, y']\nequations: [%1$s*x'' = y - x + %2$s*(y' - x'), y'' = x - y + %2$s*(x' - y')]"
              .formatted((1 + random.nextInt(40)) / 10.0, (1 + random.nextInt(20)) / 20.0);
      Model compiled = ModelFile.parse(model).compile();

      assertThat(Assessor.of(compiled).verdict()).as(model).isEqualTo(Stability.STABLE);
      assertThat(SetAside.of(compiled).orElseThrow().doublingTime()).as(model).isNaN();
    }
  }
}
