package io.ximax.search.design;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.system.Gain;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Variable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Minimizes a merit under constraints, over positive gains that span decades and are searched
 * through their logarithms. A gain with min = max is fixed.
 *
 * @param <D> a design
 */
@Internal
public abstract class LogScaleProblem<D> implements DesignProblem<D> {
  private final List<Gain> gains;
  private final List<Variable> variables = new ArrayList<>();
  private final Optimizer optimizer;

  /** Takes one of {@link Routes#names()}, and the optimizer that {@code auto} stands for. */
  protected LogScaleProblem(List<Gain> gains, String route, Optimizer auto) {
    this.gains = List.copyOf(gains);
    for (Gain gain : gains) {
      if (gain.min() < gain.max()) {
        if (!(gain.min() > 0)) {
          throw new InputException(
              "the min of "
                  + gain.name()
                  + " must be above 0, since it is searched on a log scale");
        }
        double lower = StrictMath.log(gain.min());
        double upper = StrictMath.log(gain.max());
        variables.add(
            new Variable(lower, upper, StrictMath.log(gain.value()), 0.2 * (upper - lower)));
      }
    }
    optimizer = Routes.direct(route, auto, variables.size());
  }

  /** The design for values of all the gains. */
  protected abstract D evaluate(double[] values);

  /** A score from {@link Scores#minimizing} or {@link Scores#infeasible}. */
  protected abstract double score(D design);

  protected final List<Gain> gains() {
    return gains;
  }

  @Override
  public final List<Variable> variables() {
    return Collections.unmodifiableList(variables);
  }

  @Override
  public final Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return point -> score(evaluate(values(point)));
  }

  /**
   * Prefers the gains rounded to the five digits that are printed. An optimum lies on a constraint,
   * so only a rounding that was checked is safe to copy.
   */
  @Override
  public final D design(double[] point) {
    double[] values = values(point);
    D found =
        Stream.of(RoundingMode.CEILING, RoundingMode.FLOOR, RoundingMode.HALF_EVEN)
            .map(mode -> evaluate(rounded(values, new MathContext(5, mode))))
            .filter(design -> Scores.isFeasible(score(design)))
            .max(Comparator.comparingDouble(this::score))
            .orElseGet(() -> evaluate(values));
    D baseline = baseline();
    return score(found) > score(baseline) ? found : baseline;
  }

  @Override
  public final double merit(double score) {
    return Scores.merit(score, -1);
  }

  private double[] values(double[] point) {
    double[] values = Gain.values(gains);
    int next = 0;
    for (int k = 0; k < values.length; k++) {
      if (gains.get(k).min() < gains.get(k).max()) {
        values[k] = bounded(k, StrictMath.exp(point[next++]));
      }
    }
    return values;
  }

  private double[] rounded(double[] values, MathContext digits) {
    double[] rounded = new double[values.length];
    Arrays.setAll(rounded, k -> bounded(k, new BigDecimal(values[k]).round(digits).doubleValue()));
    return rounded;
  }

  private double bounded(int gain, double value) {
    return Math.max(gains.get(gain).min(), Math.min(gains.get(gain).max(), value));
  }
}
