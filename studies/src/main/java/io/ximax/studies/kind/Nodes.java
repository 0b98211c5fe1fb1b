package io.ximax.studies.kind;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Builds the documents that studies are stored as, and reads the lists that they are made of. */
public final class Nodes {
  private static final Place NOWHERE = new Place("study", 0);

  private Nodes() {}

  /** A node for a node, a number, a text, a flag, or a collection or map of these. */
  public static Node of(Object value) {
    if (value instanceof Node node) {
      return node;
    }
    if (value instanceof Collection<?> items) {
      return new Node.Sequence(items.stream().map(Nodes::of).toList(), NOWHERE);
    }
    if (value instanceof Map<?, ?> map) {
      return new Node.Mapping(
          map.entrySet().stream()
              .map(entry -> entry(entry.getKey().toString(), entry.getValue()))
              .toList(),
          NOWHERE);
    }
    return new Node.Scalar(
        value instanceof Double number ? Numbers.exact(number) : value.toString(), NOWHERE);
  }

  public static Node.Entry entry(String key, Object value) {
    return new Node.Entry(key, NOWHERE, of(value));
  }

  public static Node.Mapping mapping(Node.Entry... entries) {
    return new Node.Mapping(List.of(entries), NOWHERE);
  }

  /** The distinct values under a key. A single value is a list of one. */
  public static <T> List<T> list(
      Fields fields, String key, List<T> fallback, Function<Node, T> read) {
    Node node = fields.optional(key);
    if (node == null) {
      return fallback;
    }
    if (node.asList().isEmpty()) {
      throw node.error(key + " is an empty list, which leaves nothing to run");
    }
    return node.asList().stream().map(read).distinct().toList();
  }
}
