package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Proves exact sparse matrices of one pattern positive definite at any size.
 *
 * <p>Each M is taken exactly to N = X M Xᵀ, with a block diagonal X that makes its diagonal blocks
 * about I. That frees it of units and stiffness, so it loses next to nothing when it is then cut to
 * the whole units of a {@link FixedPointTest}. Whatever X is, N ≻ 0 shows M ≻ 0.
 *
 * <p>It proves, and cannot refute: a matrix within about 1e-12 of singular is rejected too.
 */
final class BlockScaling implements ExactForm.Test {
  /** Exact arithmetic takes about as long as this many multiply-adds for each entry. */
  static final double ENTRY_WORK = 4000;

  private final BlockLayout layout;
  private final FixedPointTest test;

  private BlockScaling(BlockLayout layout) {
    this.layout = layout;
    test = new FixedPointTest(layout, /* scaled= */ true);
  }

  /** For the coefficients of a symmetric matrix, or null if they have too many entries. */
  static @Nullable BlockScaling of(BlockMatrix matrix) {
    BlockLayout rows = matrix.rows();
    Graph graph = matrix.pattern().plus(Graph.diagonal(matrix.pattern().size())).undirected();
    long[] numbers = {0};
    graph.forEach((i, j) -> numbers[0] += (long) rows.size(i) * rows.size(j));
    return numbers[0] > 4L * Limits.ENTRIES ? null : new BlockScaling(rows.with(graph));
  }

  @Override
  public IntPredicate of(ExactForm.Blocks<ExactMatrix[]> coefficients) {
    Graph graph = layout.graph();
    double work = ENTRY_WORK * layout.length();
    List<ExactMatrix[]> diagonal = Parallel.map(graph.size(), work, i -> coefficients.at(i, i));
    List<List<ExactMatrix>> x =
        Parallel.map(
            graph.size(),
            work,
            i -> Arrays.stream(diagonal.get(i)).map(Definiteness::whitening).toList());
    long[][] values = new long[diagonal.get(0).length][layout.length()];
    Parallel.forEach(
        graph.size(),
        work,
        i -> {
          for (int edge = graph.find(i, i); edge < graph.start(i + 1); edge++) {
            int j = graph.column(edge);
            ExactMatrix[] own = i == j ? diagonal.get(i) : coefficients.at(i, j);
            for (int k = 0; k < own.length; k++) {
              if (own[k].nonzeros() > 0) {
                store(
                    values[k],
                    i,
                    j,
                    x.get(i).get(k).times(own[k]).times(x.get(j).get(k).transposed()));
              }
            }
          }
        });
    return k ->
        Arrays.stream(values[k]).allMatch(value -> value != IntegerCholesky.TOO_LARGE)
            && test.holds(values[k]);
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
}
