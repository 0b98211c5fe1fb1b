package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/** The function xᵀHx of one subsystem, with the coordinates z = T x in which it is zᵀz. */
public final class SubsystemFunction {
  private final DMatrixRMaj p;
  private final DMatrixRMaj g;
  private final DMatrixRMaj h;
  private final DMatrixRMaj forward;
  private final DMatrixRMaj back;
  private final DMatrixRMaj normalized;
  private final double caution;
  private final double allowance;

  public SubsystemFunction(DMatrixRMaj p, DMatrixRMaj g, DMatrixRMaj h) {
    this(p, g, h, 4);
  }

  private SubsystemFunction(DMatrixRMaj p, DMatrixRMaj g, DMatrixRMaj h, double caution) {
    this.caution = caution;
    DMatrixRMaj factor = Matrices.cholesky(h);
    if (factor == null) {
      throw new ArithmeticException("H is not positive definite to working precision");
    }
    this.p = p;
    this.g = g;
    this.h = h;
    forward = factor;
    back = Matrices.invertUpper(factor);
    normalized = Matrices.times(forward, p, back);
    // Rounding H, or the W of a certificate, moves the rate that it proves by about this much. The
    // factor is the condition of H once its diagonal is scaled to 1, so units do not enter.
    double condition = 0;
    for (int k = 0; k < back.getNumElements(); k++) {
      int row = k / back.numCols;
      condition += h.get(row, row) * back.data[k] * back.data[k];
    }
    allowance = caution * Matrices.EPSILON * Matrices.frobenius(normalized) * condition;
    for (int i = 0; i < p.numRows; i++) {
      normalized.add(i, i, allowance);
    }
  }

  public DMatrixRMaj g() {
    return g;
  }

  public DMatrixRMaj h() {
    return h;
  }

  /** T, with TᵀT = H. */
  public DMatrixRMaj forward() {
    return forward;
  }

  /** T⁻¹. */
  public DMatrixRMaj back() {
    return back;
  }

  /** T P T⁻¹, made slightly less stable to allow for rounding. */
  public DMatrixRMaj normalized() {
    return normalized;
  }

  public SubsystemFunction scaled(double weight) {
    return new SubsystemFunction(
        p, Matrices.scaled(weight, g), Matrices.scaled(weight, h), caution);
  }

  public SubsystemFunction lessCautious() {
    return new SubsystemFunction(p, g, h, caution / 2);
  }

  /**
   * The η of eq. 3.7. Least eigenvalues come from inverse factors, which bad scaling leaves exact.
   */
  public double[] eta() {
    double least = 1 / Matrices.norm(back);
    double greatest = Matrices.norm(forward);
    DMatrixRMaj factor = Matrices.cholesky(g);
    double rootOfG = factor == null ? 0 : 1 / Matrices.norm(Matrices.invertUpper(factor));
    return new double[] {
      least, greatest, rootOfG * rootOfG / (2 * greatest), greatest * greatest / least
    };
  }

  /** The r = λ(G) λ(H) / (2 Λ(H)²) of the classic test, less rounding and the Lyapunov residual. */
  public double robustness() {
    double[] eta = eta();
    DMatrixRMaj residual = Matrices.plus(g, -1, Matrices.dissipation(p, h));
    double rate =
        eta[2] / eta[1] - allowance - 0.5 * Matrices.frobenius(Matrices.congruence(residual, back));
    return rate * eta[0] / eta[3];
  }
}
