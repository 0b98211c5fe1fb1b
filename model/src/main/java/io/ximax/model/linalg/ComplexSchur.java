package io.ximax.model.linalg;

import io.ximax.model.Limits;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;

/**
 * The Schur form A = Q* T Q of a complex matrix, by the QR algorithm with Wilkinson's shift (Golub
 * and Van Loan, Matrix Computations, section 7.5).
 *
 * @param t upper triangular
 * @param q unitary
 */
public record ComplexSchur(ComplexMatrix t, ComplexMatrix q) {
  /** The steps that an eigenvalue may take, and how often one of them has another shift. */
  private static final int MOST_STEPS = 300;

  private static final int UNUSUAL = 10;

  /** The plane rotation [c, s; −s̄, c] of a row and the next. */
  private record Rotation(int row, double c, double re, double im) {}

  /**
   * Takes a square matrix.
   *
   * @throws ArithmeticException if the iteration does not converge
   */
  public static ComplexSchur of(ComplexMatrix a) {
    return of(a, ComplexMatrix.identity(a.rows()));
  }

  /** Those of a matrix, without the work of its Q. */
  public static List<Complex> eigenvalues(ComplexMatrix a) {
    return of(a, ComplexMatrix.zero(a.rows(), 0)).eigenvalues();
  }

  private static ComplexSchur of(ComplexMatrix a, ComplexMatrix start) {
    int n = a.rows();
    ComplexSchur form = new ComplexSchur(a.copy(), start);
    for (int column = 0; column < n - 2; column++) {
      List<Rotation> rotations = new ArrayList<>();
      for (int row = n - 2; row > column; row--) {
        rotations.add(form.annihilate(row, column));
      }
      form.rotateColumns(rotations, n, /* triangular= */ false);
    }
    double negligible = Matrices.EPSILON * a.norm() / n;
    for (int last = n - 1, steps = 0; last > 0; steps++) {
      int first = form.deflate(last, negligible);
      if (first == last) {
        Work.check();
        last--;
        steps = 0;
      } else if (steps > MOST_STEPS) {
        throw new ArithmeticException("the complex Schur form does not converge");
      } else {
        form.step(first, last, form.shift(last, steps % UNUSUAL == UNUSUAL - 1));
      }
    }
    return form;
  }

  public List<Complex> eigenvalues() {
    return IntStream.range(0, t.rows()).mapToObj(k -> t.at(k, k)).toList();
  }

  /** The first row of the unreduced block that ends at some row. */
  private int deflate(int last, double negligible) {
    for (int k = last; k > 0; k--) {
      double near = Matrices.EPSILON * (t.magnitude(k, k) + t.magnitude(k - 1, k - 1));
      if (t.magnitude(k, k - 1) <= Math.max(near, negligible)) {
        t.re()[k][k - 1] = 0;
        t.im()[k][k - 1] = 0;
        return k;
      }
    }
    return 0;
  }

  private Complex shift(int last, boolean unusual) {
    Complex corner = t.at(last, last);
    if (unusual) {
      return corner.add(t.magnitude(last, last - 1));
    }
    Complex half = t.at(last - 1, last - 1).subtract(corner).multiply(0.5);
    Complex across = t.at(last - 1, last).multiply(t.at(last, last - 1));
    Complex root = half.multiply(half).add(across).sqrt();
    Complex larger = half.add(root.multiply(half.conjugate()).getReal() < 0 ? root.negate() : root);
    return larger.abs() == 0 ? corner : corner.subtract(across.divide(larger));
  }

  private void step(int first, int last, Complex shift) {
    addToDiagonal(first, last, shift.negate());
    List<Rotation> rotations = new ArrayList<>();
    for (int row = first; row < last; row++) {
      rotations.add(annihilate(row, row));
    }
    rotateColumns(rotations, last + 1, /* triangular= */ true);
    addToDiagonal(first, last, shift);
  }

  private void addToDiagonal(int first, int last, Complex shift) {
    for (int k = first; k <= last; k++) {
      t.re()[k][k] += shift.getReal();
      t.im()[k][k] += shift.getImaginary();
    }
  }

