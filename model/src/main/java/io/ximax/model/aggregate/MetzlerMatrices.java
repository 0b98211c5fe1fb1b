package io.ximax.model.aggregate;

import io.ximax.graph.Graph;
import io.ximax.work.Work;
import java.util.Arrays;

/**
 * A workspace for sparse matrices of one pattern with no negative entry off the diagonal. Such a
 * matrix a is stable exactly when the unpivoted LU of −a has positive pivots (CR-2196, eq. 4.7).
 * Unlike an eigensolver, that test is not misled by the non-normality of a long chain. What the
 * {@link FillPattern} leaves uneliminated goes to a {@link PerronIteration}.
 */
final class MetzlerMatrices {
  private final int size;
  private final Graph graph;
  private final FillPattern fill;
  private final int[] rowAt;
  private final double[][] lower;
  private final double[][] upper;
  private final double[] pivots;
  private final double[] work;
  private final PerronIteration core;

  /** For a row with nothing to eliminate, the edge of each entry and last of its pivot, or −1. */
  private final int[][] sources;

  /** A matrix is then an array with a value for each edge. */
  MetzlerMatrices(Graph graph) {
    this(graph, new FillPattern(graph));
  }

  MetzlerMatrices(Graph graph, FillPattern fill) {
    size = graph.size();
    this.graph = graph;
    this.fill = fill;
    rowAt = new int[size];
    lower = new double[size][];
    upper = new double[size][];
    for (int i = 0; i < size; i++) {
      rowAt[fill.rank(i)] = i;
      lower[i] = new double[fill.lower(i).length];
      upper[i] = new double[fill.upper(i).length];
    }
    sources = new int[size][];
    int[] edgeAt = new int[size];
    Arrays.fill(edgeAt, -1);
    for (int i = fill.core(); i < size; i++) {
      sources[i] = lower[i].length == 0 ? sourcesOf(i, edgeAt) : new int[0];
    }
    pivots = new double[size];
    work = new double[size];
    core = new PerronIteration(fill, upper, pivots);
  }

  private int[] sourcesOf(int step, int[] edgeAt) {
    int first = graph.start(rowAt[step]);
    int end = graph.start(rowAt[step] + 1);
    for (int k = first; k < end; k++) {
      edgeAt[fill.rank(graph.column(k))] = k;
    }
    int[] own = Arrays.copyOf(fill.upper(step), upper[step].length + 1);
    own[own.length - 1] = step;
    Arrays.setAll(own, q -> edgeAt[own[q]] >= first && edgeAt[own[q]] < end ? edgeAt[own[q]] : -1);
    return own;
  }

  /** A workspace for the transposed pattern, which has the same fill. */
  MetzlerMatrices over(Graph transposed) {
    return new MetzlerMatrices(transposed, fill);
  }

  /** Factors a matrix for {@link #solve}. Overflow, NaN and an open core count as not stable. */
  boolean isStable(double[] a) {
    return factor(a) && (fill.core() == size || core.decide() == PerronIteration.Answer.STABLE);
  }

  boolean isUnstable(double[] a) {
    return !factor(a) || (fill.core() < size && core.decide() == PerronIteration.Answer.UNSTABLE);
  }

  private boolean factor(double[] a) {
    Work.check();
    for (int i = 0; i < size; i++) {
      boolean untouched = i >= fill.core() && lower[i].length == 0;
      if (!(untouched ? copy(i, a) : eliminate(i, a))) {
        Arrays.fill(work, 0);
        return false;
      }
    }
    return true;
  }

  private boolean copy(int i, double[] a) {
    int[] own = sources[i];
    double[] row = upper[i];
    for (int q = 0; q < row.length; q++) {
      row[q] = own[q] < 0 ? 0 : -a[own[q]];
    }
    pivots[i] = own[row.length] < 0 ? 0 : -a[own[row.length]];
    return pivots[i] > 0;
  }

