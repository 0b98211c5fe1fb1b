package io.ximax.model.control;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The system x' = A x + B u, y = C x + D u. */
public record LinearSystem(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c, DMatrixRMaj d) {
  public LinearSystem {
    int n = a.numRows;
    if (a.numCols != n
        || b.numRows != n
        || c.numCols != n
        || d.numRows != c.numRows
        || d.numCols != b.numCols) {
      throw new InputException("the sizes of A, B, C and D do not fit together");
    }
  }

  /** The controllable form of a proper transfer function. Coefficients come highest power first. */
  public static LinearSystem transferFunction(double[] numerator, double[] denominator) {
    int n = denominator.length - 1;
    if (n < 1 || denominator[0] == 0 || numerator.length == 0 || numerator.length > n + 1) {
      throw new InputException(
          "a transfer function needs a denominator of degree 1 or more, and a numerator of no"
              + " higher degree");
    }
    double[] padded = new double[n + 1];
    System.arraycopy(numerator, 0, padded, n + 1 - numerator.length, numerator.length);
    double direct = padded[0] / denominator[0];
    DMatrixRMaj a = new DMatrixRMaj(n, n);
    DMatrixRMaj b = new DMatrixRMaj(n, 1);
    DMatrixRMaj c = new DMatrixRMaj(1, n);
    b.set(0, 0, 1);
    for (int k = 0; k < n; k++) {
      a.set(0, k, -denominator[k + 1] / denominator[0]);
      c.set(0, k, (padded[k + 1] - direct * denominator[k + 1]) / denominator[0]);
      if (k > 0) {
        a.set(k, k - 1, 1);
      }
    }
    return new LinearSystem(a, b, c, new DMatrixRMaj(1, 1, true, direct));
  }

  /** The first Taylor coefficients at s = 0 of D + C (sI − A)⁻¹ B. */
  public List<DMatrixRMaj> taylor(int count) {
    DMatrixRMaj inverse = Matrices.inverse(a);
    if (inverse == null) {
      throw new InputException("the system has a pole at s = 0, so it has no steady state");
    }
    List<DMatrixRMaj> coefficients = new ArrayList<>();
    DMatrixRMaj power = b;
    for (int k = 0; k < count; k++) {
      power = Matrices.times(inverse, power);
      coefficients.add(Matrices.plus(k == 0 ? d : d.createLike(), -1, Matrices.times(c, power)));
    }
    return coefficients;
  }
}
