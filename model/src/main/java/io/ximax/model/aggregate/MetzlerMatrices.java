package io.ximax.model.aggregate;

import io.ximax.model.system.Block;
import java.util.Arrays;
import java.util.List;

/**
 * A workspace for sparse matrices of one pattern with no negative entry off the diagonal. Such a
 * matrix a is stable exactly when the unpivoted LU of −a has positive pivots (CR-2196, eq. 4.7).
 * Unlike an eigensolver, that test is not misled by the non-normality of a long chain.
 */
final class MetzlerMatrices {
  private final int size;
  private final int[] rows;
  private final int[] columns;
  private final FillPattern fill;
  private final int[][] entriesOfStep;
  private final double[][] lower;
  private final double[][] upper;
  private final double[] pivots;
  private final double[] work;

  /** A matrix is then an array with a value for each of these places. */
  MetzlerMatrices(int size, int[] rows, int[] columns) {
    this.size = size;
    this.rows = rows;
    this.columns = columns;
    fill = new FillPattern(size, rows, columns);
    lower = new double[size][];
    upper = new double[size][];
    entriesOfStep = new int[size][];
    int[] counts = new int[size];
    for (int row : rows) {
      counts[fill.rank(row)]++;
    }
    for (int i = 0; i < size; i++) {
      lower[i] = new double[fill.lower(i).length];
      upper[i] = new double[fill.upper(i).length];
      entriesOfStep[i] = new int[counts[i]];
    }
    for (int k = 0; k < rows.length; k++) {
      int step = fill.rank(rows[k]);
      entriesOfStep[step][--counts[step]] = k;
    }
    pivots = new double[size];
    work = new double[size];
  }

  static MetzlerMatrices of(int size, List<Block> blocks) {
    int[] rows = new int[blocks.size()];
    int[] columns = new int[blocks.size()];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = blocks.get(k).row();
      columns[k] = blocks.get(k).column();
    }
    return new MetzlerMatrices(size, rows, columns);
  }

  /** The workspace in which the same arrays stand for the transposed matrices. */
  MetzlerMatrices transposed() {
    return new MetzlerMatrices(size, columns, rows);
  }

  /** Factors a matrix for {@link #solve}. Overflow and NaN count as not stable. */
  boolean isStable(double[] a) {
    for (int i = 0; i < size; i++) {
      for (int k : entriesOfStep[i]) {
        work[fill.rank(columns[k])] = -a[k];
      }
      if (!eliminate(i)) {
        Arrays.fill(work, 0);
        return false;
      }
    }
    return true;
  }

  private boolean eliminate(int i) {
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

  /** Returns −a⁻¹b for the matrix that was last found stable. It is positive if b is. */
  double[] solve(double[] b) {
    double[] y = new double[size];
    for (int i = 0; i < size; i++) {
      y[fill.rank(i)] = b[i];
    }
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
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      x[i] = y[fill.rank(i)];
    }
    return x;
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
    for (int k = 0; k < a.length; k++) {
      product[rows[k]] += a[k] * v[columns[k]];
    }
    return product;
  }
}
