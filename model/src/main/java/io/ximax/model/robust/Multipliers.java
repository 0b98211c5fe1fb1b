package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/** Matrices of any size, as a certificate holds them. */
public final class Multipliers {
  /** Up to this power of two, a matrix needs no exponent of its own. */
  private static final int RANGE = 300;

  private Multipliers() {}

  /** A matrix times 2 to any power. */
  public static RobustCertificate.Scaled scaled(DMatrixRMaj matrix, double power) {
    int exponent = Math.abs(power) <= RANGE ? 0 : (int) power;
    return new RobustCertificate.Scaled(
        Matrices.toRows(Matrices.scaled(StrictMath.pow(2, power - exponent), matrix)), exponent);
  }
}
