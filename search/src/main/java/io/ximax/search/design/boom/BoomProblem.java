package io.ximax.search.design.boom;

import io.ximax.model.InputException;
import io.ximax.model.boom.Boom;
import io.ximax.model.boom.Regulator;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Gain;
import io.ximax.search.design.LogScaleProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.work.Once;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The least spillover over the diagonal weights Q_c and R_s, searched through their logarithms. */
public final class BoomProblem extends LogScaleProblem<BoomDesign> {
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

    private Stream<Gain> gains(String name, int count) {
      double start = Math.max(min, Math.min(max, baseline));
      return IntStream.rangeClosed(1, count).mapToObj(k -> new Gain(name + k, start, min, max));
    }
  }

  private final Boom boom;
  private final double controlWeight;
  private final double leastDecay;
  private final Supplier<BoomDesign> baseline;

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
    super(
        Stream.concat(
                state.gains("Qc", boom.controlledStates()),
                spillover.gains("Rs", boom.suppressedModes()))
            .toList(),
        route,
        Optimizers.CMA_ES);
    if (!(controlWeight > 0)) {
      throw new InputException("Rc must be above 0, but is " + Numbers.format(controlWeight));
    }
    this.boom = boom;
    this.controlWeight = controlWeight;
    this.leastDecay = leastDecay;
    double[] weights = new double[gains().size()];
    Arrays.setAll(weights, k -> (k < boom.controlledStates() ? state : spillover).baseline());
    baseline = new Once<>(() -> evaluate(weights));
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
    ToDoubleFunction<double[]> fitness = super.newFitness();
    return point -> {
      try {
        return fitness.applyAsDouble(point);
      } catch (ArithmeticException | InputException illConditioned) {
        return Scores.HOPELESS;
      }
    };
  }

  @Override
  protected BoomDesign evaluate(double[] weights) {
    int states = boom.controlledStates();
    Regulator regulator =
        boom.regulator(
            Arrays.copyOf(weights, states),
            controlWeight,
            Arrays.copyOfRange(weights, states, weights.length));

    return new BoomDesign(
        Collections.unmodifiableMap(Gain.named(gains(), weights)),
        regulator,
        regulator.decayRate() >= leastDecay);
  }

  @Override
  protected double score(BoomDesign design) {
    return design.feasible()
        ? Scores.minimizing(design.regulator().spillover())
        : Scores.infeasible(leastDecay - design.regulator().decayRate());
  }

  @Override
  public BoomDesign baseline() {
    return baseline.get();
  }
}
