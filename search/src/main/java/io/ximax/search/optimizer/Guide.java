package io.ximax.search.optimizer;

import io.ximax.Internal;

/**
 * What an objective can tell beside its scores. Each answer must depend on its arguments alone. Any
 * thread may ask.
 */
@Internal
public interface Guide {
  boolean isFeasible(double score);

  /** For an infeasible point, one that may be feasible. It may draw from the seed. */
  double[] repair(double[] point, long seed);

  /** Whether it gives {@link #step}s, and not {@link #gradient}s. */
  boolean givesSteps();

  /** The gradient of the score at a feasible point, or one of its gradients at a kink. */
  double[] gradient(double[] point);

  /**
   * The move from a feasible point, within some bounds on each coordinate, that is best by a model
   * which is right to first order even at a kink. One more number follows it: the gain in score
   * that the model promises.
   */
  double[] step(double[] point, double[] least, double[] most);
}
