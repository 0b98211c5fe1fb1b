package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Dyadic;
import io.ximax.work.Work;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The tensor Bernstein coefficients of a polynomial in several variables, which are too many to be
 * exact. They are formed and halved in the whole units of {@link IntegerCholesky}, after powers of
 * two have brought the diagonal near 1, and whatever is cut off is counted against them.
 */
final class FixedPointForm implements BernsteinForm {
  /** Up to this order a matrix is factored as a dense one. */
  private static final int SMALL = 60;

  private static final int WEIGHT_BITS = 62;

  /** An entry on or above the diagonal. */
  record Entry(int row, int column, Polynomial value) {}

  /** Some rows of a matrix that have no entry in other columns, with every diagonal entry. */
  record Part(int order, List<Entry> entries) {
    int[] degrees() {
      int[] degrees = new int[Polynomial.VARIABLES];
      entries.forEach(entry -> entry.value.raise(degrees));
      return degrees;
    }
  }

  /** What the forms of a part share on all its boxes. */
  private record Shape(
      int order,
      int[] rowOf,
      int[] columnOf,
      int[] degrees,
      int[] strides,
      BlockLayout layout,
      FixedPointTest test) {}

  private final Shape shape;

  /** The coefficients of each entry, each known to within the error. */
  private final long[][] values;

  private final long error;

  private FixedPointForm(Shape shape, long[][] values, long error) {
    Work.check();
    this.shape = shape;
    this.values = values;
    this.error = error;
  }

  /** The parts into which a symmetric matrix falls apart. Each may have fewer variables than it. */
  static List<Part> parts(BlockMatrix matrix) {
    int n = matrix.rows().order();
    Polynomial[] diagonal = new Polynomial[n];
    Arrays.fill(diagonal, Polynomial.of(Dyadic.ZERO));
    List<Entry> entries = new ArrayList<>();
    BlockMatrix.Entries collector =
        (row, column, value) -> {
          if (row == column) {
            diagonal[row] = value;
          } else {
            entries.add(new Entry(row, column, value));
          }
        };
    matrix
        .pattern()
        .forEach(
            (i, j) -> {
              if (i <= j) {
                Work.check();
                matrix.visit(i, j, collector);
              }
            });
    IntStream.range(0, n).forEach(i -> entries.add(new Entry(i, i, diagonal[i])));
    List<Part> parts = new ArrayList<>();
    Part[] partOf = new Part[n];
    int[] place = new int[n];
    for (int[] rows : graph(n, entries).loops()) {
      parts.add(new Part(rows.length, new ArrayList<>()));
      for (int k = 0; k < rows.length; k++) {
        partOf[rows[k]] = parts.get(parts.size() - 1);
        place[rows[k]] = k;
      }
    }
    entries.forEach(
        e -> partOf[e.row].entries.add(new Entry(place[e.row], place[e.column], e.value)));
    return parts;
  }

  private static Graph graph(int order, List<Entry> entries) {
    return Graph.of(order, edges -> entries.forEach(e -> edges.add(e.row, e.column))).undirected();
  }

  /** The form on the whole box. */
  static FixedPointForm of(Part part, int[] degrees) {
    int[] strides = new int[degrees.length + 1];
    strides[0] = 1;
    for (int axis = 0; axis < degrees.length; axis++) {
      strides[axis + 1] = strides[axis] * (degrees[axis] + 1);
    }
    BlockLayout layout =
        new BlockLayout(Elimination.ones(part.order), graph(part.order, part.entries));
    Shape shape =
        new Shape(
            part.order,
            part.entries.stream().mapToInt(Entry::row).toArray(),
            part.entries.stream().mapToInt(Entry::column).toArray(),
            degrees,
            strides,
            layout,
            new FixedPointTest(layout, /* scaled= */ false));
    long[][] values = monomials(part.entries, shape);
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
    return new FixedPointForm(shape, values, error);
  }

