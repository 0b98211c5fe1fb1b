package io.ximax.model.document;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A mapping checked against the keys of a schema, which may be written in any letter case. */
public final class Fields {
  private final Map<String, Node> values = new HashMap<>();
  private final Place place;
  private final String what;

  public Fields(Node node, String what, Collection<String> keys) {
    this.what = what;
    place = node.place();
    for (Node.Entry entry : node.asMapping(what).entries()) {
      String key = new Node.Scalar(entry.key(), entry.place()).choice("key", keys);
      if (values.put(key, entry.value()) != null) {
        throw entry.place().error("duplicate key '" + entry.key() + "' in " + what + "; keep one");
      }
    }
  }

  public static Fields of(Node node, String what, String... keys) {
    return new Fields(node, what, List.of(keys));
  }

  /** The value of a key, or null where the key is absent or has no value. */
  public @Nullable Node optional(String key) {
    Node value = values.get(key);
    return value == null || value.isBlank() ? null : value;
  }

  /** Whether a key is written, if only with no value. */
  public boolean has(String key) {
    return values.containsKey(key);
  }

  public Node required(String key) {
    Node value = optional(key);
    if (value == null) {
      throw values.containsKey(key)
          ? values.get(key).error("'" + key + "' has no value")
          : place.error(what + " needs the key '" + key + "'");
    }
    return value;
  }

  public String text(String key, String fallback) {
    Node value = optional(key);
    return value == null ? fallback : value.text(key);
  }

  public double number(String key, double fallback) {
    Node value = optional(key);
    return value == null ? fallback : value.number(key);
  }

  /** The entries under a key whose own keys are the user's names. */
  public List<Node.Entry> entries(String key) {
    Node value = optional(key);
    return value == null ? List.of() : value.asMapping(key).entries();
  }

  /** Refuses a file whose {@code format} is newer than the given one. */
  public static void checkFormat(Node.Mapping file, int newest) {
    Node format = file.find("format").filter(value -> !value.isBlank()).orElse(null);
    if (format != null && format.wholeNumber("format", 1, Integer.MAX_VALUE) > newest) {
      throw format.error(newerFormat(format.text("format"), newest));
    }
  }

  public static String newerFormat(String found, int newest) {
    return "the file has format "
        + found
        + ", but this version of ximax reads only up to format "
        + newest
        + "; use a newer ximax";
  }

  public Place place() {
    return place;
  }
}
