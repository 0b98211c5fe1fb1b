package io.ximax.search.design.margin.gains;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.structure.Components;
import io.ximax.model.structure.Stabilization;
import io.ximax.model.system.CoupledSystem;
import io.ximax.search.optimizer.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Moves the gains so that every subsystem is stable. Subsystems that share no gain are taken one by
 * one: each group's worst mode is pushed left on a linear model of its matrices, which is exact
 * where the gains enter linearly.
 */
final class Stabilizer {

  private final GainSpace gains;
  private final double[] point;
  private final CoupledSystem system;

  /** For each subsystem, the derivative of its matrix by each variable that changes it. */
  private final List<Map<Integer, DMatrixRMaj>> slopes = new ArrayList<>();

  Stabilizer(GainSpace gains, double[] point, CoupledSystem system, FiniteDifferences differences) {
    this.gains = gains;
    this.point = point;
    this.system = system;
    for (int i = 0; i < system.partition().count(); i++) {
      slopes.add(new TreeMap<>());
      for (FiniteDifferences.Perturbed perturbed : differences.all()) {
        int k = perturbed.movers()[i];
        DMatrixRMaj change =
            Matrices.plus(perturbed.system().subsystem(i), -1, system.subsystem(i));
        if (k >= 0 && !Matrices.isZero(change)) {
          slopes.get(i).put(k, Matrices.scaled(1 / differences.step(k), change));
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

  private double[] stabilize(int[] subsystems, int[] variables, Random random) {
    return new Stabilization(
            values ->
                Arrays.stream(subsystems).mapToObj(i -> matrix(i, variables, values)).toList(),
            Variable.box(Arrays.stream(variables).mapToObj(gains.variables()::get).toList()),
            system.time(),
            Double.POSITIVE_INFINITY)
        .search(Arrays.stream(variables).mapToDouble(k -> point[k]).toArray(), random);
  }

  /** A subsystem's matrix at some values of its group's variables, which are given rising. */
  private DMatrixRMaj matrix(int subsystem, int[] variables, double[] values) {
    DMatrixRMaj p = system.subsystem(subsystem).copy();
    slopes
        .get(subsystem)
        .forEach(
            (k, slope) ->
                CommonOps_DDRM.addEquals(
                    p, values[Arrays.binarySearch(variables, k)] - point[k], slope));
    return p;
  }
}
