package io.ximax.search.optimizer;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.exception.MathUnsupportedOperationException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.random.MersenneTwister;

/** Commons Math's active CMA-ES. It has no parallel evaluation, so its starts run in parallel. */
final class CmaEs implements Optimizer {
  /**
   * Above this dimension the covariance is kept diagonal. A full one is decomposed in every
   * generation, which leaves a leg too few of them to learn it.
   */
  private static final int LARGEST_FULL = 100;

  @Override
  public String name() {
    return "cma-es";
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    return List.of(phase(name(), dimension, starts, 1));
  }

  static Phase phase(String name, int dimension, int starts, double spread) {
    // A large population copes with kinks, and spreads the eigendecomposition of each generation.
    int population = 6 + Math.min(dimension, 100);
    return new Phase(
        name,
        starts,
        true,
        population * (20 + 4 * dimension),
        track -> leg(track, population, spread));
  }

  private static void leg(Track track, int population, double spread) {
    int dimension = track.variables().size();
    boolean diagonal = dimension > LARGEST_FULL;
    track.limitAlgebra(
        0,
        diagonal
            ? 0.25 * dimension + dimension * dimension / 1200.0
            : dimension * dimension / 110.0);
    double[] sigma = new double[dimension];
    Arrays.fill(sigma, track.isRestart() ? 0.1 * spread * track.restartScale() : spread);
    try {
      new CMAESOptimizer(
              Integer.MAX_VALUE,
              0,
              true,
              diagonal ? 1 : 0,
              0,
              new MersenneTwister(track.seed()),
              false,
              null)
          .optimize(
              MaxEval.unlimited(),
              Offsets.cost(track),
              GoalType.MINIMIZE,
              new InitialGuess(new double[dimension]),
              SimpleBounds.unbounded(dimension),
              new CMAESOptimizer.Sigma(sigma),
              new CMAESOptimizer.PopulationSize(population));
    } catch (MathIllegalStateException
        | MathArithmeticException
        | MathUnsupportedOperationException ignored) {
      // The covariance has degenerated. The track keeps the best point, and restarts from it.
    }
  }
}
