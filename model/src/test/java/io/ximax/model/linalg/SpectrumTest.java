package io.ximax.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned eigenvalue kernel against EJML. */
class SpectrumTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-140, 1, 1e140})
  void extremesMatchEjmlOnClusteredSpectraAtAnyScale(double scale) {
    Random random = new Random(1);
    Spectrum spectrum = new Spectrum(15);
    for (int trial = 0; trial < 3000; trial++) {
      int n = 1 + random.nextInt(15);
      double jitter = Math.pow(10, -random.nextInt(18));
      double[] values = new double[n];
      Arrays.setAll(values, k -> scale * (random.nextInt(3) - 1 + jitter * random.nextGaussian()));
      DMatrixRMaj matrix =
          Matrices.congruence(
              CommonOps_DDRM.diag(values), RandomMatrices_DDRM.orthogonal(n, n, random));
      values = Matrices.eigenvalues(matrix);
      double tolerance = 2e-14 * n * Math.max(-values[0], values[n - 1]);

      spectrum.load(matrix.data, n);

      assertThat(spectrum.least()).isCloseTo(values[0], within(tolerance));
      assertThat(spectrum.greatest()).isCloseTo(values[n - 1], within(tolerance));
    }
  }

  @Test
  void normMatchesEjmlOnSparseRectangles() {
    Random random = new Random(2);
    for (int trial = 0; trial < 2000; trial++) {
      DMatrixRMaj matrix = new DMatrixRMaj(1 + random.nextInt(14), 1 + random.nextInt(14));
      Arrays.setAll(matrix.data, k -> random.nextInt(3) == 0 ? random.nextGaussian() : 0);

      assertThat(Matrices.norm(matrix))
          .isCloseTo(SingularOps_DDRM.singularValues(matrix)[0], within(1e-13));
    }
  }

  @Test
  void notANumberIsNeverTakenForDefinite() {
    DMatrixRMaj matrix = CommonOps_DDRM.diag(1, Double.NaN, 1);

    assertThat(Matrices.leastEigenvalue(matrix)).isNaN();
    assertThat(Matrices.cholesky(matrix)).isNull();
  }
}
