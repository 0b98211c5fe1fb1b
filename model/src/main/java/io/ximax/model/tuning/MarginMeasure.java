package io.ximax.model.tuning;

import io.ximax.model.assessment.Claim;
import io.ximax.model.assessment.Method;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Margin;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * The logarithm of the least coupling at which a decay rate is lost, up to the coupling's limit.
 */
public final class MarginMeasure extends Measure {
  /** A case is first tried this far beyond where it was found, so that a narrow pocket shows. */
  private static final double BEYOND = 1e-8;

  private final double decay;

  public MarginMeasure(Model model, double decay) {
    super(model);
    this.decay = decay;
  }

  @Override
  public double top() {
    return StrictMath.log(model.coupling().limit());
  }

  @Override
  Level level(double[] registers, double[] scalings, Case own, double top) {
    DoubleFunction<Condition> path =
        t -> condition(registers, scalings, own, StrictMath.exp(t), decay);
    if (model.uncertainty().probe() == null
        && model.uncertainty().parameters().isEmpty()
        && scalings() > 0
        && pencils.get(0).isConstant()) {
      // Only the cones grow, and the peak gain in step with them.
      Excess excess = path.apply(0).excess();
      return new Level(
          -excess.value(), () -> Arrays.stream(excess.gradient()).map(slope -> -slope).toArray());
    }
    Crossing crossing =
        Crossing.find(
            path, own.point()[0] > 0 ? StrictMath.log(own.point()[0]) + BEYOND : top, top);
    return new Level(crossing.place(), crossing.gradient());
  }

  @Override
  public boolean isLoose() {
    Uncertainty declared = model.uncertainty();
    return declared.varies()
        && !declared.needsFrequencies()
        && !(declared.parameters().isEmpty() && pencils.get(0).isConstant());
  }

  /** Where it is loose, the figure is that of the Lyapunov inequality. */
  @Override
  public Worst worst(double[] gains) {
    Worst found = super.worst(gains);
    return isLoose() ? new Worst(StrictMath.log(estimate(gains)), found.cases()) : found;
  }

  private double estimate(double[] gains) {
    return Method.of(Criteria.FULL, model)
        .estimate(
            Claim.withoutFunctions(Criteria.FULL, Margin.NONE),
            model.system(gains).withDecay(decay));
  }

  @Override
  Worst constant(double[] gains) {
    double limit = model.coupling().limit();
    if (model.uncertainty().isEmpty()) {
      double margin = estimate(gains);
      return new Worst(StrictMath.log(margin), List.of(nominal(margin)));
    }
    RobustSystem robust = RobustSystem.of(model.system(gains).withDecay(decay));
    boolean onlyCones = model.uncertainty().parameters().isEmpty() && pencils.get(0).isConstant();
    return (onlyCones ? Optional.<double[]>empty() : robust.unstable())
        .map(point -> new Worst(StrictMath.log(point[0]), List.of(caseAt(robust, point))))
        .orElseGet(() -> new Worst(top(), List.of(nominal(limit))));
  }
}
