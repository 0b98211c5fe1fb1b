package io.ximax.model.roots;

import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.linalg.ComplexMatrix;

/** The equations of an {@link Approximant}, in floating point. */
public final class PadeFilter {
  private PadeFilter() {}

  /**
   * Writes them into the rows of an [A, −E] from a first one on, for the signal z and a decay rate.
   */
  public static void addTo(
      ComplexMatrix rows, int first, int order, ComplexMatrix z, double delay, double decay) {
    for (int k = 1; k <= order; k++) {
      double[] row = rows.re()[first + k - 1];
      row[first + k - 1] += 4 * k - 2;
      rows.addRow(first + k - 1, (4 * k - 2) * Approximant.input(order, k), 0, z, 0, 0);
      for (int other = k - 1; other <= Math.min(order, k + 1); other += 2) {
        double factor = other == k - 1 && k > 1 ? -delay : delay;
        row[rows.rows() + first + Math.max(0, other - 1)] += factor;
        row[first + Math.max(0, other - 1)] += factor * decay;
      }
    }
  }
}
