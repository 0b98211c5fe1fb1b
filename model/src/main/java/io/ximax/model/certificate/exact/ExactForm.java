package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The Bernstein coefficients of a polynomial in the first variable alone, formed exactly and block
 * by block on each interval. So each can be scaled by itself, and no error grows with the halvings.
 */
public final class ExactForm implements BoxCheck.Form {
  /** Each halving of a blockwise check forms every block again. */
  private static final int BLOCKWISE_HALVINGS = 200;

  private final BlockMatrix matrix;
  private final Dyadic origin;
  private final Dyadic width;

  /** Tells by its number whether a coefficient of a form is shown definite. */
  private final Function<ExactForm, IntPredicate> test;

  private final IntPredicate positive;

  private ExactForm(
      BlockMatrix matrix, Dyadic origin, Dyadic width, Function<ExactForm, IntPredicate> test) {
    this.matrix = matrix;
    this.origin = origin;
    this.width = width;
    this.test = test;
    positive = test.apply(this);
  }

  /** Checks a stored matrix of one block, by {@link Definiteness}. The last bit decides. */
  public static BoxCheck.@Nullable Failure checkDensely(
      BlockMatrix matrix, int halvings, boolean thorough) {
    Function<ExactForm, IntPredicate> test =
        form -> {
          ExactMatrix[] all = form.coefficients(0, 0);
          return k -> Definiteness.isPositive(all[k], thorough);
        };
    return check(matrix.requireOneBlock(), halvings, test);
  }

  /**
   * Checks a sparse matrix of any size. Each coefficient M is taken exactly to N = X M Xᵀ, with a
   * block diagonal X that makes its diagonal blocks about I. That frees it of units and stiffness,
   * so it loses next to nothing when it is then cut for a {@link FixedPointKernel}. Whatever X is,
   * N ≻ 0 shows M ≻ 0. A matrix within about 1e-12 of singular is rejected too.
   */
  public static BoxCheck.@Nullable Failure checkBlockwise(BlockMatrix matrix, CheckBudget budget) {
    BlockLayout rows = matrix.rows();
    Graph graph = matrix.pattern().plus(Graph.diagonal(matrix.pattern().size())).undirected();
    long[] numbers = {0};
    graph.forEach((i, j) -> numbers[0] += (long) rows.size(i) * rows.size(j));
    if (numbers[0] > 4L * Limits.ENTRIES) {
      return BoxCheck.Failure.tooLarge();
    }
    budget.book(CheckBudget.TERM_WORK * rows.order() * numbers[0] * (matrix.degrees()[0] + 1) / 2);
    BlockLayout layout = rows.with(graph);
    FixedPointKernel kernel = new FixedPointKernel(layout, /* scaled= */ true);
    int halvings = Math.min(budget.halvings(), BLOCKWISE_HALVINGS);
    return check(matrix, halvings, form -> form.scaled(layout, kernel));
  }

  private static BoxCheck.@Nullable Failure check(
      BlockMatrix matrix, int halvings, Function<ExactForm, IntPredicate> test) {
    return new BoxCheck(matrix.degrees(), halvings, halvings)
        .check(new ExactForm(matrix, Dyadic.ZERO, Dyadic.ONE, test));
  }

  private ExactMatrix[] coefficients(int i, int j) {
    return matrix.block(i, j).bernstein(matrix.degrees()[0], origin, width);
  }

  /** Forms the N of each coefficient in whole units, for a kernel to test. */
  private IntPredicate scaled(BlockLayout layout, FixedPointKernel kernel) {
    Graph graph = layout.graph();
    double work = CheckBudget.ENTRY_WORK * layout.length();
    List<ExactMatrix[]> diagonal = Parallel.map(graph.size(), work, i -> coefficients(i, i));
    IntFunction<List<ExactMatrix>> whitening =
        i -> Arrays.stream(diagonal.get(i)).map(Definiteness::whitening).toList();
    List<List<ExactMatrix>> x = Parallel.map(graph.size(), work, whitening);
    long[][] values = new long[diagonal.get(0).length][layout.length()];
    IntConsumer row =
        i -> {
          for (int edge = graph.find(i, i); edge < graph.start(i + 1); edge++) {
            int j = graph.column(edge);
            ExactMatrix[] own = i == j ? diagonal.get(i) : coefficients(i, j);
            for (int k = 0; k < own.length; k++) {
              if (own[k].nonzeros() > 0) {
                ExactMatrix n = x.get(i).get(k).times(own[k]).times(x.get(j).get(k).transposed());
                store(n, values[k], layout.offset(edge), layout.offset(graph.find(j, i)));
              }
            }
          }
        };
    Parallel.forEach(graph.size(), work, row);
    return k -> kernel.holds(values[k]);
  }

  /** Cuts a block, and writes it and its mirror image. */
  private static void store(ExactMatrix block, long[] target, int above, int below) {
    for (int row = 0; row < block.order(); row++) {
      for (int column = 0; column < block.columns(); column++) {
        long value = IntegerCholesky.cut(block.get(row, column));
        target[above + row * block.columns() + column] = value;
        target[below + column * block.order() + row] = value;
      }
    }
  }

  @Override
  public boolean isPositive(int coefficient) {
    return positive.test(coefficient);
  }

  @Override
  public int axisToHalve(int coefficient, double[] shares) {
    return 0;
  }

  @Override
  public ExactForm half(int axis, boolean upper) {
    Dyadic half = width.shifted(-1);
    return new ExactForm(matrix, upper ? origin.plus(half) : origin, half, test);
  }
}
