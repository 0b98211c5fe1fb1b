package io.ximax.model.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Solves PᵀH + HP = −G for one P and any number of G, by the method of Bartels and Stewart (1972),
 * and checks every solution.
 */
public final class Lyapunov {
  private static final double ACCEPTED_RESIDUAL = 1e-11;

  private final double[][] p;
  private final Schur schur;
  private final double[] scales;

  public Lyapunov(DMatrixRMaj p) {
    this.p = Matrices.toRows(p);
    schur = Schur.of(p);
    scales = schur.scales();
  }

  public Schur schur() {
    return schur;
  }

  /**
   * Returns H, after one step of iterative refinement where the residual is above rounding level.
   *
   * @throws ArithmeticException if the equation is singular or the residual stays large
   */
  public DMatrixRMaj solve(DMatrixRMaj g) {
    DMatrixRMaj h = schur.solveLyapunov(g);
    DMatrixRMaj residual = residual(h, g);
    if (relativeSize(residual, h, g) > 4 * Matrices.EPSILON * Math.sqrt(p.length)
        || !(Matrices.frobenius(residual) <= 1e-12 * Matrices.frobenius(g))) {
      CommonOps_DDRM.addEquals(h, schur.solveLyapunov(residual));
      residual = residual(h, g);
    }
    // The second test catches a singular equation, whose huge H would pass the first.
    if (!(relativeSize(residual, h, g) <= ACCEPTED_RESIDUAL
        && balancedSize(residual) <= 0.01 * balancedSize(g))) {
      throw new ArithmeticException("a Lyapunov equation is too ill-conditioned to solve");
    }
    return h;
  }

  /** Returns PᵀH + HP + G. */
  public DMatrixRMaj residual(DMatrixRMaj h, DMatrixRMaj g) {
    int n = p.length;
    double[][] product = Rows.times(Matrices.toRows(h), p);
    DMatrixRMaj residual = g.copy();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        residual.data[i * n + j] += product[i][j] + product[j][i];
      }
    }
    return residual;
  }

  private double relativeSize(DMatrixRMaj residual, DMatrixRMaj h, DMatrixRMaj g) {
    double terms = 2 * schur.size() * balancedSize(h) + balancedSize(g);
    return balancedSize(residual) / Math.max(terms, Double.MIN_NORMAL);
  }

  private double balancedSize(DMatrixRMaj symmetric) {
    int n = p.length;
    double largest = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        largest = Math.max(largest, Math.abs(symmetric.data[i * n + j]) * scales[i] * scales[j]);
      }
    }
    return largest;
  }
}