  private boolean eliminate(int i, double[] a) {
    for (int k = graph.start(rowAt[i]); k < graph.start(rowAt[i] + 1); k++) {
      work[fill.rank(graph.column(k))] = -a[k];
    }
    int[] left = fill.lower(i);
    double total = 0;
    for (int p = 0; p < left.length; p++) {
      int k = left[p];
      double multiplier = work[k] / pivots[k];
      work[k] = 0;
      lower[i][p] = multiplier;
      total += multiplier;
      int[] reach = fill.upper(k);
      for (int q = 0; multiplier != 0 && q < reach.length; q++) {
        work[reach[q]] -= multiplier * upper[k][q];
      }
    }
    int[] right = fill.upper(i);
    for (int q = 0; q < right.length; q++) {
      upper[i][q] = work[right[q]];
      total += upper[i][q];
      work[right[q]] = 0;
    }
    pivots[i] = work[i];
    work[i] = 0;
    return pivots[i] > 0 && Double.isFinite(total);
  }

  /**
   * Returns −a⁻¹b for the matrix that was last found stable, and a b ≥ 0. With a core, it is only
   * some x with −a x ≥ b, which bounds that from above.
   */
  double[] solve(double[] b) {
    if (fill.core() < size) {
      double[] logarithms = logSolve(Arrays.stream(b).map(StrictMath::log).toArray());
      return Arrays.stream(logarithms).map(StrictMath::exp).toArray();
    }
    double[] y = new double[size];
    Arrays.setAll(y, i -> b[rowAt[i]]);
    for (int i = 0; i < size; i++) {
      for (int p = 0; p < lower[i].length; p++) {
        y[i] -= lower[i][p] * y[fill.lower(i)[p]];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int q = 0; q < upper[i].length; q++) {
        y[i] -= upper[i][q] * y[fill.upper(i)[q]];
      }
      y[i] /= pivots[i];
    }
    return byRow(y);
  }

  private double[] byRow(double[] byStep) {
    double[] x = new double[size];
    Arrays.setAll(x, i -> byStep[fill.rank(i)]);
    return x;
  }

  /** The same in logarithms, which serve since no term of its sums is negative. */
  private double[] logSolve(double[] b) {
    double[] y = new double[size];
    double multiple = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      y[i] = logSum(b[rowAt[i]], lower[i], fill.lower(i), y);
      multiple = i < fill.core() ? multiple : Math.max(multiple, y[i] - core.logSlack(i));
    }
    for (int i = size - 1; i >= 0; i--) {
      y[i] =
          i < fill.core()
              ? logSum(y[i], upper[i], fill.upper(i), y) - StrictMath.log(pivots[i])
              : multiple + core.logEntry(i);
    }
    return byRow(y);
  }

  private static double logSum(double first, double[] negated, int[] columns, double[] y) {
    double sum = first;
    for (int k = 0; k < negated.length; k++) {
      double term = StrictMath.log(-negated[k]) + y[columns[k]];
      if (term > Double.NEGATIVE_INFINITY) {
        sum = Math.max(sum, term) + StrictMath.log1p(StrictMath.exp(-Math.abs(sum - term)));
      }
    }
    return sum;
  }

  /** The logarithms of a positive v with a v < 0. */
  double[] logVector() {
    return logSolve(new double[size]);
  }

  /** A positive v with a v < 0, moved towards the Perron vector by steps of inverse iteration. */
  double[] positiveVector(int steps) {
    double[] v = new double[size];
    Arrays.fill(v, 1);
    for (int step = 0; step < steps; step++) {
      v = solve(v);
      double largest = 0;
      for (double value : v) {
        largest = Math.max(largest, value);
      }
      for (int i = 0; i < size; i++) {
        v[i] /= largest;
      }
    }
    return v;
  }

  double[] times(double[] a, double[] v) {
    double[] product = new double[size];
    graph.forEachNumbered((edge, i, j) -> product[i] += a[edge] * v[j]);
    return product;
  }
}
