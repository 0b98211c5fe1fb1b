package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Routh's test of a system, against its eigenvalues. */
class RouthTest {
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

      assertThat(Verifier.isStable(subject, IntStream.range(0, n).toArray(), 0, subject.boundary()))
          .isEqualTo(expected);
    }
    assertThat(stable).isBetween(100, 400);
  }
}