  /**
   * The coefficients of the powers in whole units, scaled so that those of an entry add up to less
   * than 1 in size.
   */
  private static long[][] monomials(List<Entry> entries, Shape shape) {
    int[] rowOf = shape.rowOf;
    int[] columnOf = shape.columnOf;
    int[] sizes = entries.stream().mapToInt(entry -> entry.value.bound().magnitude()).toArray();
    int[] scales = new int[shape.order];
    IntStream.range(0, sizes.length)
        .filter(e -> rowOf[e] == columnOf[e])
        .forEach(e -> scales[rowOf[e]] = sizes[e] >> 1);
    int excess =
        IntStream.range(0, sizes.length)
            .map(e -> sizes[e] - scales[rowOf[e]] - scales[columnOf[e]])
            .max()
            .orElseThrow();
    long[][] values = new long[sizes.length][shape.strides[Polynomial.VARIABLES]];
    for (int e = 0; e < sizes.length; e++) {
      int unit = excess + scales[rowOf[e]] + scales[columnOf[e]] - IntegerCholesky.BITS;
      Polynomial entry = entries.get(e).value;
      for (int term = 0; term < entry.size(); term++) {
        int index = 0;
        for (int axis = 0; axis < Polynomial.VARIABLES; axis++) {
          index += shape.strides[axis] * Polynomial.power(entry.monomial(term), axis);
        }
        values[e][index] = entry.value(term).scaledTo(unit).longValueExact();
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

  /**
   * The axis along which a coefficient lies farthest below the polynomial, judged by second
   * differences in the direction in which it fails. Floating point only chooses here.
   */
  @Override
  public int axisToHalve(int coefficient, double[] shares) {
    double[] v = shape.order <= SMALL ? failingDirection(coefficient) : null;
    int loosest = -1;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int axis = 0; axis < shares.length; axis++) {
      if (shares[axis] > 0 && shares[axis] < 1) {
        double bend = 0;
        for (int e = 0; e < shape.rowOf.length; e++) {
          long[] own = values[e];
          double difference =
              (double)
                  (own[coefficient - shape.strides[axis]]
                      - 2 * own[coefficient]
                      + own[coefficient + shape.strides[axis]]);
          bend +=
              v == null
                  ? Math.abs(difference)
                  : difference
                      * v[shape.rowOf[e]]
                      * v[shape.columnOf[e]]
                      * (shape.rowOf[e] == shape.columnOf[e] ? 1 : 2);
        }
        double gap = Math.abs(bend) * shape.degrees[axis] * shares[axis] * (1 - shares[axis]);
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
  private double[] failingDirection(int coefficient) {
    int n = shape.order;
    double[][] rows = new double[n][2 * n];
    for (int e = 0; e < shape.rowOf.length; e++) {
      rows[shape.rowOf[e]][shape.columnOf[e]] = (double) entry(e, coefficient);
      rows[shape.columnOf[e]][shape.rowOf[e]] = rows[shape.rowOf[e]][shape.columnOf[e]];
      rows[shape.rowOf[e]][n + shape.rowOf[e]] = 1;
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

  /** The averages of de Casteljau (1959), each round of which loses less than a unit. */
  @Override
  public FixedPointForm half(int axis, boolean upper) {
    int degree = shape.degrees[axis];
    int stride = shape.strides[axis];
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
    return new FixedPointForm(shape, halves, error + degree);
  }

  /** An entry, with the errors of its whole row taken off if it lies on the diagonal. */
  private long entry(int e, int coefficient) {
    int row = shape.rowOf[e];
    return values[e][coefficient]
        - (row == shape.columnOf[e] ? error * shape.layout.graph().degree(row) : 0);
  }

  @Override
  public boolean isPositive(int coefficient) {
    int[] rowOf = shape.rowOf;
    int[] columnOf = shape.columnOf;
    if (shape.order <= SMALL) {
      long[][] rows = new long[shape.order][shape.order];
      for (int e = 0; e < rowOf.length; e++) {
        rows[rowOf[e]][columnOf[e]] = entry(e, coefficient);
      }
      return IntegerCholesky.holds(rows);
    }
    Graph graph = shape.layout.graph();
    long[] matrix = new long[graph.edgeCount()];
    for (int e = 0; e < rowOf.length; e++) {
      matrix[graph.find(rowOf[e], columnOf[e])] = entry(e, coefficient);
      matrix[graph.find(columnOf[e], rowOf[e])] = entry(e, coefficient);
    }
    return shape.test.holds(matrix);
  }
}
