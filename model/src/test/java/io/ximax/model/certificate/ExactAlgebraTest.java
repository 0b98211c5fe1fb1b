package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.Dyadic;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast exact routines against plain ones. */
class ExactAlgebraTest {
  private static ExactMatrix spread(int n, int bits, Random random) {
    double[][] rows = new double[n][n];
    for (double[] row : rows) {
      Arrays.setAll(
          row,
          j ->
              random.nextInt(9) == 0
                  ? 0
                  : Math.scalb(random.nextGaussian(), random.nextInt(bits) - bits / 2));
    }
    return ExactMatrix.of(rows);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 900})
  void productByLimbsIsThePlainProduct(int bits) {
    Random random = new Random(bits);
    int n = 24;
    ExactMatrix left = spread(n, bits, random);
    ExactMatrix right = spread(n, bits, random).times(spread(n, bits, random));

    ExactMatrix difference = left.times(right).plus(Dyadic.ONE.negated(), left.timesPlainly(right));

    assertThat(IntStream.range(0, n * n)).allMatch(k -> difference.get(k / n, k % n).signum() == 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void routhTableAgreesWithTheEigenvalues(double period) {
    Random random = new Random(1);
    TimeBase time = new TimeBase(period, 0);
    int stable = 0;
    for (int trial = 0; trial < 500; trial++) {
      int n = 1 + random.nextInt(7);
      DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1 / Math.sqrt(n), random);
      p = Matrices.plus(p, 0.7 * (period - 1), Matrices.identity(n));
      DMatrixRMaj e = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
      Subject subject =
          new Subject(
              "",
              List.of(),
              Map.of(),
              List.of(CompressedMatrix.of(Matrices.toRows(e))),
              List.of(CompressedMatrix.of(Matrices.toRows(Matrices.times(e, p)))),
              0,
              period,
              1,
              null);
      boolean expected = time.rateOf(time.modes(p).get(0)) > 0;
      stable += expected ? 1 : 0;

      assertThat(Hurwitz.isStable(subject, IntStream.range(0, n).toArray(), 0, subject.boundary()))
          .isEqualTo(expected);
    }
    assertThat(stable).isBetween(100, 400);
  }
}
