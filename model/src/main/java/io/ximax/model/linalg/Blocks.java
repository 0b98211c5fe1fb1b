package io.ximax.model.linalg;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A block-sparse matrix polynomial. Each coefficient is one long row, so whatever acts entry by
 * entry is done on those, and a block costs no object of its own.
 */
public record Blocks(BlockLayout layout, MatrixPolynomial packed) {
  /** Takes an array for each power. */
  public static Blocks of(BlockLayout layout, double[]... coefficients) {
    List<DMatrixRMaj> rows = new ArrayList<>();
    for (double[] coefficient : coefficients) {
      rows.add(DMatrixRMaj.wrap(1, layout.length(), coefficient));
    }
    return new Blocks(layout, new MatrixPolynomial(rows));
  }

  public static Blocks diagonal(List<DMatrixRMaj> blocks) {
    BlockLayout layout =
        new BlockLayout(
            blocks.stream().mapToInt(block -> block.numRows).toArray(),
            Graph.diagonal(blocks.size()));
    double[] values = new double[layout.length()];
    for (int i = 0; i < blocks.size(); i++) {
      System.arraycopy(
          blocks.get(i).data, 0, values, layout.offset(i), blocks.get(i).getNumElements());
    }
    return of(layout, values);
  }

  /** Every block of a dense polynomial. */
  public static Blocks ofDense(MatrixPolynomial dense, int[] sizes) {
    return ofDense(dense, new BlockLayout(sizes, Graph.complete(sizes.length)));
  }

  /** Those of its blocks that a layout has. */
  public static Blocks ofDense(MatrixPolynomial dense, BlockLayout layout) {
    return new Blocks(
        layout,
        dense.map(
            c -> {
              DMatrixRMaj row = new DMatrixRMaj(1, layout.length());
              layout.forEachEntry((place, i, j) -> row.data[place] = c.unsafe_get(i, j));
              return row;
            }));
  }

  public MatrixPolynomial toDense() {
    return packed.map(
        row -> {
          DMatrixRMaj c = new DMatrixRMaj(layout.order(), layout.order());
          layout.forEachEntry((place, i, j) -> c.unsafe_set(i, j, row.data[place]));
          return c;
        });
  }

  public Graph graph() {
    return layout.graph();
  }

  public int degree() {
    return packed.degree();
  }

  /** The array of a power, which the caller must not change. */
  public double[] values(int power) {
    return packed.coefficient(power).data;
  }

  /** Applies something that acts on each entry alike. */
  public Blocks map(UnaryOperator<MatrixPolynomial> entrywise) {
    return new Blocks(layout, entrywise.apply(packed));
  }

  /** The constant that it is at a value. */
  public Blocks at(double x) {
    return new Blocks(layout, MatrixPolynomial.of(packed.at(x)));
  }

  /** A copy of one block of a power, which is 0 where there is none. */
  public DMatrixRMaj block(int power, int i, int j) {
    DMatrixRMaj block = new DMatrixRMaj(layout.size(i), layout.size(j));
    int edge = graph().find(i, j);
    if (edge >= 0 && power <= degree()) {
      System.arraycopy(values(power), layout.offset(edge), block.data, 0, block.data.length);
    }
    return block;
  }

  /** The blocks on the diagonal of the constant term. */
  public List<DMatrixRMaj> diagonalBlocks() {
    return IntStream.range(0, graph().size()).mapToObj(i -> block(0, i, i)).toList();
  }

  /** Measures a block, which it must neither change nor keep. */
  public interface Gauge {
    double of(int row, int column, DMatrixRMaj block);
  }

  /** A number for each block of the constant term. */
  public double[] measure(Gauge gauge) {
    double[] values = values(0);
    double[] measures = new double[graph().edgeCount()];
    DMatrixRMaj block = new DMatrixRMaj(1, 1);
    graph()
        .forEachNumbered(
            (edge, i, j) -> {
              block.reshape(layout.size(i), layout.size(j));
              System.arraycopy(values, layout.offset(edge), block.data, 0, block.getNumElements());
              measures[edge] = gauge.of(i, j, block);
            });
    return measures;
  }

  /** Each block times a number for its row and column. */
  public Blocks scaled(Factors factors) {
    return new Blocks(
        layout,
        packed.map(
            c -> {
              DMatrixRMaj result = c.copy();
              graph()
                  .forEachNumbered(
                      (edge, i, j) -> {
                        double factor = factors.of(i, j);
                        for (int k = layout.offset(edge); k < layout.offset(edge + 1); k++) {
                          result.data[k] = c.data[k] == 0 ? 0 : factor * c.data[k];
                        }
                      });
              return result;
            }));
  }

