package io.ximax.search.design;

import io.ximax.model.InputException;
import io.ximax.model.Internal;
import io.ximax.model.system.Gain;
import io.ximax.search.optimizer.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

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

  /** All the gains at a point. */
  public double[] values(double[] point) {
    double[] values = Gain.values(gains);
    int next = 0;
    for (int k = 0; k < values.length; k++) {
      Gain gain = gains.get(k);
      if (gain.min() < gain.max()) {
        values[k] = Math.max(gain.min(), Math.min(gain.max(), StrictMath.exp(point[next++])));
      }
    }
    return values;
  }
}
