package io.ximax.sparse;

import io.ximax.work.Parallel;
import java.util.Arrays;

/**
 * In-place kernels on arrays of rows, whose inner loops the JIT compiler vectorizes. Large ones use
 * idle threads, with the same result.
 */
public final class Squares {
  /** Pivots that are applied to a row at a time, while it stays in the nearest cache. */
  private static final int PANEL = 32;

  /** Up to this many rows, a kernel does not even weigh sharing its work. */
  private static final int FEW = 32;

  private Squares() {}

  /** Sets result to a + factor · b. It may be a itself. */
  public static void sum(double[][] a, double factor, double[][] b, double[][] result) {
    for (int i = 0; i < a.length; i++) {
      double[] first = a[i];
      double[] second = b[i];
      double[] row = result[i];
      for (int j = 0; j < row.length; j++) {
        row[j] = first[j] + factor * second[j];
      }
    }
  }

  /** Subtracts a · b from result, skipping the zeros of a. They need not be square. */
  public static void subtractProduct(double[][] a, double[][] b, double[][] result) {
    if (a.length <= FEW) {
      for (int i = 0; i < a.length; i++) {
        subtractCombination(result[i], 0, a[i], b);
      }
    } else {
      Parallel.forEach(
          a.length,
          (double) a.length * b.length * b[0].length,
          i -> subtractCombination(result[i], 0, a[i], b));
    }
  }

  /** Subtracts a combination of the rows of b from a row, from an index on. */
  public static void subtractCombination(double[] row, int from, double[] weights, double[][] b) {
    int k = 0;
    for (; k + 3 < b.length; k += 4) {
      subtractFour(row, from, weights[k], weights[k + 1], weights[k + 2], weights[k + 3], b, k);
    }
    for (; k < b.length; k++) {
      addMultiple(row, -weights[k], b[k], from, row.length);
    }
  }

  private static void subtractFour(
      double[] row, int from, double w0, double w1, double w2, double w3, double[][] b, int k) {
    if (w0 != 0 || w1 != 0 || w2 != 0 || w3 != 0) {
      double[] b0 = b[k];
      double[] b1 = b[k + 1];
      double[] b2 = b[k + 2];
      double[] b3 = b[k + 3];
      for (int j = from; j < row.length; j++) {
        row[j] -= w0 * b0[j] + w1 * b1[j] + w2 * b2[j] + w3 * b3[j];
      }
    }
  }

  public static void addMultiple(
      double[] target, double factor, double[] source, int from, int to) {
    if (factor != 0) {
      for (int j = from; j < to; j++) {
        target[j] += factor * source[j];
      }
    }
  }

  public static void clear(double[][] a) {
    for (double[] row : a) {
      Arrays.fill(row, 0);
    }
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  public static double dot(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += dot(a[i], b[i]);
    }
    return sum;
  }

  public static double[][] transposed(double[][] a) {
    double[][] result = new double[a[0].length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }

  /** Overwrites the upper triangle with the U of a = Uᵀ diag(U)⁻¹ U. False unless a is definite. */
  public static boolean factor(double[][] a) {
    return eliminate(a, a.length);
  }

  /** The same for the first rows alone, which leaves their Schur complement in the others. */
  static boolean eliminate(double[][] a, int pivots) {
    int n = a.length;
    for (int start = 0; start < pivots; start += PANEL) {
      int first = start;
      int end = Math.min(pivots, first + PANEL);
      for (int i = first; i < end; i++) {
        reduce(a, i, first, i);
        if (!(a[i][i] > 0 && a[i][i] < Double.POSITIVE_INFINITY)) {
          return false;
        }
      }
      if (n - end <= FEW) {
        for (int i = end; i < n; i++) {
          reduce(a, i, first, end);
        }
      } else {
        Parallel.forEach(
            n - end,
            0.5 * (n - end) * (n - end) * (end - first),
            i -> reduce(a, end + i, first, end));
      }
    }
    return true;
  }

  /** Applies a range of pivot rows to a later row. */
  private static void reduce(double[][] a, int i, int first, int end) {
    int k = first;
    for (; k + 3 < end; k += 4) {
      subtractFour(
          a[i],
          i,
          a[k][i] / a[k][k],
          a[k + 1][i] / a[k + 1][k + 1],
          a[k + 2][i] / a[k + 2][k + 2],
          a[k + 3][i] / a[k + 3][k + 3],
          a,
          k);
    }
    for (; k < end; k++) {
      addMultiple(a[i], -a[k][i] / a[k][k], a[k], i, a.length);
    }
  }

  /** Writes the inverse of the matrix that {@link #factor} turned into u. */
  public static void invert(double[][] u, double[][] inverse) {
    int n = u.length;
    clear(inverse);
    for (int i = n - 1; i >= 0; i--) {
      double[] row = inverse[i];
      double[] pivot = u[i];
      double r = 1 / pivot[i];
      int k = i + 1;
      for (; k + 3 < n; k += 4) {
        subtractFour(
            row,
            i + 1,
            pivot[k] * r,
            pivot[k + 1] * r,
            pivot[k + 2] * r,
            pivot[k + 3] * r,
            inverse,
            k);
      }
      for (; k < n; k++) {
        addMultiple(row, -pivot[k] * r, inverse[k], i + 1, n);
      }
      double diagonal = 1;
      for (k = i + 1; k < n; k++) {
        diagonal -= pivot[k] * row[k];
        inverse[k][i] = row[k];
      }
      row[i] = diagonal * r;
    }
  }

  /** Solves a x = b, for the matrix that {@link #factor} turned into u. */
  public static double[] solve(double[][] u, double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < x.length; i++) {
      addMultiple(x, -x[i] / u[i][i], u[i], i + 1, x.length);
    }
    for (int i = x.length - 1; i >= 0; i--) {
      for (int j = i + 1; j < x.length; j++) {
        x[i] -= u[i][j] * x[j];
      }
      x[i] /= u[i][i];
    }
    return x;
  }
}
