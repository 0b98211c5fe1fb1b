package io.ximax.search.optimizer;

import io.ximax.Internal;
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

  /**
   * What an objective with long evaluations has achieved within them, for checkpoints: nothing, or
   * a score and then numbers of its own. Any thread may ask. The array is replaced, and never
   * changed.
   */
  @Internal
  default double[] progress() {
    return new double[0];
  }

  /** Takes that up again. */
  @Internal
  default void resume(double[] progress) {}

  /** The gain in score that is no longer worth searching for. */
  default double tolerance() {
    return 1e-7;
  }
}
