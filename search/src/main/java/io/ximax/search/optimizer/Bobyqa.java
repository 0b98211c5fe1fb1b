package io.ximax.search.optimizer;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Commons Math's BOBYQA. It assumes a smooth score, so restarts of varied radius pass the kinks.
 */
final class Bobyqa implements Optimizer {
  @Override
  public String name() {
    return "bobyqa";
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    return List.of(new Phase(name(), starts, true, 50 + 30 * dimension, Bobyqa::leg));
  }

  @Override
  public int mostVariables() {
    return 300;
  }

  private static void leg(Track track) {
    // BOBYQA refuses one dimension. The cost ignores the second that it is given then.
    int dimension = Math.max(2, track.variables().size());
    track.limitAlgebra(2 * dimension + 1, 0.5 * dimension * dimension);
    double radius =
        (track.isRestart() ? 0.2 * track.restartScale() : 1)
            * (0.5 + 0.5 * new Random(track.seed()).nextDouble());
    try {
      new BOBYQAOptimizer(2 * dimension + 1, radius, 1e-8)
          .optimize(
              MaxEval.unlimited(),
              Offsets.cost(track),
              GoalType.MINIMIZE,
              new InitialGuess(new double[dimension]),
              SimpleBounds.unbounded(dimension));
    } catch (MathIllegalStateException ignored) {
      // Its quadratic model has broken down. The track keeps the best point, and restarts from it.
    }
  }
}
