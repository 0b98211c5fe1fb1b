package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.work.Work;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proves a matrix of {@link IntegerCholesky}'s kind positive definite with no fill-in, if its
 * diagonal blocks outweigh the others. That is so of the certificates of the aggregate criteria. It
 * is block diagonal dominance (Feingold and Varga 1962), with weights.
 *
 * <p>With c_ij ≥ ‖N_ij‖ and any z &gt; 0, the cross terms of xᵀN x are at least −Σ c_ij (z_j/z_i)
 * ‖x_i‖². So N ≻ 0 if each N_ii stays definite once that share is taken off. Floating point
 * proposes the c_ij and z, and integers check them.
 */
final class Dominance {
  /** The entries that the search for z may visit. */
  private static final double BUDGET = 4e9;

  /** What a proposed norm is raised by, as a share and in units for each row. */
  private static final double EXCESS = 1e-9;

  private static final int ROOM = 8 * IntegerCholesky.RESERVE;

  /** Each takes a root of the error of a proposed norm. */
  private static final int SQUARINGS = 36;

  private final BlockLayout layout;
  private final Graph graph;
  private final long[] values;

  /** The c_ij, which are 0 on the diagonal. */
  private final long[] bounds;

  private Dominance(BlockLayout layout, long[] values) {
    this.layout = layout;
    this.values = values;
    graph = layout.graph();
    bounds = new long[graph.edgeCount()];
  }

  static boolean holds(BlockLayout layout, long[] values) {
    try {
      return new Dominance(layout, values).decide();
    } catch (ArithmeticException overflow) {
      return false;
    }
  }

  private boolean decide() {
    graph.forEachNumbered(
        (edge, i, j) ->
            bounds[edge] =
                i == j ? 0 : i < j ? proposedBound(edge, i, j) : bounds[graph.find(j, i)]);
    long[] z = positiveVector();
    return z != null && IntStream.range(0, graph.size()).allMatch(i -> rowHolds(i, z));
  }

  private long proposedBound(int edge, int i, int j) {
    int rows = layout.size(i);
    int columns = layout.size(j);
    if (rows * columns == 1) {
      return Math.abs(values[layout.offset(edge)]) + 1;
    }
    double[][] block = new double[rows][columns];
    for (int k = 0; k < rows * columns; k++) {
      block[k / columns][k % columns] = (double) values[layout.offset(edge) + k];
    }
    return (long) (norm(block) * (1 + EXCESS) + (double) ROOM * (rows + columns));
  }

  /** From above, by the traces of powers of the Gram matrix. */
  private static double norm(double[][] block) {
    Work.check();
    double[][] power = block;
    double norm = 1;
    for (int k = 1; k <= SQUARINGS; k++) {
      double[][] next = new double[power.length][power.length];
      double trace = 0;
      for (int i = 0; i < next.length; i++) {
        for (int j = 0; j < next.length; j++) {
          for (int m = 0; m < power[i].length; m++) {
            next[i][j] += power[i][m] * power[j][m];
          }
        }
        trace += next[i][i];
      }
      norm *= StrictMath.pow(trace, Math.scalb(1.0, -k));
      if (trace == 0 || (k > 1 && trace > 1 - EXCESS)) {
        break;
      }
      for (double[] row : next) {
        for (int j = 0; j < row.length; j++) {
          row[j] /= trace;
        }
      }
      power = next;
    }
    return norm;
  }

  /** Solves (I − C) z = 1 roughly, by conjugate gradients. Null if I − C seems not definite. */
  private long @Nullable [] positiveVector() {
    int n = graph.size();
    double[] z = new double[n];
    double[] residual = new double[n];
    Arrays.fill(residual, 1);
    double[] direction = residual.clone();
    double squared = n;
    for (int step = 0; squared > 0.25; step++) {
      double[] image = image(direction);
      double length = squared / dot(direction, image);
      if (!(length > 0)
          || (double) step * (bounds.length + 8 * n) > BUDGET
          || step > 10 * n + 100) {
        return null;
      }
      for (int i = 0; i < n; i++) {
        z[i] += length * direction[i];
        residual[i] -= length * image[i];
      }
      double next = dot(residual, residual);
      for (int i = 0; i < n; i++) {
        direction[i] = residual[i] + next / squared * direction[i];
      }
      squared = next;
    }
    double largest = Arrays.stream(z).max().orElseThrow();
    long[] whole =
        Arrays.stream(z).mapToLong(entry -> (long) Math.scalb(entry / largest, 62)).toArray();
    return Arrays.stream(whole).allMatch(entry -> entry > 0) ? whole : null;
  }

  private double[] image(double[] x) {
    Work.check();
    double[] image = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double sum = 0;
      for (int edge = graph.start(i); edge < graph.start(i + 1); edge++) {
        sum += (double) bounds[edge] * x[graph.column(edge)];
      }
      image[i] = x[i] - Math.scalb(sum, -IntegerCholesky.BITS);
    }
    return image;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private boolean rowHolds(int i, long[] z) {
    Work.check();
    long high = 0;
    for (int edge = graph.start(i); edge < graph.start(i + 1); edge++) {
      int j = graph.column(edge);
      if (j > i && !boundHolds(edge, i, j)) {
        return false;
      }
      high = Math.addExact(high, Math.multiplyHigh(bounds[edge], z[j]) + 1);
    }
    long share =
        BigInteger.valueOf(high)
            .shiftLeft(Long.SIZE)
            .divide(BigInteger.valueOf(z[i]))
            .longValueExact();
    int n = layout.size(i);
    int offset = layout.offset(graph.find(i, i));
    long[][] rows = new long[n][];
    for (int k = 0; k < n; k++) {
      rows[k] = Arrays.copyOfRange(values, offset + k * n, offset + (k + 1) * n);
      rows[k][k] = Math.subtractExact(rows[k][k], Math.addExact(share, 1));
    }
    return IntegerCholesky.holds(rows);
  }

  /** ‖N‖ < c exactly if [cI, N; Nᵀ, cI] ≻ 0. A single number's bound is exact as proposed. */
  private boolean boundHolds(int edge, int i, int j) {
    int rows = layout.size(i);
    int columns = layout.size(j);
    if (rows * columns == 1) {
      return true;
    }
    long[][] both = new long[rows + columns][rows + columns];
    for (int k = 0; k < both.length; k++) {
      both[k][k] = bounds[edge];
      if (k < rows) {
        System.arraycopy(values, layout.offset(edge) + k * columns, both[k], rows, columns);
      }
    }
    return IntegerCholesky.holds(both);
  }
}
