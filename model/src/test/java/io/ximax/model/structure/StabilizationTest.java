package io.ximax.model.structure;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Stability;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Gains that make a whole system stable, and the subsystems that are found at them. */
class StabilizationTest {
  private static String written(DMatrixRMaj matrix) {
    return Arrays.deepToString(Matrices.toRows(matrix));
  }

  /** A plant that some output feedback is known to stabilize, in units from 1e-3 to 1e3. */
  private static String plant(Random random, boolean discrete) {
    int n = 3 + random.nextInt(6);
    DMatrixRMaj loop = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
    TimeBase time = new TimeBase(discrete ? 1 : 0, 0);
    double extent = time.extent(time.modes(loop).get(0));
    loop =
        discrete
            ? Matrices.scaled(0.8 / extent, loop)
            : Matrices.plus(loop, -extent - 0.2, Matrices.identity(n));
    DMatrixRMaj b = RandomMatrices_DDRM.rectangleGaussian(n, 2, 0, 1, random);
    DMatrixRMaj c = RandomMatrices_DDRM.rectangleGaussian(2, n, 0, 1, random);
    DMatrixRMaj a =
        Matrices.plus(
            loop,
            -1,
            Matrices.times(b, RandomMatrices_DDRM.rectangleGaussian(2, 2, 0, 0.5, random), c));
    double[] units = random.doubles(n, -3, 3).map(power -> Math.pow(10, power)).toArray();
    CommonOps_DDRM.divideRows(units, b);
    CommonOps_DDRM.multCols(c, units);
    CommonOps_DDRM.multCols(b, new double[] {1e-2, 1e3});
    return "%sA: %s\nB: %s\nC: %s\nK: {pattern: full, limit: 1e6}\n"
        .formatted(
            discrete ? "dt: 1\n" : "",
            written(Balancing.similar(a, units)),
            written(b),
            written(c));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stabilizesInAnyUnitsUnderAWideLimitAndFindsStableSubsystemsThere(boolean discrete) {
    Random random = new Random(1);
    for (int trial = 0; trial < 25; trial++) {
      String text = plant(random, discrete);
      Model model = ModelFile.parse(text).compile();
      double[] gains = Stabilization.ofWhole(model).orElseThrow();

      assertThat(Assessor.of(model, gains).verdict()).isEqualTo(Stability.STABLE);
      assertThat(Assessor.of(model, gains).baselineFunctions()).isPresent();
      assertThat(
              Stabilization.ofWhole(
                  ModelFile.parse(
                          text + "subsystems: [%s]".formatted(model.partition().stateCount()))
                      .compile()))
          .hasValue(gains);
    }
  }

  @Test
  void aModeThatNoGainReachesIsGivenUp() {
    assertThat(
            Stabilization.ofWhole(
                ModelFile.parse("A: [1 0; 0 1]\nB: [0; 1]\nK: {pattern: full, limit: 10}")
                    .compile()))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"pattern: full|1", "pattern: [1 1]|1", "pattern: decentralized|2"})
  void aDecentralizedPatternKeepsTheSubsystemsThatDefineIt(String pattern, int count) {
    ModelFile file = ModelFile.parse("A: [0 1; 0 0]\nB: [0; 1]\nK:\n  limit: 10\n  " + pattern);

    assertThat(file.compile().partition().count()).isEqualTo(count);
    assertThat(file.compile(Map.of("K_1_2", -3.0)).partition().count()).isEqualTo(count);
  }
}