  /** Rotates a row of T and of Q with the next, so that an entry of the next is 0. */
  private Rotation annihilate(int row, int column) {
    double upper = t.magnitude(row, column);
    double lower = t.magnitude(row + 1, column);
    if (lower == 0) {
      return new Rotation(row, 1, 0, 0);
    }
    double length = Math.sqrt(upper * upper + lower * lower);
    Complex phase = upper == 0 ? Complex.ONE : t.at(row, column).divide(upper);
    Complex s = phase.multiply(t.at(row + 1, column).conjugate()).divide(length);
    Rotation rotation = new Rotation(row, upper / length, s.getReal(), s.getImaginary());
    rotateRows(t, rotation, column);
    rotateRows(q, rotation, 0);
    t.re()[row + 1][column] = 0;
    t.im()[row + 1][column] = 0;
    return rotation;
  }

  private static void rotateRows(ComplexMatrix matrix, Rotation by, int from) {
    double[] xRe = matrix.re()[by.row];
    double[] xIm = matrix.im()[by.row];
    double[] yRe = matrix.re()[by.row + 1];
    double[] yIm = matrix.im()[by.row + 1];
    double c = by.c;
    double re = by.re;
    double im = by.im;
    for (int j = from; j < xRe.length; j++) {
      double a = xRe[j];
      double b = xIm[j];
      double d = yRe[j];
      double e = yIm[j];
      xRe[j] = c * a + re * d - im * e;
      xIm[j] = c * b + re * e + im * d;
      yRe[j] = c * d - re * a - im * b;
      yIm[j] = c * e - re * b + im * a;
    }
  }

  /** Completes the similarity, in some first rows of T. */
  private void rotateColumns(List<Rotation> rotations, int rows, boolean triangular) {
    for (Rotation by : rotations) {
      int j = by.row;
      for (int i = (triangular ? j + 2 : rows) - 1; i >= 0; i--) {
        double[] re = t.re()[i];
        double[] im = t.im()[i];
        double a = re[j];
        double b = im[j];
        double d = re[j + 1];
        double e = im[j + 1];
        re[j] = by.c * a + by.re * d + by.im * e;
        im[j] = by.c * b + by.re * e - by.im * d;
        re[j + 1] = by.c * d - by.re * a + by.im * b;
        im[j + 1] = by.c * e - by.re * b - by.im * a;
      }
    }
  }

  /** The form of the principal square root (Björck and Hammarling 1983). */
  public ComplexSchur root() {
    ComplexMatrix root = t.copy();
    for (int i = t.rows() - 1; i >= 0; i--) {
      Complex diagonal = t.at(i, i).sqrt();
      root.re()[i][i] = diagonal.getReal();
      root.im()[i][i] = diagonal.getImaginary();
      divide(root, i, i + 1, root, diagonal);
    }
    return new ComplexSchur(root, q);
  }

  /** Solves T* X + X T = C (Bartels and Stewart 1972). */
  public ComplexMatrix solveLyapunov(ComplexMatrix c) {
    ComplexMatrix x = c.copy();
    for (int i = 0; i < t.rows(); i++) {
      for (int k = 0; k < i; k++) {
        x.addRow(i, -t.re()[k][i], t.im()[k][i], x, k, 0);
      }
      divide(x, i, 0, t, t.at(i, i).conjugate());
    }
    return x;
  }

  /** Divides the end of a row from the right by a shifted triangular matrix. */
  private static void divide(
      ComplexMatrix x, int row, int from, ComplexMatrix upper, Complex shift) {
    for (int j = from; j < x.columns(); j++) {
      Complex entry = x.at(row, j).divide(upper.at(j, j).add(shift));
      x.re()[row][j] = entry.getReal();
      x.im()[row][j] = entry.getImaginary();
      x.addRow(row, -entry.getReal(), -entry.getImaginary(), upper, j, j + 1);
    }
  }

  /**
   * Those of E⁻¹A in balanced units, given [A, −E]. There are none if its entries are too large.
   *
   * @throws ArithmeticException if E is singular
   */
  public static List<Complex> eigenvaluesOfPencil(ComplexMatrix both) {
    int size = both.rows();
    ComplexMatrix p =
        ComplexFactors.inverse(both.columns(size, 2 * size)).times(both.columns(0, size)).times(-1);
    if (!(p.norm() < Limits.COEFFICIENT)) {
      return List.of();
    }
    DMatrixRMaj sizes = new DMatrixRMaj(size, size);
    Arrays.setAll(sizes.data, k -> p.magnitude(k / size, k % size));
    double[] units = Balancing.quickScales(sizes);
    return eigenvalues(p.scaled(i -> 1 / units[i], j -> units[j]));
  }
}
