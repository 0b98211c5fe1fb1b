package io.ximax.search.design.margin;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.structure.Components;
import io.ximax.model.system.CoupledSystem;
import io.ximax.search.optimizer.QuasiNewton;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Moves the gains so that every subsystem is stable. Subsystems that share no gain are taken one by
 * one: each group's worst mode is pushed left on a linear model of its matrices, which is exact
 * where the gains enter linearly.
 */
final class Stabilizer {
  /**
   * It aims this share of the first excess inside the boundary, since a margin is hard to climb
   * from its very edge.
   */
  private static final double DEPTH = 0.5;

  /** Of the size of a subsystem's matrix, the least that it aims inside. */
  private static final double LEAST_DEPTH = 0.02;

  private static final int MOST_STEPS = 100;

  /**
   * Where the way from the given point ends unstable, it tries random ones: in the whole box, and
   * in boxes around that point that are each ten times smaller, since bounds are often far wider
   * than any stable gains.
   */
  private static final int SIZES = 8;

  /** Up to this many variables it tries each size several times. */
  private static final int FEW_VARIABLES = 20;

  private static final int ROUNDS = 4;

  private static final double DIFFERENCE = 1e-7;

  private final GainSpace gains;
  private final double[] point;
  private final CoupledSystem system;

  /** For each subsystem, the derivative of its matrix by each variable that changes it. */
  private final List<Map<Integer, DMatrixRMaj>> slopes = new ArrayList<>();

  Stabilizer(GainSpace gains, double[] point, CoupledSystem system, Nudges nudges) {
    this.gains = gains;
    this.point = point;
    this.system = system;
    for (int i = 0; i < system.partition().count(); i++) {
      slopes.add(new TreeMap<>());
      for (Nudges.Nudge nudge : nudges.all()) {
        int k = nudge.movers()[i];
        DMatrixRMaj change = Matrices.plus(nudge.system().subsystem(i), -1, system.subsystem(i));
        if (k >= 0 && !Matrices.isZero(change)) {
          slopes.get(i).put(k, Matrices.scaled(1 / nudges.step(k), change));
        }
      }
    }
  }

  double[] repair(long seed) {
    int count = slopes.size();
    Components shared = new Components(count + point.length);
    IntStream.range(0, count)
        .forEach(i -> slopes.get(i).keySet().forEach(k -> shared.join(i, count + k)));
    double[] repaired = point.clone();
    Random random = new Random(seed);
    for (int[] group : shared.groups()) {
      int[] variables =
          Arrays.stream(group).filter(node -> node >= count).map(node -> node - count).toArray();
      int[] subsystems = Arrays.stream(group).filter(node -> node < count).toArray();
      if (variables.length > 0 && subsystems.length > 0) {
        double[] found = stabilize(subsystems, variables, random);
        IntStream.range(0, found.length).forEach(k -> repaired[variables[k]] = found[k]);
      }
    }
    return repaired;
  }

  /**
   * How far inside the boundary the worst of some subsystems lies, at some values of their
   * variables, which are given rising.
   */
  private double depth(int[] subsystems, int[] variables, double[] values) {
    Work.check();
    double excess = Double.NEGATIVE_INFINITY;
    for (int i : subsystems) {
      DMatrixRMaj p = system.subsystem(i).copy();
      slopes
          .get(i)
          .forEach(
              (k, slope) ->
                  CommonOps_DDRM.addEquals(
                      p, values[Arrays.binarySearch(variables, k)] - point[k], slope));
      excess = Math.max(excess, GainSpace.excess(p, system.time()));
    }
    return -excess;
  }

  private double[] stabilize(int[] subsystems, int[] variables, Random random) {
    List<Variable> own = Arrays.stream(variables).mapToObj(gains.variables()::get).toList();
    ToDoubleFunction<double[]> depth = values -> depth(subsystems, variables, values);
    double[] best = Arrays.stream(variables).mapToDouble(k -> point[k]).toArray();
    double deepest = depth.applyAsDouble(best);
    double size =
        system.time().isDiscrete()
            ? 1
            : Arrays.stream(subsystems)
                .mapToDouble(i -> Schur.of(system.subsystem(i)).size())
                .max()
                .orElseThrow();
    double goal = Math.max(-DEPTH * deepest, LEAST_DEPTH * size);
    // A mode on the boundary may seem stable by rounding.
    for (int attempt = 0;
        attempt <= SIZES * (own.size() <= FEW_VARIABLES ? ROUNDS : 1)
            && deepest <= DIFFERENCE * DIFFERENCE * size;
        attempt++) {
      List<Variable> box =
          attempt == 0 ? own : around(variables, StrictMath.pow(0.1, (attempt - 1) % SIZES));
      double[] start = attempt == 0 ? best : Variable.randomPoint(box, random);
      double[] end =
          new QuasiNewton(box, depth, values -> gradient(depth, box, values), DIFFERENCE * goal)
              .climb(start, depth.applyAsDouble(start), goal, MOST_STEPS);
      double reached = depth.applyAsDouble(end);
      best = reached > deepest ? end : best;
      deepest = Math.max(deepest, reached);
    }
    return best;
  }

  /** The part of the box within some share of its size of the given point. */
  private List<Variable> around(int[] variables, double share) {
    return Arrays.stream(variables)
        .mapToObj(
            k -> {
              Variable whole = gains.variables().get(k);
              double reach = Math.max(share * (whole.upper() - whole.lower()), Math.ulp(point[k]));
              return new Variable(
                  Math.max(whole.lower(), point[k] - reach),
                  Math.min(whole.upper(), point[k] + reach),
                  point[k],
                  reach);
            })
        .toList();
  }

  private static double[] gradient(
      ToDoubleFunction<double[]> function, List<Variable> variables, double[] at) {
    double value = function.applyAsDouble(at);
    double[] gradient = new double[at.length];
    for (int k = 0; k < at.length; k++) {
      double[] moved = at.clone();
      moved[k] +=
          DIFFERENCE
              * Math.max(
                  Math.abs(at[k]), 1e-3 * (variables.get(k).upper() - variables.get(k).lower()));
      gradient[k] = (function.applyAsDouble(moved) - value) / (moved[k] - at[k]);
    }
    return gradient;
  }
}
