package io.ximax.model.linalg;

import io.ximax.sparse.Squares;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The balanced real Schur form P = D Z T Zᵀ D⁻¹, and what is solved with it. Immutable. */
public final class Schur {
  private final double[] scales;
  private final double[][] t;
  private final double[][] z;
  private final double[][] zTransposed;

  private Schur(double[] scales, double[][] t, double[][] zTransposed) {
    this.scales = scales;
    this.t = t;
    this.zTransposed = zTransposed;
    z = Squares.transposed(zTransposed);
  }

  public static Schur of(DMatrixRMaj p) {
    return of(p, Balancing::scales);
  }

  /** The same with a given way to choose the units. */
  public static Schur of(DMatrixRMaj p, Function<DMatrixRMaj, double[]> balancing) {
    if (p.numRows != p.numCols || !Matrices.isFinite(p)) {
      throw new ArithmeticException("a Schur form needs a square matrix of finite numbers");
    }
    double[] scales = balancing.apply(p);
    double[][] t = Matrices.toRows(Balancing.similar(p, scales));
    return new Schur(scales, t, QrIteration.reduce(t, /* vectors= */ true));
  }

  /** The eigenvalues of a finite matrix, for half the work of its form. */
  public static List<Complex_F64> eigenvaluesOf(DMatrixRMaj p) {
    double[] scales = Balancing.quickScales(p);
    double[][] t = Matrices.toRows(Balancing.similar(p, scales));
    return new Schur(scales, t, QrIteration.reduce(t, /* vectors= */ false)).eigenvalues();
  }

  /** The form of Pᵀ, by reversing the order of the basis. */
  public Schur transposed() {
    int n = t.length;
    double[] reciprocals = new double[n];
    double[][] flipped = new double[n][n];
    double[][] reversed = new double[n][];
    for (int i = 0; i < n; i++) {
      reciprocals[i] = 1 / scales[i];
      reversed[i] = zTransposed[n - 1 - i];
      for (int j = 0; j < n; j++) {
        flipped[i][j] = t[n - 1 - j][n - 1 - i];
      }
    }
    return new Schur(reciprocals, flipped, reversed);
  }

  /** The eigenvalues, rightmost first. */
  public List<Complex_F64> eigenvalues() {
    List<Complex_F64> values = new ArrayList<>();
    for (int k = 0; k < t.length; k += width(k)) {
      values.add(new Complex_F64(realPart(k), frequency(k)));
      if (width(k) == 2) {
        values.add(new Complex_F64(realPart(k), -frequency(k)));
      }
    }
    values.sort((a, b) -> Double.compare(b.real, a.real));
    return values;
  }

  /** The greatest real part of an eigenvalue. */
  public double abscissa() {
    double abscissa = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < t.length; k += width(k)) {
      abscissa = Math.max(abscissa, realPart(k));
    }
    return abscissa;
  }

  /** Whether every eigenvalue lies left of the imaginary axis by more than rounding. */
  public boolean isStable() {
    return abscissa() < -4 * Matrices.EPSILON * size();
  }

  /** Whether no eigenvalue lies right of the imaginary axis by more than rounding. */
  public boolean mayBeStable() {
    return abscissa() < 4 * Matrices.EPSILON * size();
  }

  /** The largest entry of T: the scale of the matrix, free of the units of its states. */
  public double size() {
    return Rows.largestMagnitude(t);
  }

  /** The diagonal of D. */
  public double[] scales() {
    return scales.clone();
  }

  private int width(int k) {
    return k + 1 < t.length && t[k + 1][k] != 0 ? 2 : 1;
  }

  private double realPart(int k) {
    return width(k) == 1 ? t[k][k] : 0.5 * (t[k][k] + t[k + 1][k + 1]);
  }

  private double frequency(int k) {
    if (width(k) == 1) {
      return 0;
    }
    double half = 0.5 * (t[k][k] - t[k + 1][k + 1]);
    return Math.sqrt(-(half * half + t[k][k + 1] * t[k + 1][k]));
  }

  /** Solves PᵀH + HP = −G for a symmetric G by Bartels and Stewart's substitution, unchecked. */
  public DMatrixRMaj solveLyapunov(DMatrixRMaj g) {
    int n = t.length;
    double[][] y = Matrices.toRows(g);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        y[i][j] *= -scales[i] * scales[j];
      }
    }
    y = Rows.times(zTransposed, Rows.times(y, z));
    substitute(y, 1);
    y = Rows.times(z, Rows.times(y, zTransposed));
    DMatrixRMaj h = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        h.data[i * n + j] = 0.5 * (y[i][j] + y[j][i]) / (scales[i] * scales[j]);
      }
    }
    return h;
  }

  /**
   * V⁻¹ for a real basis V of eigenvectors, in which P is block diagonal and normal. Its rows have
   * unit length in balanced coordinates. Null where P is defective, or close to it.
   */
  public @Nullable DMatrixRMaj modalTransform() {
    int n = t.length;
    double[][] left = new double[n][n];
    for (int i = 0; i < n; i++) {
      left[i][i] = 1;
    }
    substitute(left, -1);
    for (int k = 0; k < n; k += width(k)) {
      if (width(k) == 2) {
        // The real and imaginary part of the block's left eigenvector (t21, λ − t11).
        double[] real = new double[n];
        Rows.addMultiple(real, t[k + 1][k] / frequency(k), left[k], 0);
        Rows.addMultiple(real, (realPart(k) - t[k][k]) / frequency(k), left[k + 1], 0);
        left[k] = real;
      }
    }
    DMatrixRMaj transform = new DMatrixRMaj(Rows.times(left, zTransposed));
    for (int k = 0; k < n; k += width(k)) {
      double length = Matrices.frobenius(Matrices.block(transform, k, width(k), 0, n));
      for (int entry = k * n; entry < (k + width(k)) * n; entry++) {
        transform.data[entry] *= Math.sqrt(width(k)) / length;
      }
    }
    DMatrixRMaj inverse = Matrices.inverse(transform);
    if (inverse == null || Matrices.norm(inverse) > 300) {
      return null;
    }
    CommonOps_DDRM.divideCols(transform, scales);
    return transform;
  }

  /**
   * Works through y by block rows. With sign 1 it solves TᵀY + YT = y. With sign −1 it turns the
   * identity into the Y with YT = diag(T_kk) Y, whose rows span the left invariant subspaces.
   */
  private void substitute(double[][] y, int sign) {
    int n = t.length;
    // The true pivots of a slow, skewed pair lie far below the rounding of the fast modes.
    double floor = Matrices.EPSILON * size() * (sign > 0 ? Matrices.EPSILON : 1);
    SmallSylvester small = new SmallSylvester(t, floor);
    for (int k = 0; k < n; k += width(k)) {
      QrIteration.checkIfLarge(n);
      int rows = width(k);
      for (int r = k; sign > 0 && r < k + rows; r++) {
        for (int i = 0; i < k; i++) {
          Rows.addMultiple(y[r], -t[i][r], y[i], 0);
        }
      }
      for (int l = sign > 0 ? 0 : k; l < n; l += width(l)) {
        int columns = width(l);
        if (sign > 0 || l > k) {
          small.solve(y, k, rows, l, columns, sign > 0);
        }
        for (int r = k; r < k + rows; r++) {
          for (int c = l; c < l + columns; c++) {
            Rows.addMultiple(y[r], -y[r][c], t[c], l + columns);
          }
        }
      }
    }
  }
}
