package io.ximax.model.certificate;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Dyadic;
import io.ximax.model.Limits;
import io.ximax.model.Once;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Proves the Lyapunov inequality for a block diagonal W at any size, with integers alone.
 *
 * <p>Each Bernstein coefficient M of the {@link LyapunovBlocks} is taken exactly to N = X M Xᵀ,
 * with a block diagonal X that makes its diagonal blocks about I. That frees it of units and
 * stiffness, so it loses next to nothing when it is then cut to whole numbers of a small unit. What
 * is cut off is counted against it. Whatever X is, N ≻ 0 shows M ≻ 0.
 *
 * <p>It proves, and cannot refute: a matrix within about 1e-12 of singular is rejected too.
 */
final class SparseInequality {
  private static final int MOST_HALVINGS = 200;
  private static final Dyadic HALF = Dyadic.of(0.5);

  /** Exact arithmetic takes about as long as this many multiply-adds for each entry. */
  private static final double ENTRY_WORK = 4000;

  private final LyapunovBlocks blocks;
  private final BlockLayout layout;
  private final Supplier<Optional<Elimination>> order;

  private SparseInequality(LyapunovBlocks blocks, BlockLayout layout) {
    this.blocks = blocks;
    this.layout = layout;
    order =
        new Once<>(
            () ->
                Optional.ofNullable(
                    Elimination.of(layout.graph(), layout.sizes(), Limits.CHECK_WORK)));
  }

  /** Returns why it cannot be proved, or null if it holds. Takes a symmetric W. */
  static @Nullable String check(Subject subject, BlockCertificate.Piece piece) {
    LyapunovBlocks blocks = new LyapunovBlocks(subject, piece.exactBlocks());
    BlockLayout layout = blocks.layout();
    if (layout == null) {
      return "the Lyapunov inequality has too many entries to be formed";
    }
    Dyadic origin = Dyadic.of(piece.from());
    return new Subdivision(
            MOST_HALVINGS,
            "the Lyapunov inequality does not hold at a coupling of %s, or too narrowly to be"
                + " proved")
        .check(
            new SparseInequality(blocks, layout)
            .new Rounded(origin, Dyadic.of(piece.to()).plus(origin.negated())),
            piece.from(),
            piece.to());
  }

  /** The N of an interval's coefficients. */
  private final class Rounded implements Subdivision.Segment {
    private final Dyadic origin;
    private final Dyadic width;
    private final long[][] values = new long[blocks.degree() + 1][layout.length()];

    Rounded(Dyadic origin, Dyadic width) {
      this.origin = origin;
      this.width = width;
      Graph graph = layout.graph();
      double work = ENTRY_WORK * layout.length();
      List<List<ExactMatrix>> diagonal = Parallel.map(graph.size(), work, i -> coefficients(i, i));
      List<List<ExactMatrix>> x =
          Parallel.map(
              graph.size(),
              work,
              i -> diagonal.get(i).stream().map(Definiteness::whitening).toList());
      Parallel.forEach(
          graph.size(),
          work,
          i -> {
            for (int edge = graph.find(i, i); edge < graph.start(i + 1); edge++) {
              int j = graph.column(edge);
              List<ExactMatrix> own = i == j ? diagonal.get(i) : coefficients(i, j);
              for (int k = 0; k < own.size(); k++) {
                store(
                    values[k],
                    i,
                    j,
                    x.get(i).get(k).times(own.get(k)).times(x.get(j).get(k).transposed()));
              }
            }
          });
    }

    private List<ExactMatrix> coefficients(int i, int j) {
      return blocks.block(i, j).substitute(origin, width).bernstein();
    }

    private void store(long[] target, int i, int j, ExactMatrix block) {
      int above = layout.offset(layout.graph().find(i, j));
      int below = layout.offset(layout.graph().find(j, i));
      for (int row = 0; row < layout.size(i); row++) {
        for (int column = 0; column < layout.size(j); column++) {
          long value = IntegerCholesky.cut(block.get(row, column));
          target[above + row * layout.size(j) + column] = value;
          target[below + column * layout.size(i) + row] = value;
        }
      }
    }

    @Override
    public int degree() {
      return blocks.degree();
    }

    @Override
    public boolean isPositive(int coefficient) {
      long[] matrix = values[coefficient];
      return Arrays.stream(matrix).allMatch(value -> value != IntegerCholesky.TOO_LARGE)
          && (Dominance.holds(layout, matrix)
              || order
                  .get()
                  .filter(found -> IntegerCholesky.holds(layout, found, matrix))
                  .isPresent());
    }

    @Override
    public Rounded half(boolean second) {
      Dyadic half = width.times(HALF);
      return new Rounded(second ? origin.plus(half) : origin, half);
    }
  }
}
