package io.ximax.model.certificate;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.Once;
import io.ximax.work.Work;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proves a symmetric matrix polynomial positive definite where each variable lies from 0 to 1, with
 * integers alone.
 *
 * <p>There it is a convex combination of its tensor Bernstein coefficients, so it is if they all
 * are. Those are formed in the units of {@link IntegerCholesky}, after powers of two have brought
 * the diagonal near 1, and whatever is cut off is counted against them. Where an inner one fails,
 * the box is halved.
 */
final class BernsteinTensor {
  /** Up to this order a matrix is factored as a dense one. */
  private static final int SMALL = 60;

  /** Of the numbers of all the tensors: how many halving may hold at once, and may form in all. */
  private static final double HELD = 4 * Limits.BERNSTEIN_NUMBERS;

  private static final double FORMED = 2e9;
  private static final int DEEPEST = 120;
  private static final int WEIGHT_BITS = 62;

  /**
   * About the multiply-adds that a term of an exact product is worth for each row, and a number of
   * a tensor.
   */
  private static final double TERM_WORK = 500;

  private static final double NUMBER_WORK = 50;

  /**
   * A part of the box, with the coefficients of each entry of the upper triangle, each known to
   * within an error.
   */
  private record Patch(Region box, long[][] values, long error) {}

  private final Graph graph;
  private final List<Multinomial> entries = new ArrayList<>();
  private final int[] rowOf;
  private final int[] columnOf;
  private final int[] degrees = new int[Multinomial.VARIABLES];
  private final int[] strides = new int[Multinomial.VARIABLES + 1];
  private final Supplier<Optional<Elimination>> order;
  private int halvingsLeft;

  /** Takes some rows of a matrix, rising, which have no entry in other columns. */
  BernsteinTensor(PolynomialMatrix matrix, int[] rows) {
    graph =
        Graph.of(
            rows.length,
            edges -> {
              for (int i = 0; i < rows.length; i++) {
                edges.add(i, i);
                for (var entry : matrix.row(rows[i]).entrySet()) {
                  edges.add(
                      i,
                      entry.getValue().terms().isEmpty()
                          ? i
                          : Arrays.binarySearch(rows, entry.getKey()));
                }
              }
            });
    rowOf = new int[(graph.edgeCount() + rows.length) / 2];
    columnOf = new int[rowOf.length];
    graph.forEach(
        (i, j) -> {
          if (i <= j) {
            rowOf[entries.size()] = i;
            columnOf[entries.size()] = j;
            entries.add(matrix.row(rows[i]).getOrDefault(rows[j], new Multinomial()));
          }
        });
    entries.forEach(entry -> entry.raise(degrees));
    order =
        new Once<>(
            () ->
                Optional.ofNullable(
                    Elimination.of(graph, Elimination.ones(rows.length), Limits.CHECK_WORK)));
  }

  /** How many numbers the coefficients of a polynomial of some degrees hold. */
  static double numbers(int[] degrees, int entries) {
    return Arrays.stream(degrees)
        .mapToDouble(degree -> degree + 1)
        .reduce(entries, (x, y) -> x * y);
  }

  /** A point near which it cannot be proved within some patience, or null if it holds. */
  double @Nullable [] doubt(Patience patience) {
    double numbers = numbers(degrees, entries.size());
    if (numbers > Limits.BERNSTEIN_NUMBERS) {
      return new double[Multinomial.VARIABLES];
    }
    strides[0] = 1;
    for (int axis = 0; axis < degrees.length; axis++) {
      strides[axis + 1] = strides[axis] * (degrees[axis] + 1);
    }
    int halvings = (int) Math.min(patience.halvings(), FORMED / numbers);
    halvingsLeft = halvings;
    double[] doubt = doubt(whole(), (int) Math.min(DEEPEST, HELD / numbers));
    patience.book(
        TERM_WORK * graph.size() * entries.stream().mapToDouble(entry -> entry.terms().size()).sum()
            + NUMBER_WORK * numbers * (2.0 + halvings - halvingsLeft));
    return doubt;
  }

  private int size() {
    return strides[degrees.length];
  }

  private Patch whole() {
    long[][] values = monomials();
    long error = 1;
    for (int axis = 0; axis < degrees.length; axis++) {
      if (degrees[axis] > 0) {
        long[][] weights = weights(degrees[axis]);
        for (long[] entry : values) {
          convert(entry, axis, weights);
        }
        error = (degrees[axis] + 1) * (error + 2);
      }
    }
    double[] ones = new double[degrees.length];
    Arrays.fill(ones, 1);
    return new Patch(new Region(new double[degrees.length], ones), values, error);
  }

