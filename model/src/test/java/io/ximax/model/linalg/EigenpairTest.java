package io.ximax.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Eigenvectors by inverse iteration, and the digits that eigenvalues are known to. */
class EigenpairTest {
  @Test
  void theShiftOfAnEigenvalueAgreesWithADifference() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      double[] units = random.doubles(5, -4, 4).map(power -> Math.pow(10, power)).toArray();
      DMatrixRMaj a =
          Balancing.similar(RandomMatrices_DDRM.rectangleGaussian(5, 5, 0, 1, random), units);
      DMatrixRMaj change =
          Balancing.similar(RandomMatrices_DDRM.rectangleGaussian(5, 5, 0, 1, random), units);
      Complex_F64 value = IrreducibleBlocks.eigenvalues(a).get(0);
      Eigenpair pair = Eigenpair.of(a, value);
      Complex_F64 expected = value.plus(pair.shiftBy(Matrices.scaled(1e-7, change)));

      assertThat(IrreducibleBlocks.eigenvalues(Matrices.plus(a, 1e-7, change)))
          .anyMatch(moved -> moved.minus(expected).getMagnitude() < 1e-10);
      assertThat(pair.greatestShiftBy(change))
          .isGreaterThanOrEqualTo(pair.shiftBy(change).getMagnitude());
    }
  }

  /** The companion matrix of (s + 1)ⁿ has whole entries, so its eigenvalues are −1 exactly. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 8, 12})
  void noDigitOfAMultipleEigenvalueIsWrong(int order) {
    DMatrixRMaj a = new DMatrixRMaj(order, order);
    for (int k = 0; k < order; k++) {
      a.set(0, k, (double) -CombinatoricsUtils.binomialCoefficient(order, k + 1));
      if (k > 0) {
        a.set(k, k - 1, 1);
      }
    }

    assertThat(KnownDigits.of(a, IrreducibleBlocks.eigenvalues(a)))
        .allSatisfy(
            value -> assertThat(new double[] {value.real, value.imaginary}).containsExactly(-1, 0));
  }

  @Test
  void aWellConditionedEigenvalueKeepsItsDigits() {
    DMatrixRMaj a = new DMatrixRMaj(new double[][] {{0, 1e8}, {2e-8, 0}});

    assertThat(KnownDigits.of(a, IrreducibleBlocks.eigenvalues(a)).get(0).real)
        .isCloseTo(Math.sqrt(2), within(1e-13));
  }
}
