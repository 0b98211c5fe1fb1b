package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.certificate.exact.BlockMatrix.Entry;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tensor Bernstein coefficients of a polynomial in several variables, which are too many to be
 * exact. They are formed and halved in the whole units of {@link IntegerCholesky}, after powers of
 * two have brought the diagonal near 1, and whatever is cut off is counted against them.
 */
public final class FixedPointForm {
  /** Up to this order a matrix is factored as a dense one. */
  private static final int SMALL = 60;

  /** Of the numbers of all the tensors: how many halving may hold at once, and may form in all. */
  private static final double HELD = 4 * Limits.BERNSTEIN_NUMBERS;

  private static final double FORMED = 2e9;
  private static final int WEIGHT_BITS = 62;

  /** About the multiply-adds that a number of a tensor is worth. */
  private static final double NUMBER_WORK = 50;

  private final Graph graph;
  private final FixedPointKernel test;
  private final int[] rowOf;
  private final int[] columnOf;
  private final int[] degrees = new int[Polynomial.VARIABLES];
  private final int[] strides = new int[Polynomial.VARIABLES + 1];

  /** Takes some rows of a pattern, rising, that no entry joins to others, and their entries. */
  private FixedPointForm(Graph whole, int[] rows, List<Entry> entries) {
    graph = whole.part(rows);
    test = new FixedPointKernel(new BlockLayout(Elimination.ones(rows.length), graph), false);
    rowOf = entries.stream().mapToInt(e -> Arrays.binarySearch(rows, e.row())).toArray();
    columnOf = entries.stream().mapToInt(e -> Arrays.binarySearch(rows, e.column())).toArray();
    entries.forEach(entry -> entry.value().raise(degrees));
  }

  /** Checks each part that a matrix falls into by itself, since it may have fewer variables. */
  public static BoxCheck.@Nullable Failure check(BlockMatrix matrix, CheckBudget budget) {
    List<List<Entry>> upper = matrix.upperTriangle();
    Consumer<Graph.Edges> places =
        edges -> upper.forEach(row -> row.forEach(e -> edges.add(e.row(), e.column())));
    Graph whole = Graph.of(upper.size(), places).undirected();
    List<int[]> parts = whole.loops();
    IntFunction<Optional<BoxCheck.Failure>> part =
        k -> {
          List<Entry> entries = new ArrayList<>();
          Arrays.stream(parts.get(k)).forEach(row -> entries.addAll(upper.get(row)));
          return Optional.ofNullable(
              new FixedPointForm(whole, parts.get(k), entries).check(entries, budget));
        };
    return Parallel.map(parts.size(), CheckBudget.ENTRY_WORK * whole.edgeCount(), part).stream()
        .flatMap(Optional::stream)
        .findFirst()
        .orElse(null);
  }

  private BoxCheck.@Nullable Failure check(List<Entry> entries, CheckBudget budget) {
    double numbers = BoxCheck.count(degrees) * entries.size();
    if (numbers > Limits.BERNSTEIN_NUMBERS) {
      return BoxCheck.Failure.tooLarge();
    }
    strides[0] = 1;
    for (int axis = 0; axis < degrees.length; axis++) {
      strides[axis + 1] = strides[axis] * (degrees[axis] + 1);
    }
    BoxCheck box =
        new BoxCheck(degrees, Math.min(budget.halvings(), FORMED / numbers), HELD / numbers);
    BoxCheck.Failure failure = box.check(whole(monomials(entries)));
    double terms = entries.stream().mapToDouble(entry -> entry.value().size()).sum();
    budget.book(
        CheckBudget.TERM_WORK * graph.size() * terms
            + NUMBER_WORK * numbers * (2.0 + box.halvings()));
    return failure;
  }

  /** Turns the coefficients of the powers into Bernstein's, in place. */
  private Patch whole(long[][] values) {
    long error = 1;
    for (int axis = 0; axis < degrees.length; axis++) {
      if (degrees[axis] > 0) {
        long[][] weights = weights(degrees[axis]);
        for (long[] entry : values) {
          convert(entry, strides[axis], weights);
        }
        error = (degrees[axis] + 1) * (error + 2);
      }
    }
    return new Patch(values, error);
  }

  /**
   * The coefficients of the powers in whole units, scaled so that those of an entry add up to less
   * than 1 in size.
   */
  private long[][] monomials(List<Entry> entries) {
    int[] sizes = entries.stream().mapToInt(entry -> entry.value().bound().magnitude()).toArray();
    int[] scales = new int[graph.size()];
    IntStream.range(0, sizes.length)
        .filter(e -> rowOf[e] == columnOf[e])
        .forEach(e -> scales[rowOf[e]] = sizes[e] >> 1);
    int excess =
        IntStream.range(0, sizes.length)
            .map(e -> sizes[e] - scales[rowOf[e]] - scales[columnOf[e]])
            .max()
            .orElseThrow();
    long[][] values = new long[sizes.length][strides[Polynomial.VARIABLES]];
    for (int e = 0; e < sizes.length; e++) {
      int unit = excess + scales[rowOf[e]] + scales[columnOf[e]] - IntegerCholesky.BITS;
      Polynomial entry = entries.get(e).value();
      for (int term = 0; term < entry.size(); term++) {
        int index = 0;
        for (int axis = 0; axis < Polynomial.VARIABLES; axis++) {
          index += strides[axis] * Polynomial.power(entry.monomials()[term], axis);
        }
        values[e][index] = entry.values()[term].scaledTo(unit).longValueExact();
      }
    }
    return values;
  }

