package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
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

  private static double[][] proposal(ExactMatrix m) {
    double[][] rows = new double[m.order()][m.order()];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        rows[i][j] = m.get(i, j).toDouble();
      }
    }
    return rowOperations(rows);
  }

  /**
   * Those of Cholesky's elimination, as far as its pivots are clearly positive. It overwrites a
   * matrix, and leaves the pivots on its diagonal.
   */
  static double[][] rowOperations(double[][] work) {
    int n = work.length;
    double[][] x = new double[n][n];
    for (int i = 0; i < n; i++) {
      x[i][i] = 1;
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

  /** Sylvester's criterion: the pivots of Bareiss's elimination are the leading minors. */
  static boolean hasPositivePivots(ExactMatrix m) {
    BigInteger[][] work = m.toIntegers();
    int k = 0;
    for (; k < work.length && work[k][k].signum() > 0; k++) {
      if (work.length > QUICK_ORDER) {
        Work.check();
      }
      eliminate(work, k, /* symmetric= */ true);
    }
    return k == work.length;
  }

  /** Step k of the fraction-free elimination of Bareiss (1968), whose divisions are exact. */
  static void eliminate(BigInteger[][] work, int k, boolean symmetric) {
    BigInteger previous = k == 0 ? BigInteger.ONE : work[k - 1][k - 1];
    for (int i = k + 1; i < work.length; i++) {
      for (int j = k + 1; j < (symmetric ? i + 1 : work.length); j++) {
        BigInteger cross = work[i][k].multiply(symmetric ? work[j][k] : work[k][j]);
        work[i][j] = work[k][k].multiply(work[i][j]).subtract(cross).divide(previous);
      }
    }
  }
}
