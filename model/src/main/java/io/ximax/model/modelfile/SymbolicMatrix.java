package io.ximax.model.modelfile;

import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * A matrix of expressions: for each row, the nonzero entries by column. The key names it in
 * messages.
 */
record SymbolicMatrix(String key, Place place, int columns, List<Map<Integer, Form>> rows) {
  /**
   * Takes its role, such as B or C, and the length that it must have if it is written as a flat
   * list.
   */
  static SymbolicMatrix written(Node node, String role, String key, int length, Scope scope) {
    return written(node, role, key, length, scope::number);
  }

  /** The same with another way to read an entry, given its name. */
  static SymbolicMatrix written(
      Node node, String role, String key, int length, BiFunction<Node, String, Form> entry) {
    List<Map<Integer, Form>> rows = new ArrayList<>();
    List<Node> written = WrittenMatrix.rows(node, role, length);
    int columns = written.isEmpty() ? 0 : written.get(0).asList().size();
    for (Node row : written) {
      rows.add(row(row, key + ", row " + (rows.size() + 1), columns, entry));
    }
    return new SymbolicMatrix(key, node.place(), columns, rows);
  }

  private static Map<Integer, Form> row(
      Node node, String what, int columns, BiFunction<Node, String, Form> entry) {
    List<Node> cells = node.asList();
    if (cells.size() != columns) {
      throw node.error(what + " has " + cells.size() + " entries, but row 1 has " + columns);
    }
    Map<Integer, Form> row = new TreeMap<>();
    for (int j = 0; j < columns; j++) {
      Form value = entry.apply(cells.get(j), what + ", column " + (j + 1));
      if (!value.terms().isEmpty() || value.isTransfer()) {
        row.put(j, value);
      }
    }
    return row;
  }

  static SymbolicMatrix identity(String key, Place place, int order) {
    Form one = Form.of(1);
    return new SymbolicMatrix(
        key, place, order, IntStream.range(0, order).mapToObj(i -> Map.of(i, one)).toList());
  }

  /** A row with its zeros. */
  List<Form> row(int index) {
    return IntStream.range(0, columns)
        .mapToObj(j -> rows.get(index).getOrDefault(j, Form.ZERO))
        .toList();
  }

  List<List<Form>> dense() {
    return IntStream.range(0, rows.size()).mapToObj(this::row).toList();
  }

  /** One row times a vector of signals, of which it takes the first. */
  Form applied(int row, int first, int order, Scope scope) {
    return scope
        .poles()
        .sum(
            rows.get(row).entrySet().stream()
                .map(
                    entry ->
                        entry
                            .getValue()
                            .times(Form.variable(first + entry.getKey(), order), scope.tape()))
                .toList());
  }

  void expect(int rowCount, int columnCount, String reason) {
    if (rows.size() != rowCount || columns != columnCount) {
      boolean oneOver = rows.size() == rowCount + 1 || columns == columnCount + 1;
      throw place.error(
          key
              + " is "
              + rows.size()
              + " x "
              + columns
              + ", but must be "
              + rowCount
              + " x "
              + columnCount
              + " "
              + reason
              + (oneOver ? "; if a header or the row labels are numbers, remove them" : ""));
    }
  }
}
