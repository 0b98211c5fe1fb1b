package io.ximax.search.lmi;

import java.util.Arrays;

/** In-place kernels on square arrays of rows, whose inner loops the JIT compiler vectorizes. */
final class Squares {
  private Squares() {}

  /** Sets result to a + factor · b. It may be a itself. */
  static void sum(double[][] a, double factor, double[][] b, double[][] result) {
    for (int i = 0; i < a.length; i++) {
      double[] first = a[i];
      double[] second = b[i];
      double[] row = result[i];
      for (int j = 0; j < row.length; j++) {
        row[j] = first[j] + factor * second[j];
      }
    }
  }

  /** Subtracts a · b from result, skipping the zeros of a. */
  static void subtractProduct(double[][] a, double[][] b, double[][] result) {
    int n = a.length;
    for (int i = 0; i < n; i++) {
      double[] weights = a[i];
      double[] row = result[i];
      int k = 0;
      for (; k + 3 < n; k += 4) {
        subtractFour(row, weights, b, k);
      }
      for (; k < n; k++) {
        addMultiple(row, -weights[k], b[k], 0, n);
      }
    }
  }

  private static void subtractFour(double[] row, double[] weights, double[][] b, int k) {
    double w0 = weights[k];
    double w1 = weights[k + 1];
    double w2 = weights[k + 2];
    double w3 = weights[k + 3];
    if (w0 != 0 || w1 != 0 || w2 != 0 || w3 != 0) {
      double[] b0 = b[k];
      double[] b1 = b[k + 1];
      double[] b2 = b[k + 2];
      double[] b3 = b[k + 3];
      for (int j = 0; j < row.length; j++) {
        row[j] -= w0 * b0[j] + w1 * b1[j] + w2 * b2[j] + w3 * b3[j];
      }
    }
  }

  static void addMultiple(double[] target, double factor, double[] source, int from, int to) {
    if (factor != 0) {
      for (int j = from; j < to; j++) {
        target[j] += factor * source[j];
      }
    }
  }

  static void clear(double[][] a) {
    for (double[] row : a) {
      Arrays.fill(row, 0);
    }
  }

  static double dot(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        sum += a[i][j] * b[i][j];
      }
    }
    return sum;
  }

  /** Overwrites the upper triangle with the U of a = Uᵀ diag(U)⁻¹ U. False unless a is definite. */
  static boolean factor(double[][] a) {
    int n = a.length;
    for (int k = 0; k < n; k++) {
      double[] pivotRow = a[k];
      if (!(pivotRow[k] > 0 && pivotRow[k] < Double.POSITIVE_INFINITY)) {
        return false;
      }
      double reciprocal = 1 / pivotRow[k];
      for (int i = k + 1; i < n; i++) {
        addMultiple(a[i], -pivotRow[i] * reciprocal, pivotRow, i, n);
      }
    }
    return true;
  }

  /** Writes the inverse of the matrix that {@link #factor} turned into u. */
  static void invert(double[][] u, double[][] inverse) {
    int n = u.length;
    clear(inverse);
    for (int i = n - 1; i >= 0; i--) {
      double[] row = inverse[i];
      double reciprocal = 1 / u[i][i];
      for (int k = i + 1; k < n; k++) {
        addMultiple(row, -u[i][k] * reciprocal, inverse[k], i + 1, n);
      }
      double diagonal = 1;
      for (int k = i + 1; k < n; k++) {
        diagonal -= u[i][k] * row[k];
        inverse[k][i] = row[k];
      }
      row[i] = diagonal * reciprocal;
    }
  }
}
