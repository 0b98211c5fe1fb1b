package io.ximax.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;

/** The Schur form and both Lyapunov solvers, by residuals and against EJML. */
class LyapunovTest {
  private static DMatrixRMaj stable(int n, Random random) {
    DMatrixRMaj p = new DMatrixRMaj(n, n);
    Arrays.setAll(p.data, k -> random.nextInt(3) == 0 ? random.nextInt(5) - 2 : 0);
    return Matrices.plus(p, -Schur.of(p).abscissa() - 0.5, Matrices.identity(n));
  }

  private static double relativeResidual(DMatrixRMaj p, DMatrixRMaj h, DMatrixRMaj g) {
    return Matrices.frobenius(Matrices.plus(Matrices.dissipation(p, h), -1, g))
        / (Matrices.frobenius(p) * Matrices.frobenius(h));
  }

  @Test
  void solvesSparseIntegerMatricesWhichAreOftenDefective() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      int n = 1 + random.nextInt(7);
      DMatrixRMaj p = stable(n, random);
      DMatrixRMaj g = RandomMatrices_DDRM.symmetricPosDef(n, random);

      assertThat(relativeResidual(p, new Lyapunov(p).solve(g), g)).isLessThan(1e-14);
      assertThat(
              relativeResidual(Matrices.transpose(p), Schur.of(p).transposed().solveLyapunov(g), g))
          .isLessThan(1e-13);
    }
  }

  @Test
  void eigenvaluesMatchEjml() {
    Random random = new Random(2);
    for (int n = 1; n <= 60; n++) {
      DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
      var reference = DecompositionFactory_DDRM.eig(n, false, false);
      assertThat(reference.decompose(p.copy())).isTrue();
      List<Complex_F64> found = Schur.of(p).eigenvalues();

      for (int k = 0; k < n; k++) {
        Complex_F64 expected = reference.getEigenvalue(k);
        assertThat(found).anyMatch(value -> value.minus(expected).getMagnitude() < 1e-9);
      }
    }
  }

  @Test
  void cyclicPermutationsConverge() {
    for (int n = 2; n <= 12; n++) {
      DMatrixRMaj p = new DMatrixRMaj(n, n);
      for (int i = 0; i < n; i++) {
        p.set(i, (i + 1) % n, 1);
      }

      assertThat(Schur.of(p).eigenvalues())
          .allMatch(value -> Math.abs(value.getMagnitude() - 1) < 1e-13);
    }
  }

  @Test
  void unitsOfTheStatesDoNotChangeTheSolution() {
    Random random = new Random(3);
    DMatrixRMaj p =
        Matrices.plus(
            RandomMatrices_DDRM.rectangleGaussian(4, 4, 0, 1, random), -4, Matrices.identity(4));
    DMatrixRMaj units = CommonOps_DDRM.diag(1e-6, 1, 1e3, 1e6);
    DMatrixRMaj back = Matrices.invertUpper(units);

    DMatrixRMaj h = new Lyapunov(Matrices.times(back, p, units)).solve(Matrices.gram(units));

    assertThat(Matrices.congruence(h, back).data)
        .containsExactly(new Lyapunov(p).solve(Matrices.identity(4)).data, within(1e-13));
  }

  @Test
  void singularEquationIsRefused() {
    Lyapunov oscillator = new Lyapunov(new DMatrixRMaj(2, 2, true, 0, 1, -1, 0));

    assertThatThrownBy(() -> oscillator.solve(Matrices.identity(2)))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void smallKernelAgreesWithTheGeneralSolver() {
    Random random = new Random(4);
    for (int trial = 0; trial < 500; trial++) {
      int n = 1 + random.nextInt(9);
      DMatrixRMaj p = stable(n, random);
      DMatrixRMaj g = RandomMatrices_DDRM.symmetricPosDef(n, random);
      DMatrixRMaj expected = new Lyapunov(p).solve(g);
      SmallLyapunov kernel = new SmallLyapunov(n);
      double[] h = new double[n * n];

      kernel.factor(p.data);
      kernel.solve(g.data, h);

      assertThat(h).containsExactly(expected.data, within(1e-9 * Matrices.frobenius(expected)));
    }
  }

  @Test
  void modalCoordinatesProveTheTrueDecayRateUnlessDefective() {
    Random random = new Random(5);
    for (int n = 1; n <= 8; n++) {
      DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, random);
      DMatrixRMaj transform = Schur.of(p).modalTransform();
      DMatrixRMaj modal = Matrices.times(transform, p, Matrices.inverse(transform));

      assertThat(Matrices.greatestEigenvalue(Matrices.symmetricPart(modal)))
          .isCloseTo(Schur.of(p).abscissa(), within(1e-10));
    }
    assertThat(Schur.of(new DMatrixRMaj(2, 2, true, -1, 1, 0, -1)).modalTransform()).isNull();
  }
}
