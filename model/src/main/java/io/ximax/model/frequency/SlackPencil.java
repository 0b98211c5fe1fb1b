package io.ximax.model.frequency;

import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.ComplexSchur;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The pencil of K = [Θ, N*; N, 0] between the two ends of a band. It is singular where the scalings
 * begin to fail. Where they never do, the geometric mean of its ends gives one Y with Θ + He(Y N) ≺
 * 0 at both. docs/frequency.md has the steps.
 */
final class SlackPencil {
  /** An eigenvalue this near the negative axis, by its angle, counts as on it. */
  private static final double REAL = 1e-6;

  private final int order;
  private final ComplexMatrix first;
  private final ComplexSchur quotient;

  /**
   * Takes Θ and N at each end.
   *
   * @throws ArithmeticException if rounding defeats it
   */
  SlackPencil(List<ComplexMatrix> supplies, List<ComplexMatrix> modes) {
    order = supplies.get(0).rows();
    first = bordered(supplies.get(0), modes.get(0));
    quotient =
        ComplexSchur.of(
            ComplexFactors.inverse(first).times(bordered(supplies.get(1), modes.get(1))));
  }

  private static ComplexMatrix bordered(ComplexMatrix supply, ComplexMatrix mode) {
    return supply
        .beside(mode.adjoint())
        .above(mode.beside(ComplexMatrix.zero(mode.rows(), mode.rows())));
  }

  /** The middle of each stretch on which scalings that hold at the ends fail, as a share. */
  double[] failures() {
    double[] crossings =
        quotient.eigenvalues().stream()
            .filter(value -> Math.abs(value.getImaginary()) < -REAL * value.getReal())
            .mapToDouble(value -> 1 / (1 - value.getReal()))
            .sorted()
            .toArray();
    return IntStream.range(0, (crossings.length + 1) / 2)
        .mapToDouble(
            k -> (crossings[2 * k] + crossings[Math.min(2 * k + 1, crossings.length - 1)]) / 2)
        .toArray();
  }

  /**
   * Y, where there are no failures.
   *
   * @throws ArithmeticException if rounding defeats it
   */
  ComplexMatrix slack() {
    ComplexSchur root = quotient.root();
    ComplexMatrix r = root.t();
    ComplexMatrix metric =
        ComplexFactors.cholesky(
            root.solveLyapunov(r.adjoint().times(r).shifted(1)).plusAdjoint(0.5));
    if (metric == null) {
      throw new ArithmeticException("the root of the pencil is too near the imaginary axis");
    }
    ComplexMatrix inverse = ComplexFactors.inverse(metric);
    ComplexMatrix basis = inverse.adjoint().times(root.q());
    ComplexMatrix mean = basis.times(first).times(root.q().adjoint()).times(r.times(inverse));
    ComplexMatrix negative = negativeSpace(mean.plusAdjoint(0.5)).times(basis);
    return ComplexFactors.inverse(negative.columns(0, order))
        .times(negative.columns(order, negative.columns()));
  }

  /** The adjoints of the eigenvectors with negative eigenvalues, as rows. */
  private ComplexMatrix negativeSpace(ComplexMatrix hermitian) {
    ComplexSchur form = ComplexSchur.of(hermitian);
    List<Complex> values = form.eigenvalues();
    int[] chosen =
        IntStream.range(0, values.size()).filter(k -> values.get(k).getReal() < 0).toArray();
    if (chosen.length != order) {
      throw new ArithmeticException("the mean of the pencil has the wrong inertia");
    }
    return new ComplexMatrix(
        Arrays.stream(chosen).mapToObj(k -> form.q().re()[k]).toArray(double[][]::new),
        Arrays.stream(chosen).mapToObj(k -> form.q().im()[k]).toArray(double[][]::new));
  }
}
