package io.ximax.model.inequality;

import io.ximax.climb.Bisection;
import io.ximax.graph.BlockLayout;
import io.ximax.lmi.AffineMatrix;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.Dissipation;
import io.ximax.sparse.SparseCholesky;
import io.ximax.work.Once;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Evaluates matrices that were written by one formula. One thread's. */
final class MatrixValues {
  /** Up to this order, eigenvalues are found as those of a dense matrix. */
  private static final int DENSE = 60;

  /** Beyond that, the least is known to a few percent, from this size up to its inverse. */
  private static final double SMALLEST = 1e-12;

  private static final double LOG_ACCURACY = 0.03;

  private final BlockLayout layout;
  private final Supplier<SparseCholesky> cholesky;

  MatrixValues(AffineMatrix like) {
    layout = like.nodes().with(Objects.requireNonNull(like.pattern(Double.POSITIVE_INFINITY)));
    cholesky = new Once<>(() -> Dissipation.workspace(layout));
  }

  double leastEigenvalue(AffineMatrix matrix, List<DMatrixRMaj> values) {
    double[] entries = matrix.valueIn(layout, values);
    if (layout.order() <= DENSE) {
      return Matrices.leastEigenvalue(Blocks.of(layout, entries).toDense().coefficient(0));
    }
    double sign = cholesky.get().factor(entries, 0, 0) ? 1 : -1;
    return sign
        * StrictMath.exp(
            new Bisection(StrictMath.log(SMALLEST), -StrictMath.log(SMALLEST))
                .narrowed(
                    log ->
                        cholesky.get().factor(entries, 0, -sign * StrictMath.exp(log))
                            == (sign > 0),
                    0,
                    LOG_ACCURACY)
                .failing());
  }

  /**
   * Solves equations with a matrix, until the next call.
   *
   * @throws ArithmeticException if it is not positive definite
   */
  UnaryOperator<double[]> solver(AffineMatrix matrix, List<DMatrixRMaj> values) {
    if (!cholesky.get().factor(matrix.valueIn(layout, values), 0, 0)) {
      throw new ArithmeticException("the inequality does not hold");
    }
    return cholesky.get()::solve;
  }
}
