package io.ximax.studies.benchmark;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.Arrays;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.random.MersenneTwister;
import org.ejml.data.SingularMatrixException;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * What a competent user would write in an afternoon for the active Skylab: stock CMA-ES over a
 * SimpleMatrix fitness, with Kronecker Lyapunov solves and the closed-form margin. It takes the
 * model's matrices from ximax once, and none of its numerics. Points are laid out as ximax's are.
 */
public final class PlainBaseline {
  static final double OPTIMUM = 1.725502e-6;
  static final int DIMENSION = 39;
  private static final int[] FIRST = {0, 6, 11};

  private final Model model = ModelFile.builtIn("skylab-active").compile();
  private final SimpleMatrix inverse;
  private final SimpleMatrix e1;
  private final SimpleMatrix a1;
  private final SimpleMatrix openLoop;
  private final SimpleMatrix[] perGain = new SimpleMatrix[3];

  PlainBaseline() {
    CoupledSystem open = model.system(new double[3]);
    inverse = SimpleMatrix.wrap(open.e().get(0)).invert();
    e1 = inverse.mult(SimpleMatrix.wrap(open.e().get(1)));
    a1 = inverse.mult(SimpleMatrix.wrap(open.a().get(1)));
    openLoop = SimpleMatrix.wrap(open.a().get(0));
    for (int k = 0; k < 3; k++) {
      double[] unit = new double[3];
      unit[k] = 1;
      perGain[k] = SimpleMatrix.wrap(model.system(unit).a().get(0)).minus(openLoop);
    }
  }

  /** Runs one search in this JVM, for the cold figure. */
  public static void main(String[] arguments) {
    System.exit(new PlainBaseline().reachesTarget(Integer.parseInt(arguments[0])) ? 0 : 1);
  }

  double[] start() {
    return Arrays.copyOf(Gain.values(model.gains()), DIMENSION);
  }

  double logMargin(double[] x) {
    SimpleMatrix p0 =
        inverse.mult(openLoop.plus(x[0], perGain[0]).plus(x[1], perGain[1]).plus(x[2], perGain[2]));
    SimpleMatrix p1 = a1.minus(e1.mult(p0));
    SimpleMatrix p2 = e1.mult(p1);
    double r1;
    double r2;
    try {
      r1 = robustness(block(p0, 0, 0), x, 3);
      r2 = robustness(block(p0, 1, 1), x, 24);
    } catch (SingularMatrixException marginallyStable) {
      return -100;
    }
    if (!(r1 > 0 && r2 > 0)) {
      return -100;
    }
    double c11 = norm(block(p2, 0, 0));
    double c22 = norm(block(p2, 1, 1));
    double b = r1 * c22 + r2 * c11 + norm(block(p1, 0, 1)) * norm(block(p1, 1, 0));
    return 0.5 * Math.log(2 * r1 * r2 / (b + Math.sqrt(b * b - 4 * c11 * c22 * r1 * r2)));
  }

  private static SimpleMatrix block(SimpleMatrix matrix, int i, int j) {
    return matrix.extractMatrix(FIRST[i], FIRST[i + 1], FIRST[j], FIRST[j + 1]);
  }

  private static double norm(SimpleMatrix matrix) {
    return NormOps_DDRM.inducedP2(matrix.getDDRM());
  }

  private static double robustness(SimpleMatrix p, double[] x, int offset) {
    int n = p.getNumRows();
    SimpleMatrix l = new SimpleMatrix(n, n);
    int next = offset;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        l.set(i, j, i == j ? Math.exp(x[next++]) : x[next++]);
      }
    }
    SimpleMatrix g = l.mult(l.transpose());
    SimpleMatrix identity = SimpleMatrix.identity(n);
    SimpleMatrix right = g.negative();
    right.reshape(n * n, 1);
    SimpleMatrix h = identity.kron(p.transpose()).plus(p.transpose().kron(identity)).solve(right);
    h.reshape(n, n);
    double[] values = eigenvalues(h.plus(h.transpose()).scale(0.5));
    return eigenvalues(g)[0] * values[0] / (2 * values[n - 1] * values[n - 1]);
  }

  private static double[] eigenvalues(SimpleMatrix symmetric) {
    return symmetric.eig().getEigenvalues().stream()
        .mapToDouble(value -> value.real)
        .sorted()
        .toArray();
  }

  /** Searches until 99.9% of the optimum is reached, or gives up after 300,000 evaluations. */
  boolean reachesTarget(int seed) {
    double[] lower = new double[DIMENSION];
    double[] upper = new double[DIMENSION];
    double[] sigma = new double[DIMENSION];
    Arrays.setAll(lower, k -> k < 3 ? model.gains().get(k).min() : -20);
    Arrays.setAll(upper, k -> k < 3 ? model.gains().get(k).max() : 20);
    Arrays.fill(sigma, 0.3);
    double target = -Math.log(0.999 * OPTIMUM);
    try {
      return new CMAESOptimizer(100_000, target, true, 0, 0, new MersenneTwister(seed), false, null)
              .optimize(
                  new MaxEval(300_000),
                  new ObjectiveFunction(x -> -logMargin(x)),
                  GoalType.MINIMIZE,
                  new InitialGuess(start()),
                  new SimpleBounds(lower, upper),
                  new CMAESOptimizer.Sigma(sigma),
                  new CMAESOptimizer.PopulationSize(15))
              .getValue()
          <= target;
    } catch (TooManyEvaluationsException e) {
      return false;
    }
  }
}
