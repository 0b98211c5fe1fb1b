package io.ximax.model.frequency;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalingLmiTest {
  /** The loop z = M w, closed by real numbers from −1 to 1. */
  private static ScalingLmi.Sample sample(double share, ComplexMatrix m) {
    int n = m.rows();
    ComplexMatrix basis =
        ComplexFactors.orthonormalized(m.shifted(1).above(m.shifted(-1)), 2 * n, n);
    return new ScalingLmi.Sample(share, new Signals.Rows(basis.rows(0, n), basis.rows(n, 2 * n)));
  }

  private static ComplexMatrix scalar(double re, double im) {
    return new ComplexMatrix(new double[][] {{re}}, new double[][] {{im}});
  }

  private static boolean holds(int[] sizes, ScalingLmi.Sample... samples) {
    ScalingLmi.Solution found = new ScalingLmi(Shape.free(sizes), List.of(samples)).solve();
    for (int k = 0; found.holds() && k < samples.length; k++) {
      ComplexMatrix first = found.scalings().get(0);
      ComplexMatrix last = found.scalings().get(found.scalings().size() - 1);
      ComplexMatrix x = first.plus(samples[k].share(), last.plus(-1, first));
      assertThat(ComplexFactors.cholesky(x.plusAdjoint(1))).isNotNull();
      assertThat(ComplexFactors.cholesky(samples[k].rows().supply(x).times(-1))).isNotNull();
    }
    return found.holds();
  }

  @Test
  void aRealParameterFailsOnlyAtARealGainFromOneUp() {
    assertThat(holds(new int[] {1}, sample(0, scalar(0.999, 0)))).isTrue();
    assertThat(holds(new int[] {1}, sample(0, scalar(1.001, 0)))).isFalse();
    assertThat(holds(new int[] {1}, sample(0, scalar(5, 0.01)))).isTrue();
  }

  @Test
  void aScalingIsAffineAlongItsBand() {
    ScalingLmi.Sample above = sample(0, scalar(5, 1));
    assertThat(holds(new int[] {1}, above, sample(1, scalar(5, -1)))).isTrue();
    assertThat(holds(new int[] {1}, above, sample(0.5, scalar(5, -1)), sample(1, scalar(5, 1))))
        .isFalse();
  }

  /** For a real u vᵀ, μ is Σ|u_i v_i| with a parameter each, and |Σ u_i v_i| with one for all. */
  @ParameterizedTest
  @ValueSource(doubles = {0.9999, 1.0001})
  void theBoundIsTightForRankOne(double size) {
    ComplexMatrix product =
        ComplexMatrix.of(new DMatrixRMaj(new double[] {1, 2, -3}))
            .times(ComplexMatrix.of(new DMatrixRMaj(new double[][] {{2, 1, 1}})));
    assertThat(holds(new int[] {1, 1, 1}, sample(0, product.times(size / 7)))).isEqualTo(size < 1);
    assertThat(holds(new int[] {3}, sample(0, product.times(size)))).isEqualTo(size < 1);
  }
}
