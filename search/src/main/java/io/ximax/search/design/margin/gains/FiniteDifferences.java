package io.ximax.search.design.margin.gains;

import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.search.optimizer.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A system with its free gains moved a little, from which differences give derivatives. Gains that
 * touch no row in common are moved at once, so a row of a hundred controllers takes two systems.
 */
public final class FiniteDifferences {
  /** Of a gain's size. The difference is exact where the gain enters linearly. */
  private static final double STEP = 1e-6;

  /**
   * Which gains share a perturbation: for each perturbation and each subsystem, the variable that
   * moves its rows, or −1.
   */
  static List<int[]> plan(Model model, GainSpace gains) {
    List<int[]> rows = model.rowsOfGains();
    List<int[]> plan = new ArrayList<>();
    for (int k = 0; k < gains.variables().size(); k++) {
      int[] own = rows.get(gains.gainOf(k));
      int[] movers =
          plan.stream()
              .filter(taken -> Arrays.stream(own).allMatch(i -> taken[i] < 0))
              .findFirst()
              .orElse(null);
      if (movers == null) {
        movers = new int[model.partition().count()];
        Arrays.fill(movers, -1);
        plan.add(movers);
      }
      for (int i : own) {
        movers[i] = k;
      }
    }
    return plan;
  }

  /** One perturbed system, and the variable that has moved the rows of each subsystem, or −1. */
  public record Perturbed(CoupledSystem system, int[] movers) {}

  private final List<Perturbed> all = new ArrayList<>();
  private final double[] steps;

  /**
   * Perturbs the gains at a point.
   *
   * @throws InputException if the model is not defined there
   */
  FiniteDifferences(GainSpace gains, List<int[]> plan, double[] point) {
    steps = new double[point.length];
    for (int k = 0; k < steps.length; k++) {
      Variable variable = gains.variables().get(k);
      double range = variable.upper() - variable.lower();
      double size = STEP * Math.min(range, Math.max(Math.abs(point[k]), 1e-3 * range));
      steps[k] = (point[k] + (point[k] + size <= variable.upper() ? size : -size)) - point[k];
    }
    for (int[] movers : plan) {
      double[] moved = point.clone();
      Arrays.stream(movers).filter(k -> k >= 0).forEach(k -> moved[k] = point[k] + steps[k]);
      all.add(new Perturbed(gains.system(gains.gains(moved)), movers));
    }
  }

  public List<Perturbed> all() {
    return all;
  }

  public int variables() {
    return steps.length;
  }

  /** How far a variable has moved. */
  public double step(int variable) {
    return steps[variable];
  }
}
