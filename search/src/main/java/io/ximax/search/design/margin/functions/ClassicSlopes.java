package io.ximax.search.design.margin.functions;

import io.ximax.model.aggregate.Aggregate;
import io.ximax.model.criteria.ClassicCriterion;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.search.design.margin.gains.FiniteDifferences;
import io.ximax.search.design.margin.gains.Sensitivity;
import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the classic margin changes with the gains. The LMIs' multipliers give the change of each r_i,
 * and the aggregate's positive vectors, taken just inside the margin, weigh its rows.
 */
final class ClassicSlopes implements Sensitivity {
  private static final double INSIDE = 1 - 1e-6;

  /** In a step, each row has at least this share of the mean weight. */
  private static final double FLOOR = 0.01;

  private final Proof proof;
  private final List<ClassicLmi.Best> parts;

  /**
   * The rows of a v, each in units of its own r_i v_i.
   *
   * @param weights their shares in uᵀa v
   * @param slopes the derivative of each by each variable that changes it
   * @param growth the derivative of their weighted sum by log ξ
   */
  private record Rows(double[] weights, List<Map<Integer, Double>> slopes, double growth) {}

  ClassicSlopes(Proof proof, List<ClassicLmi.Best> parts) {
    this.proof = proof;
    this.parts = parts;
  }

  private Rows rows(FiniteDifferences differences) {
    CoupledSystem system = proof.functions().system();
    double[] r =
        proof.functions().parts().stream().mapToDouble(SubsystemFunction::robustness).toArray();
    double xi = INSIDE * proof.value();
    Aggregate aggregate = ClassicCriterion.test(system, r);
    Aggregate.Weighting vectors = aggregate.weighting(xi);
    double[] present = entries(aggregate, xi);
    UnaryOperator<double[]> change =
        moved -> {
          double[] sums = new double[r.length];
          aggregate
              .graph()
              .forEachNumbered(
                  (edge, i, j) ->
                      sums[i] +=
                          (moved[edge] - present[edge])
                              * StrictMath.pow(2, vectors.v()[j] - vectors.v()[i])
                              / r[i]);
          return sums;
        };
    double top =
        IntStream.range(0, r.length)
            .mapToDouble(i -> vectors.u()[i] + vectors.v()[i])
            .max()
            .orElseThrow();
    double[] weights =
        IntStream.range(0, r.length)
            .mapToDouble(i -> r[i] * StrictMath.pow(2, vectors.u()[i] + vectors.v()[i] - top))
            .toArray();
    List<Map<Integer, Double>> slopes =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(r.length).toList();
    for (FiniteDifferences.Perturbed perturbed : differences.all()) {
      double[] sums = change.apply(entries(ClassicCriterion.test(perturbed.system(), r), xi));
      for (int i = 0; i < r.length; i++) {
        int k = perturbed.movers()[i];
        if (k >= 0) {
          double rise =
              Squares.dot(
                  parts.get(i).slope().data,
                  Matrices.plus(perturbed.system().subsystem(i), -1, system.subsystem(i)).data);
          slopes.get(i).put(k, (sums[i] - rise) / differences.step(k));
        }
      }
    }
    return new Rows(
        weights,
        slopes,
        Squares.dot(weights, change.apply(entries(aggregate, INSIDE * xi))) / (INSIDE - 1));
  }

  private static double[] entries(Aggregate aggregate, double xi) {
    double[] entries = aggregate.at(xi);
    if (entries == null) {
      throw new ArithmeticException("E is singular at the margin");
    }
    return entries;
  }

  @Override
  public double[] gradient(FiniteDifferences differences) {
    return gradient(differences, 0);
  }

  private double[] gradient(FiniteDifferences differences, double leastShare) {
    Rows rows = rows(differences);
    double floor = leastShare * Arrays.stream(rows.weights).sum() / rows.weights.length;
    double[] gradient = new double[differences.variables()];
    for (int i = 0; i < rows.weights.length; i++) {
      double weight = (rows.weights[i] + floor) / rows.growth;
      rows.slopes.get(i).forEach((k, slope) -> gradient[k] -= weight * slope);
    }
    return gradient;
  }

  /** Every row counts for something, since any may be the next to hold the margin back. */
  @Override
  public double[] step(FiniteDifferences differences, double[] least, double[] most) {
    double[] gradient = gradient(differences, FLOOR);
    double[] move = new double[least.length + 1];
    for (int k = 0; k < least.length; k++) {
      move[k] = gradient[k] > 0 ? most[k] : gradient[k] < 0 ? least[k] : 0;
      move[least.length] += gradient[k] * move[k];
    }
    return move;
  }
}
