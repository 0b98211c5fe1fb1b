package io.ximax.search.design.boom;

import io.ximax.model.InputException;
import io.ximax.model.boom.Boom;
import io.ximax.model.boom.Regulator;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Gain;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.LogScale;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The least spillover over the diagonal weights Q_c and R_s, searched through their logarithms. */
public final class BoomProblem implements DesignProblem<BoomDesign> {
  /**
   * The baseline and the bounds that a group of weights shares. The baseline may lie outside the
   * bounds, as the R_s = 0 of a plain LQR does.
   */
  public record Weights(double baseline, double min, double max) {
    public Weights {
      if (!(baseline >= 0 && min <= max && min >= 0)) {
        throw new InputException("weights need a value from 0 up, and bounds with 0 <= min <= max");
      }
    }
  }

  private final Boom boom;
  private final double controlWeight;
  private final double leastDecay;
  private final List<Gain> gains = new ArrayList<>();
  private final List<Double> baselineWeights = new ArrayList<>();
  private final LogScale scale;
  private final Optimizer optimizer;

  /**
   * Poses the problem for one of {@link Routes#names()}.
   *
   * @param controlWeight the multiple of I that is R_c
   * @param leastDecay the decay rate that the controlled loop must reach
   */
  public BoomProblem(
      Boom boom,
      Weights state,
      Weights spillover,
      double controlWeight,
      double leastDecay,
      String route) {
    if (!(controlWeight > 0)) {
      throw new InputException("Rc must be above 0, but is " + Numbers.format(controlWeight));
    }
    this.boom = boom;
    this.controlWeight = controlWeight;
    this.leastDecay = leastDecay;
    addGroup("Qc", boom.controlledStates(), state);
    addGroup("Rs", boom.suppressedModes(), spillover);
    scale = new LogScale(gains);
    optimizer = Routes.direct(route, Optimizers.CMA_ES, scale.variables().size());
  }

  private void addGroup(String name, int count, Weights weights) {
    for (int k = 1; k <= count; k++) {
      gains.add(
          new Gain(
              name + k,
              Math.max(weights.min(), Math.min(weights.max(), weights.baseline())),
              weights.min(),
              weights.max()));
      baselineWeights.add(weights.baseline());
    }
  }

  @Override
  public List<Variable> variables() {
    return scale.variables();
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public long defaultEvaluations() {
    return 20_000;
  }

  @Override
  public double tolerance() {
    return 1e-5;
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return point -> {
      try {
        return score(evaluate(scale.values(point)));
      } catch (ArithmeticException | InputException illConditioned) {
        return Scores.HOPELESS;
      }
    };
  }

  private BoomDesign evaluate(double[] weights) {
    int states = boom.controlledStates();
    Regulator regulator =
        boom.regulator(
            Arrays.copyOf(weights, states),
            controlWeight,
            Arrays.copyOfRange(weights, states, weights.length));
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < weights.length; k++) {
      named.put(gains.get(k).name(), weights[k]);
    }
    return new BoomDesign(
        Collections.unmodifiableMap(named), regulator, regulator.decayRate() >= leastDecay);
  }

  private double score(BoomDesign design) {
    return design.feasible()
        ? Scores.minimizing(design.regulator().spillover())
        : Scores.infeasible(leastDecay - design.regulator().decayRate());
  }

  @Override
  public BoomDesign baseline() {
    return evaluate(baselineWeights.stream().mapToDouble(weight -> weight).toArray());
  }

  @Override
  public BoomDesign design(double[] point) {
    BoomDesign found =
        scale.roundings(point).stream()
            .map(this::evaluate)
            .filter(BoomDesign::feasible)
            .max(Comparator.comparingDouble(this::score))
            .orElseGet(() -> evaluate(scale.values(point)));
    BoomDesign baseline = baseline();
    return score(found) > score(baseline) ? found : baseline;
  }

  @Override
  public double merit(double score) {
    return Scores.merit(score, -1);
  }
}
