package io.ximax.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexAlgebraTest {
  private static ComplexMatrix random(int rows, int columns, long seed) {
    Random random = new Random(seed);
    ComplexMatrix matrix = ComplexMatrix.zero(rows, columns);
    Stream.concat(Arrays.stream(matrix.re()), Arrays.stream(matrix.im()))
        .forEach(row -> Arrays.setAll(row, j -> random.nextGaussian()));
    return matrix;
  }

  private static void assertNear(ComplexMatrix actual, ComplexMatrix expected) {
    assertThat(actual.plus(-1, expected).norm()).isLessThan(1e-11 * (1 + expected.norm()));
  }

  @Test
  void aProductIsThatOfComplexNumbers() {
    ComplexMatrix row = new ComplexMatrix(new double[][] {{1, 0}}, new double[][] {{2, 1}});
    ComplexMatrix column = new ComplexMatrix(new double[][] {{3}, {5}}, new double[][] {{4}, {0}});
    assertThat(row.times(column).re()[0][0]).isEqualTo(-5);
    assertThat(row.times(column).im()[0][0]).isEqualTo(15);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40})
  void factorsGiveTheMatrixBack(int n) {
    ComplexMatrix a = random(n, n, n);
    assertNear(ComplexFactors.inverse(a).times(a), ComplexMatrix.identity(n));
    ComplexMatrix gram = a.adjoint().times(a);
    ComplexMatrix root = ComplexFactors.cholesky(gram);
    assertNear(root.adjoint().times(root), gram);
    assertThat(ComplexFactors.cholesky(gram.shifted(-gram.trace() / n - 1e-9))).isNull();
  }

  @Test
  void aSingularMatrixHasNoInverse() {
    assertThatThrownBy(() -> ComplexFactors.inverse(ComplexMatrix.zero(2, 2)))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void onlyTheLeadingRowsCountInTheInnerProduct() {
    ComplexMatrix top = ComplexFactors.orthonormalized(random(9, 5, 1), 6, 3).rows(0, 6);
    assertNear(
        top.columns(0, 3).adjoint().times(top),
        ComplexMatrix.identity(3).beside(ComplexMatrix.zero(3, 2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40})
  void theSchurFormGivesRootsAndLyapunovSolutions(int n) {
    ComplexMatrix a = random(n, n, n);
    ComplexSchur form = ComplexSchur.of(a);
    assertNear(form.q().adjoint().times(form.t()).times(form.q()), a);
    assertNear(form.q().adjoint().times(form.q()), ComplexMatrix.identity(n));
    IntStream.range(0, n).forEach(i -> assertThat(form.t().block(i, i + 1, 0, i).norm()).isZero());
    ComplexSchur root = form.root();
    assertNear(root.t().times(root.t()), form.t());
    assertThat(root.eigenvalues()).allMatch(value -> value.getReal() > 0);
    ComplexMatrix x = root.solveLyapunov(a);
    assertNear(root.t().adjoint().times(x).plus(1, x.times(root.t())), a);
  }

  @Test
  void aCyclicShiftConvergesAlthoughTheUsualShiftStalls() {
    ComplexMatrix cycle = ComplexMatrix.zero(5, 5);
    IntStream.range(0, 5).forEach(k -> cycle.re()[(k + 1) % 5][k] = 1);
    assertThat(ComplexSchur.of(cycle).eigenvalues())
        .allSatisfy(value -> assertThat(value.pow(5).getReal()).isCloseTo(1, within(1e-12)));
  }
}
