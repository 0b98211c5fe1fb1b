package io.ximax.search.design;

import io.ximax.model.InputException;
import io.ximax.model.Internal;
import io.ximax.model.system.Gain;
import io.ximax.search.optimizer.Variable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Positive gains that span decades, as the variables of a search. One with min = max is fixed. */
@Internal
public final class LogScale {
  private final List<Gain> gains;
  private final List<Variable> variables = new ArrayList<>();

  public LogScale(List<Gain> gains) {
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
  }

  public List<Variable> variables() {
    return Collections.unmodifiableList(variables);
  }

  /**
   * The gains at a point, rounded up, down and to the nearest at the five digits that are printed.
   * An optimum lies on a constraint, so only a rounding that was checked is safe to copy.
   */
  public List<double[]> roundings(double[] point) {
    double[] values = values(point);
    return Stream.of(RoundingMode.CEILING, RoundingMode.FLOOR, RoundingMode.HALF_EVEN)
        .map(
            mode ->
                IntStream.range(0, values.length)
                    .mapToDouble(
                        k ->
                            bounded(
                                k,
                                new BigDecimal(values[k])
                                    .round(new MathContext(5, mode))
                                    .doubleValue()))
                    .toArray())
        .toList();
  }

  private double bounded(int gain, double value) {
    return Math.max(gains.get(gain).min(), Math.min(gains.get(gain).max(), value));
  }

  /** All the gains at a point. */
  public double[] values(double[] point) {
    double[] values = Gain.values(gains);
    int next = 0;
    for (int k = 0; k < values.length; k++) {
      Gain gain = gains.get(k);
      if (gain.min() < gain.max()) {
        values[k] = bounded(k, StrictMath.exp(point[next++]));
      }
    }
    return values;
  }
}
