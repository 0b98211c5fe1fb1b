package io.ximax.search.optimizer;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** What a search maximizes. */
public interface Objective {
  List<Variable> variables();

  /**
   * A fitness that one thread at a time will call, so it may own a workspace. Its score must depend
   * on the point alone. An infeasible point should get a finite score below every feasible one,
   * which slopes towards feasibility.
   */
  ToDoubleFunction<double[]> newFitness();

  /** A score that no point can pass. A search that reaches it has converged. */
  default double highestScore() {
    return Double.POSITIVE_INFINITY;
  }

  /** The gain in score that is no longer worth searching for. */
  default double tolerance() {
    return 1e-7;
  }
}
