package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.Dyadic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A square matrix of exact polynomials, which is sparse in dense blocks. Immutable.
 *
 * <p>A sum or a product only notes its pattern, and forms a block when that is asked for. So a
 * formula can be written for whole matrices, although millions of exact entries would not fit the
 * heap. Operands must have the same sizes of blocks.
 */
public final class BlockMatrix {
  /** Forms a block, or gives null for one that is 0. */
  private interface Blocks {
    @Nullable MatrixPolynomial at(int i, int j);
  }

  /** Receives entries. */
  interface Entries {
    void add(int row, int column, Polynomial value);
  }

  private final BlockLayout rows;

  /** Every block outside it is 0. */
  private final Graph pattern;

  /** No entry has a higher degree in any variable. */
  private final int[] degrees;

  private final Blocks blocks;

  private BlockMatrix(BlockLayout rows, Graph pattern, int[] degrees, Blocks blocks) {
    this.rows = rows;
    this.pattern = pattern;
    this.degrees = degrees;
    this.blocks = blocks;
  }

  /** A factor times a constant matrix, whose entries are read as needed in a pattern of blocks. */
  public static BlockMatrix of(
      BlockLayout rows, Polynomial factor, Graph pattern, ExactMatrix.Source entries) {
    return new BlockMatrix(
        rows,
        pattern,
        factor.raise(new int[Polynomial.VARIABLES]),
        (i, j) -> {
          if (pattern.find(i, j) < 0) {
            return null;
          }
          ExactMatrix block =
              ExactMatrix.of(
                  rows.size(i),
                  rows.size(j),
                  (row, column) ->
                      entries.at(rows.firstState(i) + row, rows.firstState(j) + column));
          return block.nonzeros() == 0 ? null : new MatrixPolynomial(factor, block);
        });
  }

  /** Adds up entries, which may lie anywhere. It is spent once it has built its matrix. */
  public static final class Builder {
    private final BlockLayout rows;
    private final int[] owners;
    private final int[] degrees = new int[Polynomial.VARIABLES];
    private final Map<Long, MatrixPolynomial> sums = new HashMap<>();

    /** Takes a layout for the sizes of the blocks alone. */
    public Builder(BlockLayout rows) {
      this.rows = rows;
      owners = rows.owners();
    }

    /** Adds factor · value to an entry. */
    public Builder add(Polynomial factor, int row, int column, Dyadic value) {
      if (value.signum() != 0) {
        int i = owners[row];
        int j = owners[column];
        factor.raise(degrees);
        sums.computeIfAbsent(
                (long) i * owners.length + j,
                key -> new MatrixPolynomial(rows.size(i), rows.size(j)))
            .add(factor, row - rows.firstState(i), column - rows.firstState(j), value);
      }
      return this;
    }

    public BlockMatrix build() {
      int n = owners.length;
      Graph pattern =
          Graph.of(
              rows.graph().size(),
              edges -> sums.keySet().forEach(key -> edges.add((int) (key / n), (int) (key % n))));
      return new BlockMatrix(rows, pattern, degrees, (i, j) -> sums.get((long) i * n + j)).stored();
    }
  }

  /** The same with each block formed now, for one that is used many times. */
  public BlockMatrix stored() {
    Graph places = pattern;
    @Nullable MatrixPolynomial[] formed = new MatrixPolynomial[places.edgeCount()];
    places.forEachNumbered((edge, i, j) -> formed[edge] = blocks.at(i, j));
    return new BlockMatrix(
        rows,
        places,
        degrees,
        (i, j) -> {
          int edge = places.find(i, j);
          return edge < 0 ? null : formed[edge];
        });
  }

  private static @Nullable MatrixPolynomial sum(
      @Nullable MatrixPolynomial x, @Nullable MatrixPolynomial y) {
    return x == null ? y : y == null ? x : x.plus(y);
  }

  public BlockMatrix plus(BlockMatrix other) {
    if (other.pattern.edgeCount() == 0) {
      return this;
    }
    int[] greater = new int[degrees.length];
    Arrays.setAll(greater, k -> Math.max(degrees[k], other.degrees[k]));
    return new BlockMatrix(
        rows,
        pattern.plus(other.pattern),
        greater,
        (i, j) -> sum(blocks.at(i, j), other.blocks.at(i, j)));
  }

  /** Returns this + factor · other. */
  public BlockMatrix plus(double factor, BlockMatrix other) {
    return factor == 0 ? this : plus(other.times(factor));
  }

