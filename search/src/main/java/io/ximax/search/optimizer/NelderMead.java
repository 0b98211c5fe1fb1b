package io.ximax.search.optimizer;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Commons Math's simplex search, with Gao and Han's coefficients for higher dimensions. */
final class NelderMead implements Optimizer {
  @Override
  public String name() {
    return "nelder-mead";
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    return List.of(phase(name(), dimension, starts, 1));
  }

  static Phase phase(String name, int dimension, int starts, double spread) {
    return new Phase(
        name, starts, true, 20 + dimension * (5 + 2 * dimension), track -> leg(track, spread));
  }

  private static void leg(Track track, double spread) {
    int dimension = track.variables().size();
    track.limitAlgebra(dimension + 1, dimension * dimension / 4000.0);
    Random random = new Random(track.seed());
    double[][] vertices = new double[dimension + 1][dimension];
    for (int k = 0; k < dimension; k++) {
      vertices[k + 1][k] =
          (random.nextBoolean() ? spread : -spread)
              * (track.isRestart() ? 0.2 * track.restartScale() : 1)
              * (0.75 + 0.5 * random.nextDouble());
    }
    double n = Math.max(dimension, 2);
    new SimplexOptimizer(-1, track.tolerance() / 4)
        .optimize(
            MaxEval.unlimited(),
            Offsets.cost(track),
            GoalType.MINIMIZE,
            new InitialGuess(new double[dimension]),
            new NelderMeadSimplex(vertices, 1, 1 + 2 / n, 0.75 - 0.5 / n, 1 - 1 / n));
  }
}
