package io.ximax.model.aggregate;

import io.ximax.model.linalg.Matrices;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.Arrays;

/**
 * Decides the core of an aggregate with no fill-in. With B for its links over its own rates, it is
 * stable if some positive v has B v &lt; v, and unstable if some v ≥ 0 has B v ≥ v (Collatz 1942;
 * Wielandt 1950). A damped power iteration moves v towards the Perron vector, which does one or the
 * other. It goes on from where the last matrix left it.
 */
final class PerronIteration {
  /** The entries that may be visited over all matrices. After that, each gets a few sweeps. */
  private static final double BUDGET = 1e9;

  private static final int LEAST_SWEEPS = 12;

  /** The share of v that a sweep keeps, without which it would swing on a bipartite graph. */
  private static final double KEPT = 0.3;

  /** Beside the largest entry of v. Raising an entry to this only helps its own row. */
  private static final double FLOOR = 1e-200;

  private static final int PRUNINGS = 4;

  /** What the iteration could show. */
  enum Answer {
    STABLE,
    UNSTABLE,
    OPEN
  }

  private final FillPattern fill;
  private final double[][] links;
  private final double[] rates;
  private final double[] v;
  private final double[] ratios;
  private double entries;
  private double spent;

  /**
   * Takes the arrays in which each factorization leaves the core's rows, with the links negated.
   */
  PerronIteration(FillPattern fill, double[][] links, double[] rates) {
    this.fill = fill;
    this.links = links;
    this.rates = rates;
    v = new double[rates.length];
    Arrays.fill(v, 1);
    ratios = new double[rates.length];
    for (int i = fill.core(); i < rates.length; i++) {
      entries += links[i].length + 4;
    }
  }

  Answer decide() {
    for (int sweep = 0; sweep < LEAST_SWEEPS || spent < BUDGET; sweep++) {
      double worst = measure(v, ratios);
      if (worst < 1) {
        return Answer.STABLE;
      }
      if (!Double.isFinite(worst)) {
        break;
      }
      if ((sweep < LEAST_SWEEPS ? sweep % 4 == 0 : sweep % 32 == 0) && isRefuted()) {
        return Answer.UNSTABLE;
      }
      if (!advance()) {
        break;
      }
    }
    return Answer.OPEN;
  }

  private double rounding(int row) {
    return (links[row].length + 4) * Matrices.EPSILON;
  }

  /** Writes each (B x)_i / x_i, and returns the greatest, with rounding counted against it. */
  private double measure(double[] x, double[] result) {
    Work.check();
    spent += entries;
    Parallel.forEach(
        x.length - fill.core(), entries, k -> result[fill.core() + k] = ratio(fill.core() + k, x));
    double worst = 0;
    for (int i = fill.core(); i < x.length; i++) {
      worst = Math.max(worst, result[i] * (1 + rounding(i)));
    }
    return worst;
  }

  private double ratio(int i, double[] x) {
    if (x[i] == 0) {
      return 0;
    }
    int[] columns = fill.upper(i);
    double[] row = links[i];
    double sum = 0;
    for (int q = 0; q < row.length; q++) {
      sum -= row[q] * x[columns[q]];
    }
    return sum / x[i] / rates[i];
  }

  /** Drops the rows that shrink, for as long as that makes others shrink. */
  private boolean isRefuted() {
    double[] x = v.clone();
    double[] own = ratios.clone();
    for (int round = 0; round < PRUNINGS; round++) {
      int dropped = 0;
      int left = 0;
      for (int i = fill.core(); i < x.length; i++) {
        boolean grows = own[i] * (1 - rounding(i)) >= 1;
        dropped += x[i] > 0 && !grows ? 1 : 0;
        left += grows ? 1 : 0;
        x[i] = grows ? x[i] : 0;
      }
      if (dropped == 0 || left == 0) {
        return left > 0;
      }
      measure(x, own);
    }
    return false;
  }

  /** False once v has stopped moving, as it does for a matrix at the very edge. */
  private boolean advance() {
    double before = 0;
    double after = 0;
    double worst = 0;
    for (int i = fill.core(); i < v.length; i++) {
      before += v[i];
      after += v[i] * ratios[i];
      worst = Math.max(worst, ratios[i] * (1 - 2 * rounding(i)));
    }
    double kept = KEPT * Math.max(1, after / before);
    double largest = 0;
    for (int i = fill.core(); i < v.length; i++) {
      v[i] *= kept + (1 - KEPT) * ratios[i];
      largest = Math.max(largest, v[i]);
    }
    for (int i = fill.core(); i < v.length; i++) {
      v[i] = Math.max(FLOOR, v[i] / largest);
    }
    return worst > 1;
  }

  /** For the matrix last found stable: the logarithm of v at a step of the core. */
  double logEntry(int step) {
    return StrictMath.log(v[step]);
  }

  /** The logarithm of what that row of −a v is above 0. */
  double logSlack(int step) {
    return logEntry(step) + StrictMath.log(rates[step] * (1 - ratios[step]));
  }
}
