package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    @Nullable PolynomialBlock at(int i, int j);
  }

  record Entry(int row, int column, Polynomial value) {}

  /** Above any number of blocks, and such that the keys of a band hash apart. */
  private static final long STRIDE = 1_000_000_007;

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
    Blocks blocks =
        (i, j) ->
            pattern.find(i, j) < 0 ? null : new PolynomialBlock(factor, part(rows, i, j, entries));
    return new BlockMatrix(rows, pattern, factor.raise(new int[Polynomial.VARIABLES]), blocks);
  }

  private static ExactMatrix part(BlockLayout rows, int i, int j, ExactMatrix.Source entries) {
    int top = rows.firstState(i);
    int left = rows.firstState(j);
    return ExactMatrix.of(rows.size(i), rows.size(j), (k, m) -> entries.at(top + k, left + m));
  }

  /** Adds up entries, which may lie anywhere. It is spent once it has built its matrix. */
  public static final class Builder {
    private final BlockLayout rows;
    private final int[] owners;
    private final int[] degrees = new int[Polynomial.VARIABLES];
    private final Map<Long, PolynomialBlock> sums = new HashMap<>();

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
        sums.computeIfAbsent(key(i, j), key -> new PolynomialBlock(rows.size(i), rows.size(j)))
            .add(factor, row - rows.firstState(i), column - rows.firstState(j), value);
      }
      return this;
    }

    /** Adds factor · some entries, each some rows further down and some columns to the right. */
    public void add(Polynomial factor, List<Triplets.Entry> entries, int down, int right) {
      entries.forEach(e -> add(factor, down + e.row(), right + e.column(), e.exact()));
    }

    public BlockMatrix build() {
      Consumer<Graph.Edges> places =
          edges -> sums.keySet().forEach(k -> edges.add((int) (k / STRIDE), (int) (k % STRIDE)));
      Graph pattern = Graph.of(rows.graph().size(), places);
      return new BlockMatrix(rows, pattern, degrees, (i, j) -> sums.get(key(i, j)));
    }
  }

  /** The same with each block formed now, for one that is used many times. */
  public BlockMatrix stored() {
    Map<Long, PolynomialBlock> formed = new HashMap<>();
    pattern.forEach((i, j) -> formed.put(key(i, j), block(i, j)));
    return new BlockMatrix(rows, pattern, degrees, (i, j) -> formed.get(key(i, j)));
  }

  private static long key(int i, int j) {
    return i * STRIDE + j;
  }

  private static @Nullable PolynomialBlock sum(
      @Nullable PolynomialBlock x, @Nullable PolynomialBlock y) {
    return x == null ? y : y == null ? x : x.plus(y);
  }

  public BlockMatrix plus(BlockMatrix other) {
    int[] greater = new int[degrees.length];
    Arrays.setAll(greater, k -> Math.max(degrees[k], other.degrees[k]));
    Blocks sums = (i, j) -> sum(blocks.at(i, j), other.blocks.at(i, j));
    return new BlockMatrix(rows, pattern.plus(other.pattern), greater, sums);
  }

  /** Returns this + factor · other. */
  public BlockMatrix plus(double factor, BlockMatrix other) {
    return factor == 0 ? this : plus(other.times(factor));
  }

  public BlockMatrix times(double factor) {
    return times(Polynomial.of(Dyadic.of(factor)));
  }

  public BlockMatrix times(Polynomial factor) {
    int[] raised = Polynomial.sum(degrees, factor.raise(new int[Polynomial.VARIABLES]));
    return new BlockMatrix(rows, pattern, raised, (i, j) -> map(i, j, b -> b.times(factor)));
  }

  public BlockMatrix times(BlockMatrix other) {
    Graph turned = other.pattern.transposed();
    Graph product = turned.isDiagonal() ? pattern : pattern.times(other.pattern);
    Blocks sums =
        (i, j) -> {
          // The shorter of the row and the column is walked, which matters at a hub.
          boolean byRow = pattern.degree(i) < turned.degree(j);
          PolynomialBlock sum = null;
          for (int k : byRow ? pattern.neighbours(i) : turned.neighbours(j)) {
            PolynomialBlock right = other.blocks.at(k, j);
            PolynomialBlock left = right == null ? null : blocks.at(i, k);
            sum = left == null || right == null ? sum : sum(sum, left.times(right));
          }
          return sum;
        };
    return new BlockMatrix(rows, product, Polynomial.sum(degrees, other.degrees), sums);
  }

  private @Nullable PolynomialBlock map(int i, int j, UnaryOperator<PolynomialBlock> function) {
    PolynomialBlock block = blocks.at(i, j);
    return block == null ? null : function.apply(block);
  }

  private @Nullable PolynomialBlock mirrored(int i, int j) {
    return map(j, i, PolynomialBlock::transposed);
  }

  public BlockMatrix transposed() {
    return new BlockMatrix(rows, pattern.transposed(), degrees, this::mirrored);
  }

  /** He(M) = M + Mᵀ. */
  public BlockMatrix plusTransposed() {
    Blocks sums =
        (i, j) ->
            i == j ? map(i, i, b -> b.plus(b.transposed())) : sum(blocks.at(i, j), mirrored(i, j));
    return new BlockMatrix(rows, pattern.undirected(), degrees, sums);
  }

  /** The same, some blocks further down and to the right, where they must have the same sizes. */
  public BlockMatrix moved(int down, int right) {
    Consumer<Graph.Edges> places =
        edges -> pattern.forEach((i, j) -> edges.add(i + down, j + right));
    Blocks moved = (i, j) -> i < down || j < right ? null : blocks.at(i - down, j - right);
    return new BlockMatrix(rows, Graph.of(pattern.size(), places), degrees, moved);
  }

  /** Its first rows and columns of blocks. */
  public BlockMatrix leading(int count) {
    int[] kept = IntStream.range(0, count).toArray();
    return new BlockMatrix(rows.part(kept), pattern.part(kept), degrees, blocks);
  }

  /** The value of a matrix of one block that is constant. */
  public ExactMatrix constant() {
    return requireOneBlock().block(0, 0).bernstein(0, Dyadic.ZERO, Dyadic.ONE)[0];
  }

  BlockMatrix requireOneBlock() {
    if (pattern.size() > 1) {
      throw new IllegalStateException("the matrix has several blocks");
    }
    return this;
  }

  /** How many products of blocks the pattern of this · otherᵀ takes. */
  public double productWork(BlockMatrix other) {
    return pattern.productWork(other.pattern.transposed());
  }

  /** About the numbers of a {@link FixedPointForm} of this · W · Eᵀ, or 0 in one variable. */
  public double numbersWith(BlockMatrix w, BlockMatrix e) {
    int[] total = Polynomial.sum(degrees, Polynomial.sum(w.degrees, e.degrees));
    double count = BoxCheck.count(total);
    if (count == total[0] + 1) {
      return 0;
    }
    long entries =
        upperTriangle().stream().flatMap(List::stream).filter(x -> x.value.size() > 0).count();
    return count * (entries - 1) / 2;
  }

  /** For each row, its diagonal entry, and those to the right of it that are not 0. */
  List<List<Entry>> upperTriangle() {
    var upper = Stream.<List<Entry>>generate(ArrayList::new).limit(rows.order()).toList();
    Graph places = pattern.plus(Graph.diagonal(pattern.size()));
    places.forEach((i, j) -> addUpperEntries(i, j, upper));
    return upper;
  }

  private void addUpperEntries(int i, int j, List<List<Entry>> upper) {
    Work.check();
    PolynomialBlock block = i <= j ? block(i, j) : null;
    for (int k = 0; block != null && k < rows.size(i); k++) {
      for (int m = i == j ? k : 0; m < rows.size(j); m++) {
        Entry entry = new Entry(rows.firstState(i) + k, rows.firstState(j) + m, block.entry(k, m));
        if (entry.row == entry.column || entry.value.size() > 0) {
          upper.get(entry.row).add(entry);
        }
      }
    }
  }

  PolynomialBlock block(int i, int j) {
    PolynomialBlock block = blocks.at(i, j);
    return block == null ? new PolynomialBlock(rows.size(i), rows.size(j)) : block;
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