  /**
   * The coefficients of the powers in whole units, scaled so that those of an entry add up to less
   * than 1 in size.
   */
  private long[][] monomials() {
    int[] sizes = entries.stream().mapToInt(entry -> entry.bound().magnitude()).toArray();
    int[] scales = new int[graph.size()];
    IntStream.range(0, sizes.length)
        .filter(e -> rowOf[e] == columnOf[e])
        .forEach(e -> scales[rowOf[e]] = sizes[e] >> 1);
    int excess =
        IntStream.range(0, sizes.length)
            .map(e -> sizes[e] - scales[rowOf[e]] - scales[columnOf[e]])
            .max()
            .orElseThrow();
    long[][] values = new long[sizes.length][size()];
    for (int e = 0; e < sizes.length; e++) {
      int unit = excess + scales[rowOf[e]] + scales[columnOf[e]] - IntegerCholesky.BITS;
      for (var term : entries.get(e).terms().entrySet()) {
        int index = 0;
        for (int axis = 0; axis < degrees.length; axis++) {
          index += strides[axis] * Multinomial.power(term.getKey(), axis);
        }
        values[e][index] = term.getValue().scaledTo(unit).longValueExact();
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
  private void convert(long[] values, int axis, long[][] weights) {
    int stride = strides[axis];
    for (int block = 0; block < values.length; block += strides[axis + 1]) {
      for (int first = block; first < block + stride; first++) {
        for (int i = degrees[axis]; i > 0; i--) {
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

  private double @Nullable [] doubt(Patch patch, int depthLeft) {
    Work.check();
    int failing = 0;
    while (failing < size() && isPositive(patch, failing)) {
      failing++;
    }
    if (failing == size()) {
      return null;
    }
    double[] shares = new double[degrees.length];
    for (int axis = 0; axis < shares.length; axis++) {
      shares[axis] = failing / strides[axis] % (degrees[axis] + 1) / Math.max(1.0, degrees[axis]);
    }
    int axis = loosest(patch, failing, shares);
    if (axis < 0 || depthLeft == 0 || halvingsLeft-- <= 0) {
      return patch.box.at(shares);
    }
    boolean second = shares[axis] > 0.5;
    double[] first = doubt(half(patch, axis, second), depthLeft - 1);
    return first != null ? first : doubt(half(patch, axis, !second), depthLeft - 1);
  }

  /**
   * The axis along which a coefficient lies farthest below the polynomial, judged by second
   * differences in the direction in which it fails. It is −1 at a corner, where the two are equal.
   * Floating point only chooses here.
   */
  private int loosest(Patch patch, int coefficient, double[] shares) {
    double[] v = graph.size() <= SMALL ? failingDirection(patch, coefficient) : null;
    int loosest = -1;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int axis = 0; axis < shares.length; axis++) {
      if (shares[axis] > 0 && shares[axis] < 1) {
        double bend = 0;
        for (int e = 0; e < rowOf.length; e++) {
          long[] own = patch.values[e];
          double difference =
              (double)
                  (own[coefficient - strides[axis]]
                      - 2 * own[coefficient]
                      + own[coefficient + strides[axis]]);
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

  /**
   * The combination of rows at which Gauss's elimination meets a pivot that is not positive, or
   * else the last.
   */
  private double[] failingDirection(Patch patch, int coefficient) {
    int n = graph.size();
    double[][] rows = new double[n][2 * n];
    for (int e = 0; e < rowOf.length; e++) {
      rows[rowOf[e]][columnOf[e]] = (double) entry(patch, e, coefficient);
      rows[columnOf[e]][rowOf[e]] = rows[rowOf[e]][columnOf[e]];
      rows[rowOf[e]][n + rowOf[e]] = 1;
    }
    int k = 0;
    for (; k < n - 1 && rows[k][k] > 0; k++) {
      for (int i = k + 1; i < n; i++) {
        double multiplier = rows[i][k] / rows[k][k];
        for (int j = k; j < 2 * n; j++) {
          rows[i][j] -= multiplier * rows[k][j];
        }
      }
    }
    return Arrays.copyOfRange(rows[k], n, 2 * n);
  }

  /** De Casteljau's averages, each round of which loses less than a unit. */
  private Patch half(Patch patch, int axis, boolean second) {
    int degree = degrees[axis];
    int step = second ? -strides[axis] : strides[axis];
    long[][] halves = Arrays.stream(patch.values).map(long[]::clone).toArray(long[][]::new);
    for (long[] values : halves) {
      for (int block = 0; block < values.length; block += strides[axis + 1]) {
        for (int line = block; line < block + strides[axis]; line++) {
          int first = second ? line - degree * step : line;
          for (int round = 1; round <= degree; round++) {
            for (int i = degree; i >= round; i--) {
              values[first + i * step] =
                  (values[first + i * step] + values[first + (i - 1) * step]) >> 1;
            }
          }
        }
      }
    }
    double middle = patch.box.centre()[axis];
    return new Patch(
        patch.box.with(
            axis,
            second ? middle : patch.box.low()[axis],
            second ? patch.box.high()[axis] : middle),
        halves,
        patch.error + degree);
  }

  /** An entry, with the errors of its whole row taken off if it lies on the diagonal. */
  private long entry(Patch patch, int e, int coefficient) {
    return patch.values[e][coefficient]
        - (rowOf[e] == columnOf[e] ? patch.error * graph.degree(rowOf[e]) : 0);
  }

  private boolean isPositive(Patch patch, int coefficient) {
    int n = graph.size();
    if (n <= SMALL) {
      long[][] rows = new long[n][n];
      for (int e = 0; e < rowOf.length; e++) {
        rows[rowOf[e]][columnOf[e]] = entry(patch, e, coefficient);
      }
      return IntegerCholesky.holds(rows);
    }
    long[] values = new long[graph.edgeCount()];
    for (int e = 0; e < rowOf.length; e++) {
      values[graph.find(rowOf[e], columnOf[e])] = entry(patch, e, coefficient);
      values[graph.find(columnOf[e], rowOf[e])] = entry(patch, e, coefficient);
    }
    BlockLayout layout = new BlockLayout(Elimination.ones(n), graph);
    return order
        .get()
        .map(found -> IntegerCholesky.holds(layout, found, values))
        .orElseGet(() -> Dominance.holds(layout, values));
  }
}
