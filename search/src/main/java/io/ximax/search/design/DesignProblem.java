package io.ximax.search.design;

import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Objective;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Search;
import java.util.concurrent.ForkJoinPool;

/**
 * An objective whose points stand for designs, with the optimizer that is to search it.
 *
 * @param <D> a design, with what the plain analysis says of it
 */
public interface DesignProblem<D> extends Objective {
  Optimizer optimizer();

  /** The evaluations that a run gets if the user sets no budget. */
  long defaultEvaluations();

  /** The design that the user brought. */
  D baseline();

  /** The design at a point, or the baseline if that is better. */
  D design(double[] point);

  /** The figure of merit that a score stands for, or NaN for an infeasible score. */
  double merit(double score);

  /** Searches with the default budget on the common pool. A {@link Search} gives full control. */
  default D solve(long seed) {
    Search search =
        new Search(
            this,
            optimizer(),
            seed,
            Search.DEFAULT_STARTS,
            Budget.ofEvaluations(defaultEvaluations()));
    return design(search.run(ForkJoinPool.commonPool()).point());
  }
}