  public BlockMatrix times(double factor) {
    Dyadic exact = Dyadic.of(factor);
    return new BlockMatrix(
        rows,
        pattern,
        degrees,
        (i, j) -> {
          MatrixPolynomial block = blocks.at(i, j);
          return block == null ? null : block.times(exact);
        });
  }

  public BlockMatrix times(BlockMatrix other) {
    Graph turned = other.pattern.transposed();
    return new BlockMatrix(
        rows,
        turned.isDiagonal() ? pattern : pattern.times(other.pattern),
        Polynomial.sum(degrees, other.degrees),
        (i, j) -> {
          // The shorter of the row and the column is walked, which matters at a hub.
          boolean byRow = pattern.degree(i) < turned.degree(j);
          MatrixPolynomial sum = null;
          for (int k : byRow ? pattern.neighbours(i) : turned.neighbours(j)) {
            MatrixPolynomial right = other.blocks.at(k, j);
            MatrixPolynomial left = right == null ? null : blocks.at(i, k);
            sum = left == null || right == null ? sum : sum(sum, left.times(right));
          }
          return sum;
        });
  }

  private static @Nullable MatrixPolynomial transposed(@Nullable MatrixPolynomial block) {
    return block == null ? null : block.transposed();
  }

  public BlockMatrix transposed() {
    return new BlockMatrix(
        rows, pattern.transposed(), degrees, (i, j) -> transposed(blocks.at(j, i)));
  }

  /** He(M) = M + Mᵀ. */
  public BlockMatrix plusTransposed() {
    return new BlockMatrix(
        rows,
        pattern.undirected(),
        degrees,
        (i, j) -> {
          MatrixPolynomial own = blocks.at(i, j);
          return sum(own, transposed(i == j ? own : blocks.at(j, i)));
        });
  }

  /** The same, some blocks further down and to the right, where they must have the same sizes. */
  public BlockMatrix moved(int down, int right) {
    return new BlockMatrix(
        rows,
        Graph.of(
            pattern.size(), edges -> pattern.forEach((i, j) -> edges.add(i + down, j + right))),
        degrees,
        (i, j) -> i < down || j < right ? null : blocks.at(i - down, j - right));
  }

  /** Its first rows and columns of blocks. */
  public BlockMatrix leading(int count) {
    int[] kept = IntStream.range(0, count).toArray();
    return count == pattern.size()
        ? this
        : new BlockMatrix(rows.part(kept), pattern.part(kept), degrees, blocks);
  }

  /** The value of a matrix of one block that is constant. */
  public ExactMatrix constant() {
    return onlyBlock().bernstein(0, Dyadic.ZERO, Dyadic.ONE)[0];
  }

  MatrixPolynomial onlyBlock() {
    if (pattern.size() > 1) {
      throw new IllegalStateException("the matrix has several blocks");
    }
    return block(0, 0);
  }

  /** How many products of blocks the pattern of this · otherᵀ takes. */
  public double productWork(BlockMatrix other) {
    return pattern.productWork(other.pattern.transposed());
  }

  /** A bound on the Bernstein coefficients of an entry of its product with some others. */
  public double coefficientsWith(BlockMatrix... others) {
    return BernsteinForm.count(
        Arrays.stream(others).map(BlockMatrix::degrees).reduce(degrees, Polynomial::sum));
  }

  /** How many entries are not 0, without those below the diagonal of a diagonal block. */
  public int entryCount() {
    int[] count = {0};
    pattern.forEach((i, j) -> visit(i, j, (row, column, value) -> count[0]++));
    return count[0];
  }

  /**
   * Visits the entries of a block that are not 0, or those from the diagonal on if it lies there.
   */
  void visit(int i, int j, Entries entries) {
    MatrixPolynomial block = block(i, j);
    for (int row = 0; row < rows.size(i); row++) {
      for (int column = i == j ? row : 0; column < rows.size(j); column++) {
        Polynomial value = block.entry(row, column);
        if (value.size() > 0) {
          entries.add(rows.firstState(i) + row, rows.firstState(j) + column, value);
        }
      }
    }
  }

  MatrixPolynomial block(int i, int j) {
    MatrixPolynomial block = blocks.at(i, j);
    return block == null ? new MatrixPolynomial(rows.size(i), rows.size(j)) : block;
  }

  BlockLayout rows() {
    return rows;
  }

  Graph pattern() {
    return pattern;
  }

  int[] degrees() {
    return degrees;
  }
}
