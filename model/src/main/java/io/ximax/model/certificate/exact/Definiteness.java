package io.ximax.model.certificate.exact;

import io.ximax.model.Dyadic;
import io.ximax.work.Work;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Decides exactly whether a symmetric matrix M is positive definite.
 *
 * <p>A floating-point elimination proposes an X that makes X M Xᵀ nearly diagonal, and that product
 * is formed exactly. A diagonal entry below 0 refutes definiteness, and strict diagonal dominance
 * proves it (Gershgorin 1931), whatever X is. If neither happens, an exact LDLᵀ decides. It always
 * would, but its integers grow with the order, so it is the slow path.
 */
public final class Definiteness {
  /** Above this order the slow path takes minutes. */
  private static final int QUICK_ORDER = 40;

  private Definiteness() {}

  /** Unless it is thorough, a large matrix that needs the slow path counts as not definite. */
  public static boolean isPositive(ExactMatrix symmetric, boolean thorough) {
    ExactMatrix m = symmetric.equilibrated();
    ExactMatrix x = ExactMatrix.of(proposal(m));
    ExactMatrix congruent = x.times(x.times(m).transposed()).equilibrated();
    boolean dominant = true;
    for (int i = 0; i < m.order(); i++) {
      if (congruent.get(i, i).signum() < 0) {
        return false;
      }
      Dyadic slack = congruent.get(i, i).shifted(1);
      for (int j = 0; j < m.order(); j++) {
        slack = slack.plus(congruent.get(i, j).abs().negated());
      }
      dominant &= slack.signum() > 0;
    }
    return dominant || ((thorough || m.order() <= QUICK_ORDER) && hasPositivePivots(m));
  }

  /** An X that makes X M Xᵀ about the identity, if M is definite and not all but singular. */
  static ExactMatrix whitening(ExactMatrix symmetric) {
    double[][] x = proposal(symmetric.equilibrated());
    return ExactMatrix.of(
        x.length, x.length, (i, j) -> Dyadic.of(x[i][j]).shifted(symmetric.equilibration(j)));
  }

  /** The row operations of Cholesky's elimination, as far as its pivots are clearly positive. */
  private static double[][] proposal(ExactMatrix m) {
    int n = m.order();
    double[][] work = new double[n][n];
    double[][] x = new double[n][n];
    for (int i = 0; i < n; i++) {
      x[i][i] = 1;
      for (int j = 0; j < n; j++) {
        work[i][j] = m.get(i, j).toDouble();
      }
    }
    for (int k = 0; k < n && work[k][k] > 1e-30; k++) {
      for (int i = k + 1; i < n; i++) {
        double multiplier = work[i][k] / work[k][k];
        for (int j = 0; j < n; j++) {
          work[i][j] -= multiplier * work[k][j];
          x[i][j] -= multiplier * x[k][j];
        }
      }
      double root = Math.sqrt(work[k][k]);
      for (int j = 0; j <= k; j++) {
        x[k][j] /= root;
      }
      if (n > QUICK_ORDER) {
        Work.check();
      }
    }
    for (double[] row : x) {
      Arrays.setAll(row, j -> Double.isFinite(row[j]) && Math.abs(row[j]) > 1e-30 ? row[j] : 0);
    }
    return x;
  }

  /**
   * The fraction-free LDLᵀ of Bareiss (1968), whose pivots are the minors of Sylvester's criterion.
   */
  static boolean hasPositivePivots(ExactMatrix m) {
    int n = m.order();
    BigInteger[][] work = m.toIntegers();
    BigInteger previous = BigInteger.ONE;
    for (int k = 0; k < n; k++) {
      if (n > QUICK_ORDER) {
        Work.check();
      }
      if (work[k][k].signum() <= 0) {
        return false;
      }
      for (int i = k + 1; i < n; i++) {
        for (int j = k + 1; j <= i; j++) {
          work[i][j] =
              work[k][k]
                  .multiply(work[i][j])
                  .subtract(work[i][k].multiply(work[j][k]))
                  .divide(previous);
        }
      }
      previous = work[k][k];
    }
    return true;
  }
}
