package io.ximax.model.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The matrix exponential, by scaling and squaring a Taylor series (Moler and Van Loan 2003). */
public final class Exponential {
  /** Enough for a norm of 1/4. */
  private static final int TERMS = 14;

  private Exponential() {}

  /** exp(a) − I, which keeps the digits of slow modes, and a row of zeros as it is. */
  public static DMatrixRMaj lessIdentity(DMatrixRMaj a) {
    if (!Matrices.isFinite(a)) {
      return a;
    }
    double[] scales = Balancing.scales(a);
    DMatrixRMaj balanced = Balancing.similar(a, scales);
    int squarings = Math.max(0, Math.getExponent(Matrices.frobenius(balanced)) + 3);
    DMatrixRMaj small = Matrices.scaled(Math.scalb(1.0, -squarings), balanced);
    DMatrixRMaj sum = new DMatrixRMaj(a.numRows, a.numRows);
    for (int k = TERMS; k > 0; k--) {
      sum = Matrices.scaled(1.0 / k, Matrices.plus(small, 1, Matrices.times(small, sum)));
    }
    for (int k = 0; k < squarings; k++) {
      sum = Matrices.plus(Matrices.times(sum, sum), 2, sum);
    }
    return Balancing.similar(sum, Arrays.stream(scales).map(scale -> 1 / scale).toArray());
  }
}