  /** C(i, j) / C(degree, j), rounded down: the share of the power j in the coefficient i. */
  private static long[][] weights(int degree) {
    long[][] weights = new long[degree + 1][];
    for (int i = 0; i <= degree; i++) {
      weights[i] = new long[i + 1];
      BigInteger above = BigInteger.ONE.shiftLeft(WEIGHT_BITS);
      BigInteger below = BigInteger.ONE;
      for (int j = 0; j <= i; j++) {
        weights[i][j] = above.divide(below).longValueExact();
        above = above.multiply(BigInteger.valueOf(i - j));
        below = below.multiply(BigInteger.valueOf(degree - j));
      }
    }
    return weights;
  }

  /** Each product is less than two units off, and no weight is above 1. */
  private static void convert(long[] values, int stride, long[][] weights) {
    for (int block = 0; block < values.length; block += stride * weights.length) {
      for (int first = block; first < block + stride; first++) {
        for (int i = weights.length - 1; i > 0; i--) {
          long sum = 0;
          for (int j = 0; j <= i; j++) {
            sum +=
                Math.multiplyHigh(
                    values[first + j * stride] << (Long.SIZE - WEIGHT_BITS), weights[i][j]);
          }
          values[first + i * stride] = sum;
        }
      }
    }
  }

  /** The coefficients of each entry on a part of the box, each known to within an error. */
  private final class Patch implements BoxCheck.Form {
    private final long[][] values;
    private final long error;

    Patch(long[][] values, long error) {
      Work.check();
      this.values = values;
      this.error = error;
    }

    /**
     * The axis along which a coefficient lies farthest below the polynomial, judged by second
     * differences in the direction in which it fails. Floating point only chooses here.
     */
    @Override
    public int axisToHalve(int k, double[] shares) {
      double[] v = graph.size() <= SMALL ? failingDirection(k) : null;
      int loosest = -1;
      double greatest = Double.NEGATIVE_INFINITY;
      for (int axis = 0; axis < shares.length; axis++) {
        if (shares[axis] > 0 && shares[axis] < 1) {
          double bend = 0;
          for (int e = 0; e < rowOf.length; e++) {
            long[] own = values[e];
            int step = strides[axis];
            double difference = (double) (own[k - step] - 2 * own[k] + own[k + step]);
            bend +=
                v == null
                    ? Math.abs(difference)
                    : difference * v[rowOf[e]] * v[columnOf[e]] * (rowOf[e] == columnOf[e] ? 1 : 2);
          }
          double gap = Math.abs(bend) * degrees[axis] * shares[axis] * (1 - shares[axis]);
          loosest = loosest < 0 || gap > greatest ? axis : loosest;
          greatest = Math.max(greatest, gap);
        }
      }
      return loosest;
    }

    /** The combination of rows at the first pivot that is not positive, or else at the last. */
    private double[] failingDirection(int coefficient) {
      int n = graph.size();
      double[][] rows = new double[n][n];
      for (int e = 0; e < rowOf.length; e++) {
        rows[rowOf[e]][columnOf[e]] = (double) entry(e, coefficient);
        rows[columnOf[e]][rowOf[e]] = rows[rowOf[e]][columnOf[e]];
      }
      double[][] x = Definiteness.rowOperations(rows);
      return x[IntStream.range(0, n).filter(k -> rows[k][k] <= 0).findFirst().orElse(n - 1)];
    }

    /** The averages of de Casteljau (1959), each round of which loses less than a unit. */
    @Override
    public Patch half(int axis, boolean upper) {
      int degree = degrees[axis];
      int stride = strides[axis];
      int step = upper ? -stride : stride;
      long[][] halves = Arrays.stream(values).map(long[]::clone).toArray(long[][]::new);
      for (long[] own : halves) {
        for (int block = 0; block < own.length; block += stride * (degree + 1)) {
          for (int line = block; line < block + stride; line++) {
            int first = upper ? line - degree * step : line;
            for (int round = 1; round <= degree; round++) {
              for (int i = degree; i >= round; i--) {
                own[first + i * step] = (own[first + i * step] + own[first + (i - 1) * step]) >> 1;
              }
            }
          }
        }
      }
      return new Patch(halves, error + degree);
    }

    /** An entry, with the errors of its whole row taken off if it lies on the diagonal. */
    private long entry(int e, int coefficient) {
      int row = rowOf[e];
      return values[e][coefficient] - (row == columnOf[e] ? error * graph.degree(row) : 0);
    }

    @Override
    public boolean isPositive(int coefficient) {
      if (graph.size() <= SMALL) {
        long[][] rows = new long[graph.size()][graph.size()];
        for (int e = 0; e < rowOf.length; e++) {
          rows[rowOf[e]][columnOf[e]] = entry(e, coefficient);
        }
        return IntegerCholesky.holds(rows);
      }
      long[] matrix = new long[graph.edgeCount()];
      for (int e = 0; e < rowOf.length; e++) {
        matrix[graph.find(rowOf[e], columnOf[e])] = entry(e, coefficient);
        matrix[graph.find(columnOf[e], rowOf[e])] = entry(e, coefficient);
      }
      return test.holds(matrix);
    }
  }
}
