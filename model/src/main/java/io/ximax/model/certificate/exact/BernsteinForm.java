package io.ximax.model.certificate.exact;

/**
 * The tensor Bernstein coefficients of a symmetric matrix polynomial on one box. They are numbered
 * with the first axis running fastest.
 */
interface BernsteinForm {
  static double count(int[] degrees) {
    double count = 1;
    for (int degree : degrees) {
      count *= degree + 1;
    }
    return count;
  }

  /** True only if a coefficient is positive definite. A form that rounds may miss one that is. */
  boolean isPositive(int coefficient);

  /**
   * The axis to halve for a coefficient that fails and is no corner.
   *
   * @param shares how far along each axis that lies
   */
  int axisToHalve(int coefficient, double[] shares);

  /** The form on the lower or the upper half of an axis. */
  BernsteinForm half(int axis, boolean upper);
}
