package io.ximax.model.linalg;

import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;

/**
 * A dense complex matrix. Its two parts are kept apart, by rows, so that the JIT compiler
 * vectorizes the inner loops. No method that returns a matrix changes its own.
 */
public record ComplexMatrix(double[][] re, double[][] im) {
  public static ComplexMatrix zero(int rows, int columns) {
    return new ComplexMatrix(new double[rows][columns], new double[rows][columns]);
  }

  public static ComplexMatrix identity(int order) {
    return zero(order, order).shifted(1);
  }

  public static ComplexMatrix of(DMatrixRMaj real) {
    return new ComplexMatrix(Matrices.toRows(real), new double[real.numRows][real.numCols]);
  }

  public int rows() {
    return re.length;
  }

  public int columns() {
    return re[0].length;
  }

  public Complex at(int row, int column) {
    return new Complex(re[row][column], im[row][column]);
  }

  public double magnitude(int row, int column) {
    return Math.sqrt(re[row][column] * re[row][column] + im[row][column] * im[row][column]);
  }

  public ComplexMatrix copy() {
    return block(0, rows(), 0, columns());
  }

  /** The rows and the columns from a first one on, and before a last one. */
  public ComplexMatrix block(int top, int bottom, int left, int right) {
    ComplexMatrix part = new ComplexMatrix(new double[bottom - top][], new double[bottom - top][]);
    for (int i = top; i < bottom; i++) {
      part.re[i - top] = Arrays.copyOfRange(re[i], left, right);
      part.im[i - top] = Arrays.copyOfRange(im[i], left, right);
    }
    return part;
  }

  public ComplexMatrix rows(int top, int bottom) {
    return block(top, bottom, 0, columns());
  }

  public ComplexMatrix columns(int left, int right) {
    return block(0, rows(), left, right);
  }

  /** Overwrites the part that begins at a row and a column. */
  public void insert(int top, int left, ComplexMatrix part) {
    for (int i = 0; i < part.rows(); i++) {
      System.arraycopy(part.re[i], 0, re[top + i], left, part.columns());
      System.arraycopy(part.im[i], 0, im[top + i], left, part.columns());
    }
  }

  public ComplexMatrix above(ComplexMatrix lower) {
    ComplexMatrix both = zero(rows() + lower.rows(), columns());
    both.insert(0, 0, this);
    both.insert(rows(), 0, lower);
    return both;
  }

  public ComplexMatrix beside(ComplexMatrix right) {
    ComplexMatrix both = zero(rows(), columns() + right.columns());
    both.insert(0, 0, this);
    both.insert(0, columns(), right);
    return both;
  }

  /** The conjugate transpose. */
  public ComplexMatrix adjoint() {
    ComplexMatrix result = zero(/* rows= */ columns(), /* columns= */ rows());
    for (int i = 0; i < re.length; i++) {
      for (int j = 0; j < result.re.length; j++) {
        result.re[j][i] = re[i][j];
        result.im[j][i] = -im[i][j];
      }
    }
    return result;
  }

  /** A multiple of M + M*. */
  public ComplexMatrix plusAdjoint(double factor) {
    ComplexMatrix result = zero(rows(), rows());
    for (int i = 0; i < re.length; i++) {
      for (int j = 0; j < re.length; j++) {
        result.re[i][j] = factor * (re[i][j] + re[j][i]);
        result.im[i][j] = factor * (im[i][j] - im[j][i]);
      }
    }
    return result;
  }

  /** This and a multiple of another. */
  public ComplexMatrix plus(double factor, ComplexMatrix other) {
    ComplexMatrix sum = zero(rows(), columns());
    Squares.sum(re, factor, other.re, sum.re);
    Squares.sum(im, factor, other.im, sum.im);
    return sum;
  }

  /** This and a multiple of I. */
  public ComplexMatrix shifted(double shift) {
    ComplexMatrix sum = copy();
    for (int i = 0; i < re.length; i++) {
      sum.re[i][i] += shift;
    }
    return sum;
  }

  public ComplexMatrix times(double factor) {
    return scaled(row -> factor, column -> 1);
  }

  /** With a factor for each row, and one for each column. */
  public ComplexMatrix scaled(IntToDoubleFunction ofRow, IntToDoubleFunction ofColumn) {
    double[] factors = new double[columns()];
    Arrays.setAll(factors, ofColumn);
    ComplexMatrix result = zero(rows(), columns());
    for (int i = 0; i < re.length; i++) {
      double factor = ofRow.applyAsDouble(i);
      for (int j = 0; j < factors.length; j++) {
        result.re[i][j] = factor * factors[j] * re[i][j];
        result.im[i][j] = factor * factors[j] * im[i][j];
      }
    }
    return result;
  }

  /** The product, which skips the zeros of this. */
  public ComplexMatrix times(ComplexMatrix right) {
    ComplexMatrix product = zero(rows(), right.columns());
    for (int i = 0; i < re.length; i++) {
      for (int k = 0; k < right.re.length; k++) {
        product.addRow(i, re[i][k], im[i][k], right, k, 0);
      }
    }
    return product;
  }

  /** Adds (a + jb) times a row of some matrix to one of its own, from a column on. */
  public void addRow(int row, double a, double b, ComplexMatrix source, int sourceRow, int from) {
    if (a != 0 || b != 0) {
      add(re[row], a, source.re[sourceRow], -b, source.im[sourceRow], from);
      add(im[row], a, source.im[sourceRow], b, source.re[sourceRow], from);
    }
  }

  private static void add(double[] sum, double a, double[] x, double b, double[] y, int from) {
    for (int j = from; j < sum.length; j++) {
      sum[j] += a * x[j] + b * y[j];
    }
  }

  /** Re tr(M* N). */
  public double dot(ComplexMatrix other) {
    return Squares.dot(re, other.re) + Squares.dot(im, other.im);
  }

  /** The trace of this times another. */
  public Complex traceWith(ComplexMatrix other) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < re.length; i++) {
      for (int j = 0; j < other.re.length; j++) {
        real += re[i][j] * other.re[j][i] - im[i][j] * other.im[j][i];
        imaginary += re[i][j] * other.im[j][i] + im[i][j] * other.re[j][i];
      }
    }
    return new Complex(real, imaginary);
  }

  /** The Frobenius norm. */
  public double norm() {
    return Math.sqrt(dot(this));
  }

  /** The real part of the trace. */
  public double trace() {
    double sum = 0;
    for (int i = 0; i < re.length; i++) {
      sum += re[i][i];
    }
    return sum;
  }

  /** The greatest magnitude of a real or an imaginary part in a row. */
  public double greatestIn(int row) {
    double greatest = 0;
    for (int j = 0; j < re[row].length; j++) {
      greatest = Math.max(greatest, Math.max(Math.abs(re[row][j]), Math.abs(im[row][j])));
    }
    return greatest;
  }
}
