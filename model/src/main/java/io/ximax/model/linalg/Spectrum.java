package io.ximax.model.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * A workspace for the extreme eigenvalues of symmetric matrices, owned by one thread.
 *
 * <p>Up to order {@value #SMALL} it allocates nothing: Householder reduction, then Laguerre's
 * iteration on the characteristic polynomial. That iteration approaches the spectrum from outside,
 * so an early stop errs on the safe side. Larger matrices go to EJML. A matrix that is not finite
 * gives NaN.
 */
public final class Spectrum {
  public static final int SMALL = 12;

  private final double[] work;
  private final double[] diagonal;
  private final double[] squaredOff;
  private final double[] reflected;
  private int order;
  private double scale;

  public Spectrum(int capacity) {
    work = new double[capacity * capacity];
    diagonal = new double[capacity];
    squaredOff = new double[capacity];
    reflected = new double[capacity];
  }

  /** Takes a symmetric matrix, stored by rows. */
  public Spectrum load(double[] matrix, int n) {
    System.arraycopy(matrix, 0, work, 0, n * n);
    reduce(n);
    return this;
  }

  /** The spectral norm of a matrix stored by rows, from the Gram matrix of its shorter side. */
  public double norm(double[] matrix, int rows, int columns) {
    double size = sumOfMagnitudes(matrix, rows * columns);
    if (size == 0 || !Double.isFinite(size)) {
      return size;
    }
    int n = Math.min(rows, columns);
    int length = Math.max(rows, columns);
    int outer = rows <= columns ? columns : 1;
    int inner = rows <= columns ? 1 : columns;
    double unit = 1 / Math.max(size, Double.MIN_NORMAL);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = 0; k < length; k++) {
          sum += (unit * matrix[i * outer + k * inner]) * (unit * matrix[j * outer + k * inner]);
        }
        work[i * n + j] = sum;
        work[j * n + i] = sum;
      }
    }
    reduce(n);
    return Math.sqrt(greatest()) / unit;
  }

  public double greatest() {
    return extreme(1);
  }

  public double least() {
    return -extreme(-1);
  }

  private static double sumOfMagnitudes(double[] values, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += Math.abs(values[k]);
    }
    return sum;
  }

  private void reduce(int n) {
    order = n;
    scale = sumOfMagnitudes(work, n * n);
    if (scale < Double.MIN_NORMAL || !Double.isFinite(scale)) {
      return;
    }
    double unit = 1 / scale;
    for (int k = 0; k < n * n; k++) {
      work[k] *= unit;
    }
    if (n > SMALL) {
      System.arraycopy(Matrices.eigenvalues(DMatrixRMaj.wrap(n, n, work)), 0, diagonal, 0, n);
      return;
    }
    for (int i = n - 1; i > 0; i--) {
      eliminate(i, n);
    }
    diagonal[0] = work[0];
  }

  /** Reflects row i onto its subdiagonal entry, and updates the leading block to match. */
  private void eliminate(int i, int n) {
    int row = i * n;
    double last = work[row + i - 1];
    double rest = 0;
    for (int k = 0; k < i - 1; k++) {
      rest += work[row + k] * work[row + k];
    }
    double squared = rest + last * last;
    diagonal[i] = work[row + i];
    squaredOff[i] = squared;
    if (rest < 1e-200) {
      return;
    }
    double length = Math.copySign(Math.sqrt(squared), last);
    work[row + i - 1] = last + length;
    double beta = 1 / (squared + last * length);
    double along = 0;
    for (int j = 0; j < i; j++) {
      double sum = 0;
      for (int k = 0; k < i; k++) {
        sum += work[j * n + k] * work[row + k];
      }
      reflected[j] = beta * sum;
      along += reflected[j] * work[row + j];
    }
    along *= 0.5 * beta;
    for (int j = 0; j < i; j++) {
      reflected[j] -= along * work[row + j];
    }
    for (int j = 0; j < i; j++) {
      double u = work[row + j];
      double q = reflected[j];
      for (int k = 0; k < i; k++) {
        work[j * n + k] -= u * reflected[k] + q * work[row + k];
      }
    }
  }

  /** The greatest eigenvalue of sign times the loaded matrix. */
  private double extreme(double sign) {
    int n = order;
    if (scale < Double.MIN_NORMAL || !Double.isFinite(scale)) {
      return scale < Double.MIN_NORMAL ? scale : Double.NaN;
    }
    if (n == 1 || n > SMALL) {
      return scale * sign * diagonal[sign > 0 ? n - 1 : 0];
    }
    if (n == 2) {
      double half = 0.5 * (diagonal[0] - diagonal[1]);
      return scale
          * (sign * 0.5 * (diagonal[0] + diagonal[1]) + Math.sqrt(half * half + squaredOff[1]));
    }
    return scale * laguerre(sign, gershgorin(sign));
  }

  private double gershgorin(double sign) {
    double bound = Double.NEGATIVE_INFINITY;
    double above = 0;
    for (int i = 0; i < order; i++) {
      double below = i + 1 < order ? Math.sqrt(squaredOff[i + 1]) : 0;
      double reach = sign * diagonal[i] + above + below;
      bound = reach > bound ? reach : bound;
      above = below;
    }
    return bound;
  }

  private double laguerre(double sign, double start) {
    int n = order;
    double x = start;
    double previousStep = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < 100; iteration++) {
      // The leading minors of xI − T with their first derivatives and half their second ones.
      double value0 = 1;
      double value = x - sign * diagonal[0];
      double slope0 = 0;
      double slope = 1;
      double bend0 = 0;
      double bend = 0;
      for (int k = 1; k < n && value > 0; k++) {
        double shift = x - sign * diagonal[k];
        double nextBend = shift * bend + slope - squaredOff[k] * bend0;
        double nextSlope = shift * slope + value - squaredOff[k] * slope0;
        double nextValue = shift * value - squaredOff[k] * value0;
        bend0 = bend;
        bend = nextBend;
        slope0 = slope;
        slope = nextSlope;
        value0 = value;
        value = nextValue;
      }
      if (!(value > 0 && slope > 0)) {
        break;
      }
      double reciprocal = 1 / slope;
      double newton = value * reciprocal;
      // The small excess under the root keeps rounding from carrying a step past the eigenvalue.
      double radicand = (n - 1) * (n - 1 - 2 * n * newton * bend * reciprocal);
      double step = n * newton / (1 + Math.sqrt((radicand > 0 ? radicand : 0) + 1e-12));
      if (!(step < n * previousStep)) {
        break;
      }
      x -= step;
      if (step < 1e-15 * Math.abs(x) + 1e-18) {
        break;
      }
      previousStep = step;
    }
    return x;
  }
}
