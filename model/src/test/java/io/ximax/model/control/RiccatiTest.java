package io.ximax.model.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

/** The Riccati solver on random and on degenerate plants. */
class RiccatiTest {
  private static final DMatrixRMaj ONE = Matrices.identity(1);

  @Test
  void randomPlantsAreStabilizedWithASmallResidual() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      int n = 1 + random.nextInt(8);
      int inputs = 1 + random.nextInt(3);
      DMatrixRMaj a = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
      DMatrixRMaj b = RandomMatrices_DDRM.rectangleGaussian(n, inputs, 0, 1, random);
      DMatrixRMaj q =
          Matrices.gram(
              RandomMatrices_DDRM.rectangleGaussian(
                  1 + random.nextInt(n), n, 0, Math.pow(10, random.nextInt(5) - 2), random));
      DMatrixRMaj r = RandomMatrices_DDRM.symmetricPosDef(inputs, random);

      Riccati solution = Riccati.solve(a, b, q, r);

      DMatrixRMaj loop = Matrices.plus(a, -1, Matrices.times(b, solution.gain()));
      DMatrixRMaj cost = Matrices.plus(q, 1, Matrices.congruence(r, solution.gain()));
      assertThat(Schur.of(loop).abscissa()).isNegative().isEqualTo(-solution.decayRate());
      assertThat(
              Matrices.frobenius(Matrices.plus(Matrices.dissipation(loop, solution.x()), -1, cost)))
          .isLessThan(1e-8 * Matrices.frobenius(cost));
    }
  }

  @Test
  void doubleIntegratorHasItsTextbookGainUnderWeightsSymmetricUpToRounding() {
    DMatrixRMaj a = new DMatrixRMaj(2, 2, true, 0, 1, 0, 0);
    DMatrixRMaj b = new DMatrixRMaj(2, 1, true, 0, 1);

    assertThat(
            Riccati.solve(a, b, new DMatrixRMaj(2, 2, true, 1, 3e-15, -1e-15, 1), ONE).gain().data)
        .containsExactly(new double[] {1, Math.sqrt(3)}, within(1e-12));
    assertThatThrownBy(() -> Riccati.solve(a, b, new DMatrixRMaj(2, 2, true, 1, 0.1, 0, 1), ONE))
        .hasMessage("Q must be symmetric");
    assertThatThrownBy(() -> Riccati.solve(a, b, Matrices.identity(2), new DMatrixRMaj(1, 1)))
        .hasMessage("R must be positive definite");
  }

  @Test
  void unstabilizablePlantIsNamedInAnyCoordinates() {
    Random random = new Random(2);
    DMatrixRMaj a = new DMatrixRMaj(3, 3, true, 0.5, 2, 0, -2, 0.5, 0, 1, 1, -1);
    DMatrixRMaj b = new DMatrixRMaj(3, 1, true, 0, 0, 1);
    for (int trial = 0; trial < 50; trial++) {
      DMatrixRMaj turn =
          trial == 0 ? Matrices.identity(3) : RandomMatrices_DDRM.orthogonal(3, 3, random);

      assertThatThrownBy(
              () ->
                  Riccati.solve(
                      Matrices.times(turn, a, Matrices.transpose(turn)),
                      Matrices.times(turn, b),
                      Matrices.identity(3),
                      ONE))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("not stabilizable", "0.5 +/- 2i");
    }
  }

  @Test
  void unweightedUndampedModeIsNamed() {
    assertThatThrownBy(
            () ->
                Riccati.solve(
                    new DMatrixRMaj(2, 2, true, 0, 1, -4, 0),
                    new DMatrixRMaj(2, 1, true, 0, 1),
                    new DMatrixRMaj(2, 2),
                    ONE))
        .hasMessageContaining("Q does not weigh the undamped mode");
  }
}
