package io.ximax.model.matrixfile;

import java.util.Locale;
import java.util.Map;

/**
 * A model that a file makes of its matrices, as {@code ss} and {@code dss} do.
 *
 * @param origin where the user finds it, as in "line 3: 'sys = ss(A, B, C, D, 0.1)'"
 * @param parts under the names that {@link #property} gives. Ts is 0 in continuous time
 */
record StateSpace(String origin, Map<String, Stored> parts) {
  static final String PERIOD = "Ts";
  static final String STATE_NAMES = "StateName";

  /** One spelling of a property, which MATLAB and Octave take in any letter case. */
  static String property(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "a", "b", "c", "d", "e" -> name.toUpperCase(Locale.ROOT);
      case "ts", "tsam" -> PERIOD;
      case "statename", "stname" -> STATE_NAMES;
      default -> name;
    };
  }
}
