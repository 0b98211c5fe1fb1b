package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The function xᵀHx of one subsystem, with the coordinates z = T x in which it is zᵀz. */
public final class SubsystemFunction {
  /** What a result allows for rounding, as a multiple of a first-order estimate of it. */
  public record Allowance(double multiple, boolean roundsW) {
    /** For a margin, which the rounded W of a certificate must prove too. */
    public static final Allowance MARGIN = new Allowance(4, true);

    /** For a margin of given functions, which are judged as they are. */
    public static final Allowance EVALUATION = new Allowance(4, false);

    /** For a ceiling, which must hold of a system that is a little more stable. */
    public static final Allowance CEILING = new Allowance(-4, false);

    /** For a certificate, so that noise cannot fail there what passed in the criterion. */
    public Allowance halved() {
      return new Allowance(multiple / 2, roundsW);
    }
  }

  /** One allowance for all directions is good enough while it takes less than this share of any. */
  private static final double NEGLIGIBLE = 1e-7;

  private final DMatrixRMaj p;
  private final DMatrixRMaj g;
  private final DMatrixRMaj h;
  private final TimeBase time;
  private final Allowance kind;
  private final DMatrixRMaj forward;
  private final DMatrixRMaj back;
  private final DMatrixRMaj exact;
  private final DMatrixRMaj normalized;
  private final double allowance;

  /** Takes a subsystem with its decay rate in it. */
  public SubsystemFunction(DMatrixRMaj p, DMatrixRMaj g, DMatrixRMaj h, TimeBase time) {
    this(p, g, h, time, Allowance.MARGIN);
  }

  private SubsystemFunction(
      DMatrixRMaj p, DMatrixRMaj g, DMatrixRMaj h, TimeBase time, Allowance kind) {
    DMatrixRMaj factor = Matrices.cholesky(h);
    if (factor == null) {
      throw new ArithmeticException("H is not positive definite to working precision");
    }
    this.p = p;
    this.g = g;
    this.h = h;
    this.time = time;
    this.kind = kind;
    forward = factor;
    back = Matrices.invertUpper(factor);
    exact = Matrices.times(forward, p, back);
    // Rounding H, or the W of a certificate, moves the rate that it proves by about this much. The
    // factor is the condition of H once its diagonal is scaled to 1, so units do not enter.
    double condition = 0;
    for (int k = 0; k < back.getNumElements(); k++) {
      int row = k / back.numCols;
      condition += h.get(row, row) * back.data[k] * back.data[k];
    }
    allowance = kind.multiple * Matrices.EPSILON * Matrices.frobenius(exact) * condition;
    normalized =
        time.isDiscrete()
            ? Matrices.scaled(Math.max(0, 1 + allowance), exact)
            : Matrices.plus(exact, allowance, Matrices.identity(p.numRows));
  }

  /**
   * The function of the same subsystem for another H.
   *
   * @throws ArithmeticException if that is not positive definite
   */
  public SubsystemFunction withH(DMatrixRMaj other) {
    return new SubsystemFunction(p, time.dissipation(p, other), other, time);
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

  /** T P T⁻¹, made slightly less stable in every direction alike to allow for rounding. */
  public DMatrixRMaj normalized() {
    return normalized;
  }

  /**
   * The same with an allowance for each direction, where one for all would swamp the slow modes of
   * a stiff subsystem. It suits a test by Cholesky factors, whose own rounding is graded likewise.
   */
  public DMatrixRMaj graded() {
    DMatrixRMaj factor =
        time.isDiscrete()
            ? null
            : Matrices.cholesky(Matrices.scaled(-1, Matrices.symmetricPart(exact)));
    if (factor == null) {
      return normalized;
    }
    // The diagonal of the inverse dissipation: how much each direction feels an error.
    DMatrixRMaj inverse = Matrices.invertUpper(factor);
    double[] sensitivity =
        CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(inverse, inverse, null), null).data;
    double uniformLoss = Math.abs(allowance) * Arrays.stream(sensitivity).sum();
    if (uniformLoss < NEGLIGIBLE) {
      return normalized;
    }
    DMatrixRMaj error = entrywiseError();
    DMatrixRMaj graded = exact.copy();
    double loss = 0;
    for (int i = 0; i < p.numRows; i++) {
      // Gershgorin's bound, with each direction weighted by its sensitivity.
      double own = 0;
      for (int j = 0; j < p.numRows; j++) {
        own += error.get(i, j) * Math.sqrt(sensitivity[j] / sensitivity[i]);
      }
      graded.add(i, i, kind.multiple * Matrices.EPSILON * own);
      loss += Math.abs(kind.multiple) * Matrices.EPSILON * own * sensitivity[i];
    }
    return loss < uniformLoss ? graded : normalized;
  }

  /**
   * In units of rounding: the error of forming T P T⁻¹, and of rounding W = T⁻¹T⁻ᵀ if that counts.
   */
  private DMatrixRMaj entrywiseError() {
    DMatrixRMaj spread = Matrices.times(Matrices.abs(forward), Matrices.abs(back));
    DMatrixRMaj ofW = kind.roundsW ? Matrices.gram(Matrices.transpose(spread)) : spread;
    return Matrices.symmetricPart(
        Matrices.plus(
            Matrices.times(Matrices.abs(forward), Matrices.abs(p), Matrices.abs(back)),
            1,
            Matrices.times(Matrices.abs(exact), ofW)));
  }

  public SubsystemFunction scaled(double weight) {
    return new SubsystemFunction(
        p, Matrices.scaled(weight, g), Matrices.scaled(weight, h), time, kind);
  }

  /** About the base-2 logarithm of the size of H. */
  public int magnitude() {
    return IntStream.range(0, h.numRows).map(i -> Math.getExponent(h.get(i, i))).sum() / h.numRows;
  }

  public Allowance allowance() {
    return kind;
  }

  public SubsystemFunction with(Allowance other) {
    return new SubsystemFunction(p, g, h, time, other);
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

  /**
   * The classic test's own decay of √(xᵀHx): λ(G)/(2Λ(H)), or 1 − √(1 − λ(G)/Λ(H)) for each step.
   *
   * @param eta its own {@link #eta()}
   * @param loss what rounding may have taken from λ(G)/(2Λ(H))
   */
  public double classicRate(double[] eta, double loss) {
    double half = eta[2] / eta[1] - loss;
    return time.isDiscrete() ? 2 * half / (1 + Math.sqrt(Math.max(0, 1 - 2 * half))) : half;
  }

  /** The coupling norm that it alone withstands in that test, less rounding and the residual. */
  public double robustness() {
    double[] eta = eta();
    DMatrixRMaj residual = Matrices.plus(g, -1, time.dissipation(p, h));
    double rate =
        classicRate(eta, allowance + 0.5 * Matrices.frobenius(Matrices.congruence(residual, back)));
    return rate * eta[0] / (time.isDiscrete() ? eta[1] : eta[3]);
  }
}
