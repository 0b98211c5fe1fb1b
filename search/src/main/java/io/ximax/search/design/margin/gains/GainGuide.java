package io.ximax.search.design.margin.gains;

import io.ximax.model.InputException;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Guide;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;

/** The derivatives of a search over the gains, from the LMIs that have just scored a point. */
public final class GainGuide implements Guide {
  private final GainSpace gains;
  private final boolean steps;
  private final Function<double[], Sensitivity> models;
  private final Supplier<List<int[]>> plan;

  /** Takes the way to the model at a point. */
  public GainGuide(GainSpace gains, boolean steps, Function<double[], Sensitivity> models) {
    this.gains = gains;
    this.steps = steps;
    this.models = models;
    plan = new Once<>(() -> FiniteDifferences.plan(gains.model(), gains));
  }

  private FiniteDifferences differences(double[] point) {
    return new FiniteDifferences(gains, plan.get(), point);
  }

  @Override
  public boolean isFeasible(double score) {
    return Scores.merit(score, 1) > 0;
  }

  @Override
  public double[] repair(double[] point, long seed) {

    double[] repaired =
        orElse(
            () ->
                new Stabilizer(gains, point, gains.system(gains.gains(point)), differences(point))
                    .repair(seed),
            Variable.randomPoint(gains.variables(), new Random(seed)));
    return gains.analysis(gains.gains(repaired)) != null
        ? repaired
        : gains
            .stabilizing()
            .filter(values -> gains.analysis(values) != null)
            .map(values -> gains.with(point, values))
            .orElse(repaired);
  }

  @Override
  public boolean givesSteps() {
    return steps;
  }

  @Override
  public double[] gradient(double[] point) {
    return orElse(() -> models.apply(point).gradient(differences(point)), new double[point.length]);
  }

  @Override
  public double[] step(double[] point, double[] least, double[] most) {
    return orElse(
        () -> models.apply(point).step(differences(point), least, most),
        new double[point.length + 1]);
  }

  /** The model may be undefined at a point, or too ill-conditioned for derivatives. */
  private static double[] orElse(Supplier<double[]> advice, double[] fallback) {
    try {
      return advice.get();
    } catch (InputException | ArithmeticException none) {
      return fallback;
    }
  }
}
