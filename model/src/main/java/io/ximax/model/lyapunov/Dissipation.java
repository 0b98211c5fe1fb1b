package io.ximax.model.lyapunov;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.sparse.SparseCholesky;
import io.ximax.sparse.Squares;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Finds where −(X Eᵀ + E Xᵀ) is positive definite, for polynomials X = A W and E. One thread's. */
public final class Dissipation {
  private static final double TOLERANCE = 1e-12;
  private static final double LEAST_SHIFT = 1e-14;
  private static final double SHIFT_GROWTH = 1.15;

  private final MatrixPolynomial polynomial;
  private final Positivity positivity;

  /** Whether a value of the polynomial is positive definite, once its diagonal is raised. */
  private interface Positivity {
    boolean holds(DMatrixRMaj matrix, double shift);
  }

  private Dissipation(MatrixPolynomial polynomial, Positivity positivity) {
    this.polynomial = polynomial;
    this.positivity = positivity;
  }

  /** The same for any symmetric polynomial, which is factored as a sparse one. */
  public static Dissipation of(Blocks symmetric) {
    SparseCholesky cholesky = workspace(symmetric.layout());
    return new Dissipation(
        symmetric.packed(), (matrix, shift) -> cholesky.factor(matrix.data, 0, shift));
  }

  /** For the packed values of symmetric matrices of a layout. */
  public static SparseCholesky workspace(BlockLayout layout) {
    return new SparseCholesky(
        Elimination.of(layout.graph(), layout.sizes()),
        layout.owners(),
        entries ->
            layout.forEachEntry(
                (place, row, column) -> entries.add(row <= column ? row : -1, column)));
  }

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
    int n = polynomial.coefficient(0).numRows;
    double[][] rows = new double[n][n];
    positivity =
        (matrix, shift) -> {
          for (int i = 0; i < n; i++) {
            System.arraycopy(matrix.data, i * n + i, rows[i], i, n - i);
            rows[i][i] += shift;
          }
          return Squares.factor(rows);
        };
  }

  /** Of some values of ξ, about the one with the least eigenvalue. It is the first if all hold. */
  public double weakest(double[] points) {
    double weakest = points[0];
    double shift = LEAST_SHIFT;
    for (double xi : points) {
      DMatrixRMaj value = polynomial.at(xi);
      while (shift < Double.MAX_VALUE && !positivity.holds(value, shift)) {
        weakest = xi;
        shift *= SHIFT_GROWTH;
      }
    }
    return weakest;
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

  private boolean isPositive(DMatrixRMaj matrix) {
    return positivity.holds(matrix, 0);
  }
}
