package io.ximax.model.matrixfile;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A model that a file makes of its matrices, as {@code ss} and {@code dss} do.
 *
 * @param origin where the user finds it, as in "line 3: 'sys = ss(A, B, C, D, 0.1)'"
 * @param parts under the names that {@link #property} gives. Ts is 0 in continuous time
 */
record StateSpace(String origin, Map<String, Stored> parts) {
  static final String PERIOD = "Ts";
  static final String STATE_NAMES = "StateName";

  /** An object of a file. Octave keeps its sample time in the object that it is derived from. */
  static StateSpace of(String name, Map<String, Stored> properties) {
    Map<String, Stored> parts = new HashMap<>();
    if (properties.get("lti") instanceof Stored.LtiObject parent) {
      parent.properties().get().forEach((key, value) -> parts.put(property(key), value));
    }
    properties.forEach((key, value) -> parts.put(property(key), value));
    return new StateSpace("the object " + name, parts);
  }

  Optional<Surroundings.Item> part(String name) {
    return Optional.ofNullable(parts.get(name)).map(value -> item(name, value));
  }

  Surroundings.Item period() {
    return item(
        "sample time",
        parts.getOrDefault(PERIOD, new Stored.Unreadable("known only to its class", "")));
  }

  private Surroundings.Item item(String name, Stored value) {
    return new Surroundings.Item("the %s of %s".formatted(name, origin), value);
  }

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
