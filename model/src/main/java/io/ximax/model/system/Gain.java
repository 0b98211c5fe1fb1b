package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A design variable with its starting value and its bounds. */
public record Gain(String name, double value, double min, double max) {
  public Gain {
    if (!(Double.isFinite(max - min) && min <= max)) {
      throw new InputException(
          "gain "
              + name
              + " needs finite bounds with min <= max, but has min "
              + Numbers.format(min)
              + " and max "
              + Numbers.format(max));
    }
    if (!(value >= min && value <= max)) {
      throw new InputException(
          "gain "
              + name
              + " = "
              + Numbers.format(value)
              + " is outside its bounds ["
              + Numbers.format(min)
              + ", "
              + Numbers.format(max)
              + "]");
    }
  }

  /** Values of some gains by name, in their order. */
  @Internal
  public static Map<String, Double> named(List<Gain> gains, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      named.put(gains.get(k).name(), values[k]);
    }
    return named;
  }

  /** The reverse of {@link #named}, with NaN for a gain that has no value. */
  @Internal
  public static double[] ordered(List<Gain> gains, Map<String, Double> values) {
    return gains.stream()
        .mapToDouble(gain -> values.getOrDefault(gain.name(), Double.NaN))
        .toArray();
  }

  /** Some values by name, each with all its digits, as in "k = 2, d = 0.5". */
  @Internal
  public static String listed(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(value -> value.getKey() + " = " + Numbers.inFull(value.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** The starting values of some gains, in their order. */
  public static double[] values(List<Gain> gains) {
    double[] values = new double[gains.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = gains.get(k).value();
    }
    return values;
  }
}
