package io.ximax.model.modelfile;

import io.ximax.model.document.Node;
import io.ximax.model.expression.MatlabLiteral;
import java.util.List;
import java.util.stream.Collectors;

/** A matrix that stands in the model file, as lists or as a MATLAB literal. */
final class WrittenMatrix {
  private WrittenMatrix() {}

  /**
   * The rows. A flat list is a row of K or C, and a column of anything else.
   *
   * <p>YAML reads {@code [0 1; -2 -3]} as a list of one text. Only its length tells {@code [a -b]},
   * a list of one difference, from a literal of two entries, so a list that fits stays a list.
   */
  static List<Node> rows(Node node, String key, int length) {
    List<Node> items = node.asList();
    if (items.isEmpty() || !items.stream().allMatch(Node.Scalar.class::isInstance)) {
      return items;
    }
    String text = items.stream().map(item -> item.text(key)).collect(Collectors.joining(","));
    boolean literal =
        node instanceof Node.Scalar
            ? MatlabLiteral.isOne(text)
            : text.contains(";") || items.size() != length;
    if (!literal) {
      return key.matches("[KC]") ? List.of(node) : items;
    }
    List<Node> rows =
        MatlabLiteral.rows(node instanceof Node.Scalar ? text : "[" + text + "]", node.place(), key)
            .stream()
            .<Node>map(
                row ->
                    new Node.Sequence(
                        row.stream()
                            .<Node>map(entry -> new Node.Scalar(entry, node.place()))
                            .toList(),
                        node.place()))
            .toList();
    return key.equals("B") && rows.size() == 1 && length > 1 ? rows.get(0).asList() : rows;
  }
}
