package io.ximax.model.linalg;

import io.ximax.work.Work;

/**
 * Reduces a matrix in place to real Schur form: Householder reduction to Hessenberg form, then
 * Francis's double-shift steps (Golub and Van Loan, Matrix Computations, sections 7.4 and 7.5).
 *
 * <p>EJML has no Schur form. Hipparchus's throws on a few percent of small sparse integer matrices,
 * which is what open-loop plants look like.
 */
final class QrIteration {
  private final double[][] t;
  private final double[][] basis;
  private final int n;
  private final double size;

  /** Takes whether the basis is wanted. */
  private QrIteration(double[][] t, boolean vectors) {
    this.t = t;
    n = t.length;
    size = Rows.largestMagnitude(t);
    basis = new double[n][vectors ? n : 0];
    for (int i = 0; vectors && i < n; i++) {
      basis[i][i] = 1;
    }
  }

  /** The work on a small matrix is over sooner than asking whether to stop would pay. */
  static void checkIfLarge(int order) {
    if (order > 100) {
      Work.check();
    }
  }

  /** Overwrites a with T and returns Zᵀ, where a = Z T Zᵀ. Only complex pairs keep a 2×2 block. */
  static double[][] reduce(double[][] a, boolean vectors) {
    QrIteration iteration = new QrIteration(a, vectors);
    for (int k = 0; k < a.length - 2; k++) {
      checkIfLarge(a.length);
      iteration.clearColumn(k);
    }
    iteration.iterate();
    return iteration.basis;
  }

  private void clearColumn(int k) {
    double[] v = new double[n];
    double scale = 0;
    for (int i = k + 2; i < n; i++) {
      scale += Math.abs(t[i][k]);
    }
    if (scale == 0) {
      return;
    }
    scale += Math.abs(t[k + 1][k]);
    double squared = 0;
    for (int i = k + 1; i < n; i++) {
      v[i] = t[i][k] / scale;
      squared += v[i] * v[i];
      t[i][k] = 0;
    }
    double length = Math.copySign(Math.sqrt(squared), v[k + 1]);
    double beta = 1 / (squared + v[k + 1] * length);
    v[k + 1] += length;
    t[k + 1][k] = -length * scale;
    reflectRows(t, v, beta, k + 1, k + 1);
    reflectRows(basis, v, beta, k + 1, 0);
    for (double[] row : t) {
      double sum = 0;
      for (int j = k + 1; j < n; j++) {
        sum += row[j] * v[j];
      }
      Rows.addMultiple(row, -beta * sum, v, k + 1);
    }
  }

  private void reflectRows(double[][] matrix, double[] v, double beta, int firstRow, int from) {
    double[] combination = new double[matrix[0].length];
    for (int i = firstRow; i < n; i++) {
      Rows.addMultiple(combination, v[i], matrix[i], from);
    }
    for (int i = firstRow; i < n; i++) {
      Rows.addMultiple(matrix[i], -beta * v[i], combination, from);
    }
  }

  private void iterate() {
    int high = n - 1;
    int steps = 0;
    while (high >= 0) {
      checkIfLarge(n);
      int low = activeStart(high, steps);
      if (low >= high - 1) {
        if (low < high) {
          splitIfReal(low);
        }
        high = low - 1;
        steps = 0;
      } else if (++steps > 300) {
        throw new ArithmeticException("the QR iteration did not converge");
      } else {
        francisStep(low, high, steps);
      }
    }
  }

  /** Deflates against the neighbouring diagonal, or the whole matrix once progress is slow. */
  private int activeStart(int high, int steps) {
    for (int i = high; i > 0; i--) {
      double near = Math.abs(t[i][i]) + Math.abs(t[i - 1][i - 1]);
      double scale = near == 0 || steps > 30 ? size * n * Math.max(1, steps / 30) : near;
      if (Math.abs(t[i][i - 1]) <= Matrices.EPSILON * scale) {
        t[i][i - 1] = 0;
        return i;
      }
    }
    return 0;
  }

  private void francisStep(int low, int high, int steps) {
    double a = t[high - 1][high - 1];
    double d = t[high][high];
    double product = t[high][high - 1] * t[high - 1][high];
    if (steps % 10 == 0) {
      // An ad hoc shift breaks the cycles that symmetric patterns such as permutations fall into.
      double kick = Math.abs(t[high][high - 1]) + Math.abs(t[high - 1][high - 2]);
      d += (steps % 20 == 0 ? -0.6 : 0.75) * kick;
      a = d;
      product = -0.4375 * kick * kick;
    }
    double first = t[low][low];
    double x = (first - a) * (first - d) - product + t[low][low + 1] * t[low + 1][low];
    double y = t[low + 1][low] * ((first - a) + (t[low + 1][low + 1] - d));
    double z = t[low + 1][low] * t[low + 2][low + 1];
    for (int k = low; k < high; k++) {
      if (k > low) {
        x = t[k][k - 1];
        y = t[k + 1][k - 1];
        z = k + 2 <= high ? t[k + 2][k - 1] : 0;
      }
      reflect(k, x, y, z, k > low, high);
    }
  }

  /** Applies to both sides the reflection in rows k to k + 2 that maps (x, y, z) to the axis. */
  private void reflect(int k, double x, double y, double z, boolean chasing, int high) {
    if (y == 0 && z == 0) {
      return;
    }
    double scale = Math.abs(x) + Math.abs(y) + Math.abs(z);
    double p = x / scale;
    double q = y / scale;
    double r = z / scale;
    double length = Math.copySign(Math.sqrt(p * p + q * q + r * r), p);
    double beta = (p + length) / length;
    q /= p + length;
    r /= p + length;
    // Without a third row r is 0, and the second stands in for it unchanged.
    int third = Math.min(k + 2, high);
    if (chasing) {
      t[k][k - 1] = -length * scale;
      t[k + 1][k - 1] = 0;
      t[third][k - 1] = 0;
    }
    reflectThree(t[k], t[k + 1], t[third], q, r, beta, k);
    reflectThree(basis[k], basis[k + 1], basis[third], q, r, beta, 0);
    for (int i = Math.min(k + 3, high); i >= 0; i--) {
      double[] row = t[i];
      double sum = beta * (row[k] + q * row[k + 1] + r * row[third]);
      row[k] -= sum;
      row[k + 1] -= sum * q;
      row[third] -= sum * r;
    }
  }

  private static void reflectThree(
      double[] a, double[] b, double[] c, double q, double r, double beta, int from) {
    for (int j = from; j < a.length; j++) {
      double sum = beta * (a[j] + q * b[j] + r * c[j]);
      a[j] -= sum;
      b[j] -= sum * q;
      c[j] -= sum * r;
    }
  }

  private void splitIfReal(int k) {
    double half = 0.5 * (t[k][k] - t[k + 1][k + 1]);
    double discriminant = half * half + t[k][k + 1] * t[k + 1][k];
    if (discriminant >= 0) {
      double x = half + Math.copySign(Math.sqrt(discriminant), half);
      reflect(k, x, t[k + 1][k], 0, false, k + 1);
      t[k + 1][k] = 0;
    }
  }
}
