package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** Finds where −(X Eᵀ + E Xᵀ) is positive definite, for polynomials X = A W and E. One thread's. */
public final class Dissipation {
  private static final double TOLERANCE = 1e-12;

  private final MatrixPolynomial polynomial;
  private final CholeskyDecomposition_F64<DMatrixRMaj> cholesky;

  /**
   * An E of null is the identity. The guard takes off the diagonal what rounding could add where
   * terms cancel, as they do near a singular E. Only what is then checked exactly may go without.
   */
  public Dissipation(MatrixPolynomial x, @Nullable MatrixPolynomial e, boolean guarded) {
    MatrixPolynomial right = e == null ? null : e.map(Matrices::transpose);
    MatrixPolynomial plain =
        (right == null ? x : x.times(right))
            .map(c -> Matrices.scaled(-2, Matrices.symmetricPart(c)));
    MatrixPolynomial terms =
        right == null || !guarded ? x : x.map(Matrices::abs).times(right.map(Matrices::abs));
    polynomial =
        guarded
            ? plain.plus(
                -2,
                terms
                    .rounding()
                    .map(
                        c ->
                            CommonOps_DDRM.diag(
                                CommonOps_DDRM.sumRows(Matrices.symmetricPart(c), null).data)))
            : plain;
    cholesky = DecompositionFactory_DDRM.chol(polynomial.coefficient(0).numRows, true);
  }

  /** Whether it holds on a whole interval, as shown by Bernstein coefficients of halves so deep. */
  public boolean holdsOn(double from, double to, int depth) {
    List<DMatrixRMaj> coefficients = polynomial.bernstein(from, to);
    int last = coefficients.size() - 1;
    if (!isPositive(coefficients.get(last)) || (last > 0 && !isPositive(coefficients.get(0)))) {
      return false;
    }
    double middle = 0.5 * (from + to);
    return innerArePositive(coefficients)
        || (depth > 0 && holdsOn(from, middle, depth - 1) && holdsOn(middle, to, depth - 1));
  }

  /** The end, at most the limit, of the interval from 0 on which it holds. */
  public double reach(double limit) {
    if (!isPositive(polynomial.at(0))) {
      return 0;
    }
    double reached = 0;
    double failing = Double.POSITIVE_INFINITY;
    double width = limit;
    for (int steps = 0; steps < 20_000 && width > TOLERANCE * reached + 1e-290; steps++) {
      double to = Math.min(limit, reached + width);
      List<DMatrixRMaj> coefficients = polynomial.bernstein(reached, to);
      boolean endHolds = isPositive(coefficients.get(coefficients.size() - 1));
      failing = endHolds ? failing : to;
      if (!endHolds || !innerArePositive(coefficients)) {
        width = (to - reached) / (reached == 0 ? 8 : 2);
      } else if (to == limit) {
        return limit;
      } else {
        reached = to;
        width = Math.min(2 * width, 0.5 * (failing - reached));
      }
    }
    return reached * (1 - TOLERANCE);
  }

  private boolean innerArePositive(List<DMatrixRMaj> coefficients) {
    for (int k = 1; k < coefficients.size() - 1; k++) {
      if (!isPositive(coefficients.get(k))) {
        return false;
      }
    }
    return true;
  }

  /** Overwrites the matrix with its factor. EJML accepts NaN, which then shows in the factor. */
  private boolean isPositive(DMatrixRMaj matrix) {
    return cholesky.decompose(matrix) && Double.isFinite(CommonOps_DDRM.trace(matrix));
  }
}