  /**
   * The similar matrix for states that are each multiplied by 2 to the half of their subsystem's
   * exponent.
   */
  public Blocks raised(int[] exponents) {
    return scaled((i, j) -> Math.scalb(1.0, (exponents[i] - exponents[j]) / 2));
  }

  /** A number for each block. */
  public interface Factors {
    double of(int row, int column);
  }

  /** Returns this + factor · other. */
  public Blocks plus(double factor, Blocks other) {
    BlockLayout both = layout.with(graph().plus(other.graph()));
    return new Blocks(both, movedTo(both, i -> i).plus(factor, other.movedTo(both, i -> i)));
  }

  /** The rows and columns of some subsystems, given rising. */
  public Blocks part(int[] subsystems) {
    BlockLayout part = layout.part(subsystems);
    return new Blocks(part, movedTo(part, i -> subsystems[i]));
  }

  /** Takes the subsystem of this matrix that each of the other layout stands for. */
  private MatrixPolynomial movedTo(BlockLayout target, IntUnaryOperator source) {
    if (target == layout) {
      return packed;
    }
    return packed.map(
        c -> {
          DMatrixRMaj moved = new DMatrixRMaj(1, target.length());
          target
              .graph()
              .forEachNumbered(
                  (edge, i, j) -> {
                    int own = graph().find(source.applyAsInt(i), source.applyAsInt(j));
                    if (own >= 0) {
                      System.arraycopy(
                          c.data,
                          layout.offset(own),
                          moved.data,
                          target.offset(edge),
                          target.offset(edge + 1) - target.offset(edge));
                    }
                  });
          return moved;
        });
  }

  public Blocks transposed() {
    BlockLayout target = layout.with(graph().transposed());
    return new Blocks(
        target,
        packed.map(
            c -> {
              DMatrixRMaj result = c.createLike();
              graph()
                  .forEachNumbered(
                      (edge, i, j) -> {
                        int to = target.offset(target.graph().find(j, i));
                        int rows = layout.size(i);
                        int columns = layout.size(j);
                        for (int k = 0; k < rows * columns; k++) {
                          result.data[to + k % columns * rows + k / columns] =
                              c.data[layout.offset(edge) + k];
                        }
                      });
              return result;
            }));
  }

  /** Returns −(this + thisᵀ). */
  public Blocks dissipation() {
    return plus(1, transposed()).map(sum -> sum.map(c -> Matrices.scaled(-1, c)));
  }

  public Blocks times(Blocks other) {
    BlockLayout target = productLayout(other);
    double[][] product = new double[degree() + other.degree() + 1][target.length()];
    for (int p = 0; p <= degree(); p++) {
      for (int q = 0; q <= other.degree(); q++) {
        if (!Matrices.isZero(packed.coefficient(p))
            && !Matrices.isZero(other.packed.coefficient(q))) {
          multiplyAdd(values(p), other.layout, other.values(q), target, product[p + q]);
        }
      }
    }
    return of(target, product);
  }

  private BlockLayout productLayout(Blocks other) {
    if (graph().isDiagonal() || other.graph().isDiagonal()) {
      return graph().isDiagonal() ? other.layout : layout;
    }
    return layout.with(graph().times(other.graph()));
  }

  private void multiplyAdd(
      double[] left, BlockLayout other, double[] right, BlockLayout target, double[] sum) {
    int[] placeOf = new int[graph().size()];
    for (int i = 0; i < placeOf.length; i++) {
      Work.check();
      for (int edge = target.graph().start(i); edge < target.graph().start(i + 1); edge++) {
        placeOf[target.graph().column(edge)] = target.offset(edge);
      }
      for (int edge = graph().start(i); edge < graph().start(i + 1); edge++) {
        int k = graph().column(edge);
        int inner = layout.size(k);
        for (int next = other.graph().start(k); next < other.graph().start(k + 1); next++) {
          int j = other.graph().column(next);
          int width = layout.size(j);
          for (int entry = 0; entry < layout.size(i) * inner; entry++) {
            double factor = left[layout.offset(edge) + entry];
            int to = placeOf[j] + entry / inner * width;
            int from = other.offset(next) + entry % inner * width;
            for (int c = 0; factor != 0 && c < width; c++) {
              sum[to + c] += factor * right[from + c];
            }
          }
        }
      }
    }
  }
}
