package io.ximax.model.linalg;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The eliminations on a {@link ComplexMatrix}. */
public final class ComplexFactors {
  private ComplexFactors() {}

  /**
   * The inverse, by Gauss and Jordan's elimination with scaled partial pivoting.
   *
   * @throws ArithmeticException if it is singular, or not finite
   */
  public static ComplexMatrix inverse(ComplexMatrix matrix) {
    int n = matrix.rows();
    ComplexMatrix work = matrix.copy();
    double[] sizes = new double[n];
    Arrays.setAll(sizes, work::greatestIn);
    int[] pivots = new int[n];
    for (int k = 0; k < n; k++) {
      int best = k;
      for (int i = k + 1; i < n; i++) {
        best = work.magnitude(i, k) * sizes[best] > work.magnitude(best, k) * sizes[i] ? i : best;
      }
      pivots[k] = best;
      sizes[best] = sizes[k];
      Collections.swap(Arrays.asList(work.re()), k, best);
      Collections.swap(Arrays.asList(work.im()), k, best);
      eliminate(work, k);
    }
    for (double[][] part : List.of(work.re(), work.im())) {
      for (double[] row : part) {
        for (int k = n - 1; k >= 0; k--) {
          double kept = row[k];
          row[k] = row[pivots[k]];
          row[pivots[k]] = kept;
        }
      }
    }
    if (!Double.isFinite(work.norm())) {
      throw new ArithmeticException("a complex matrix is singular");
    }
    return work;
  }

  private static void eliminate(ComplexMatrix work, int k) {
    double a = work.re()[k][k];
    double b = work.im()[k][k];
    work.re()[k][k] = 1;
    work.im()[k][k] = 0;
    multiplyRow(work, k, a / (a * a + b * b), -b / (a * a + b * b));
    for (int i = 0; i < work.rows(); i++) {
      if (i != k) {
        double re = work.re()[i][k];
        double im = work.im()[i][k];
        work.re()[i][k] = 0;
        work.im()[i][k] = 0;
        work.addRow(i, -re, -im, work, k, 0);
      }
    }
  }

  private static void multiplyRow(ComplexMatrix work, int row, double a, double b) {
    double[] re = work.re()[row];
    double[] im = work.im()[row];
    for (int j = 0; j < re.length; j++) {
      double real = a * re[j] - b * im[j];
      im[j] = a * im[j] + b * re[j];
      re[j] = real;
    }
  }

  /** The upper triangular R of a Hermitian R*R, or null unless that is positive definite. */
  public static @Nullable ComplexMatrix cholesky(ComplexMatrix hermitian) {
    ComplexMatrix r = hermitian.copy();
    for (int i = 0; i < r.rows(); i++) {
      for (int k = 0; k < i; k++) {
        r.addRow(i, -r.re()[k][i], r.im()[k][i], r, k, i);
      }
      double pivot = r.re()[i][i];
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return null;
      }
      Arrays.fill(r.re()[i], 0, i, 0);
      Arrays.fill(r.im()[i], 0, i + 1, 0);
      multiplyRow(r, i, 1 / Math.sqrt(pivot), 0);
    }
    return r;
  }

  /**
   * Makes some first columns orthonormal, and the others orthogonal to those, by the modified
   * method of Gram and Schmidt. Only some first rows count in the inner product.
   */
  public static ComplexMatrix orthonormalized(ComplexMatrix matrix, int rows, int columns) {
    ComplexMatrix work = matrix.adjoint();
    for (int j = 0; j < work.rows(); j++) {
      for (int k = 0; k < Math.min(j, columns); k++) {
        Complex along = product(work, j, k, rows);
        work.addRow(j, -along.getReal(), -along.getImaginary(), work, k, 0);
      }
      if (j < columns) {
        multiplyRow(work, j, 1 / Math.sqrt(product(work, j, j, rows).getReal()), 0);
      }
    }
    return work.adjoint();
  }

  /** The start of one row, times the conjugate of that of another. */
  private static Complex product(ComplexMatrix work, int row, int other, int length) {
    double[] a = work.re()[row];
    double[] b = work.im()[row];
    double[] c = work.re()[other];
    double[] d = work.im()[other];
    double re = 0;
    double im = 0;
    for (int j = 0; j < length; j++) {
      re += a[j] * c[j] + b[j] * d[j];
      im += b[j] * c[j] - a[j] * d[j];
    }
    return new Complex(re, im);
  }
}
