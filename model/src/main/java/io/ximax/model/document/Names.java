package io.ximax.model.document;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Messages about names that the user mistyped. */
public final class Names {
  private static final int LISTED = 20;

  private Names() {}

  /**
   * Says that a name is unknown, suggests the nearest valid one, and lists them if they are few.
   */
  public static String unknown(String what, String name, Collection<String> valid) {
    String message = "unknown " + what + " " + quote(name);
    String nearest = nearest(name, valid).orElse(null);
    if (nearest == null) {
      return message + "; there are none to choose from";
    }
    String choices =
        valid.size() > 1 && valid.size() <= LISTED
            ? " The choices are: " + String.join(", ", valid)
            : "";
    return message + "; did you mean " + quote(nearest) + "?" + choices;
  }

  /** Some names, or the first of many. */
  public static String some(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(LISTED, names.size())))
        + (names.size() > LISTED ? ", ..." : "");
  }

  /** The valid name that is the fewest edits away. */
  public static Optional<String> nearest(String name, Collection<String> valid) {
    String typed = name.substring(0, Math.min(name.length(), 64));
    String nearest = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : valid) {
      int distance = distance(typed, candidate);
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    return Optional.ofNullable(nearest);
  }

  /** The text in quotes that cannot be taken for its primes, cut short if it is long. */
  public static String quote(String text) {
    String mark = text.contains("'") ? "\"" : "'";
    return mark + (text.length() > 60 ? text.substring(0, 57) + "..." : text) + mark;
  }

  /** Edit distance, in which a change of letter case costs a quarter of another edit. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> 4 * j);
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0];
      row[0] += 4;
      for (int j = 0; j < b.length(); j++) {
        int change = a.charAt(i) == b.charAt(j) ? 0 : a.regionMatches(true, i, b, j, 1) ? 1 : 4;
        int best = Math.min(diagonal + change, Math.min(row[j], row[j + 1]) + 4);
        diagonal = row[j + 1];
        row[j + 1] = best;
      }
    }
    return row[b.length()];
  }
}
