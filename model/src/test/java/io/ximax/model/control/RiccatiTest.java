package io.ximax.model.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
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
  void plantsInSiUnitsHaveTheirGains() {
    DMatrixRMaj second = new DMatrixRMaj(2, 2, true, 0, 1, -1e10, -1.4e5);
    DMatrixRMaj third = new DMatrixRMaj(3, 3, true, 0, 1, 0, 0, 0, 1, -1e12, -2e8, -2e4);

    assertThat(
            Riccati.solve(second, new DMatrixRMaj(2, 1, true, 0, 1e10), Matrices.identity(2), ONE)
                .gain()
                .data)
        .containsExactly(new double[] {0.41421356, 0.999986}, within(1e-8));
    assertThat(
            Riccati.solve(third, new DMatrixRMaj(3, 1, true, 0, 0, 1e12), Matrices.identity(3), ONE)
                .gain()
                .data)
        .containsExactly(new double[] {0.41421356, 1.95643669, 1}, within(5e-8));
  }

  @Test
  void gainDoesNotDependOnTheUnitsOfTheStatesOrOfTime() {
    Random random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      int n = 1 + random.nextInt(5);
      DMatrixRMaj a = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
      DMatrixRMaj b = RandomMatrices_DDRM.rectangleGaussian(n, 2, 0, 1, random);
      double[] units = random.doubles(n).map(x -> Math.pow(10, 12 * x - 6)).toArray();
      DMatrixRMaj forth = CommonOps_DDRM.diag(units);
      DMatrixRMaj back = CommonOps_DDRM.diag(Arrays.stream(units).map(unit -> 1 / unit).toArray());
      DMatrixRMaj faster = Matrices.scaled(Math.pow(10, random.nextInt(13) - 6), back);
      DMatrixRMaj plain = Riccati.solve(a, b, Matrices.identity(n), Matrices.identity(2)).gain();

      DMatrixRMaj scaled =
          Riccati.solve(
                  Matrices.times(faster, a, forth),
                  Matrices.times(faster, b),
                  Matrices.gram(forth),
                  Matrices.identity(2))
              .gain();

      assertThat(Matrices.times(scaled, back).data)
          .containsExactly(plain.data, within(1e-8 * Matrices.frobenius(plain)));
    }
  }

  @Test
  void stateThatIsNeitherWeighedNorFeltGetsNoGain() {
    DMatrixRMaj a = new DMatrixRMaj(3, 3, true, 1, 0, 0, 1, -2, 0.3, 0.5, 0.7, -3);

    assertThat(
            Riccati.solve(
                    a, new DMatrixRMaj(3, 1, true, 1, 0.3, 0.1), CommonOps_DDRM.diag(3, 0, 0), ONE)
                .gain()
                .data)
        .containsExactly(new double[] {3, 0, 0}, within(1e-12));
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
