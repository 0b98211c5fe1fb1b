package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.system.Entries;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the matrices of a model file into E and the closed loop A + B K C. */
final class MatrixForm {
  /** A matrix of expressions: for each row, the nonzero entries by column. */
  private record Symbolic(String key, Place place, int columns, List<Map<Integer, Form>> rows) {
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

  private final Fields fields;
  private final Map<String, SparseMatrix> files;
  private final Scope scope;
  private final Layout layout;
  private final int states;

  MatrixForm(Fields fields, Map<String, SparseMatrix> files, Scope scope, Layout layout) {
    this.fields = fields;
    this.files = files;
    this.scope = scope;
    this.layout = layout;
    states = layout.partition().stateCount();
  }

  void read(Dynamics dynamics) {
    addSquare("A", dynamics, dynamics.a());
    addSquare("E", dynamics, dynamics.e());
    if (Stream.of("B", "K", "C").allMatch(key -> fields.optional(key) == null)) {
      return;
    }
    if (fields.optional("B") == null || fields.optional("K") == null) {
      throw fields
          .place()
          .error("the closed loop A + B K C needs both B and K; for the open loop, give A alone");
    }
    Symbolic b = matrix("B", states);
    Symbolic c = fields.optional("C") == null ? identity("C") : matrix("C", states);
    Symbolic k = matrix("K", c.rows().size());
    b.expect(states, b.columns(), "for a row for each state");
    c.expect(c.rows().size(), states, "for a column for each state");
    k.expect(b.columns(), c.rows().size(), "to fit the columns of B and the rows of C");
    addSquare(product(b, product(k, c)), dynamics, dynamics.a());
  }

  /** A file's millions of numbers go straight in, without becoming expressions first. */
  private void addSquare(String key, Dynamics dynamics, Entries target) {
    SparseMatrix file = files.get(key);
    if (file != null && file.rows() == states && file.columns() == states) {
      file.forEach(
          (i, j, value) ->
              dynamics.add(target, layout.state(i), layout.state(j), 0, Coefficient.of(value)));
    } else {
      boolean omitted = key.equals("E") && fields.optional(key) == null;
      addSquare(omitted ? identity(key) : matrix(key, states), dynamics, target);
    }
  }

  private void addSquare(Symbolic matrix, Dynamics dynamics, Entries target) {
    matrix.expect(states, states, "for the " + states + " states of the subsystems");
    for (int i = 0; i < states; i++) {
      for (var entry : matrix.rows().get(i).entrySet()) {
        for (var term : entry.getValue().terms().entrySet()) {
          dynamics.add(
              target,
              layout.state(i),
              layout.state(entry.getKey()),
              term.getKey().power(),
              term.getValue());
        }
      }
    }
  }

  private Symbolic product(Symbolic left, Symbolic right) {
    List<Map<Integer, Form>> rows = new ArrayList<>();
    long entries = 0;
    for (Map<Integer, Form> row : left.rows()) {
      Map<Integer, Form> sums = new TreeMap<>();
      row.forEach(
          (k, factor) ->
              right
                  .rows()
                  .get(k)
                  .forEach(
                      (j, value) ->
                          sums.merge(
                              j,
                              factor.times(value, scope.tape()),
                              (x, y) -> Form.sum(List.of(x, y), scope.tape()))));
      rows.add(sums);
      entries += sums.size();
      if (entries > Limits.ENTRIES) {
        throw left.place()
            .error("B K C has more nonzero entries than the limit of " + Limits.ENTRIES);
      }
    }
    return new Symbolic("B K C", left.place(), right.columns(), rows);
  }

  private Symbolic identity(String key) {
    Form one = Form.of(1);
    return new Symbolic(
        key,
        fields.place(),
        states,
        IntStream.range(0, states).mapToObj(i -> Map.of(i, one)).toList());
  }

  /** Takes the length that the matrix must have if it is written as a flat list. */
  private Symbolic matrix(String key, int length) {
    Node node = fields.required(key);
    List<Map<Integer, Form>> rows = new ArrayList<>();
    SparseMatrix file = files.get(key);
    if (file != null) {
      for (int i = 0; i < file.rows(); i++) {
        rows.add(new TreeMap<>());
      }
      file.forEach(
          (i, j, value) ->
              rows.get(i)
                  .merge(j, Form.of(value), (x, y) -> Form.sum(List.of(x, y), scope.tape())));
      return new Symbolic(key, node.place(), file.columns(), rows);
    }
    List<Node> written = WrittenMatrix.rows(node, key, length);
    int columns = written.isEmpty() ? 0 : written.get(0).asList().size();
    for (Node row : written) {
      rows.add(row(row, key + ", row " + (rows.size() + 1), columns));
    }
    return new Symbolic(key, node.place(), columns, rows);
  }

  private Map<Integer, Form> row(Node node, String what, int columns) {
    List<Node> cells = node.asList();
    if (cells.size() != columns) {
      throw node.error(what + " has " + cells.size() + " entries, but row 1 has " + columns);
    }
    Map<Integer, Form> row = new TreeMap<>();
    for (int j = 0; j < columns; j++) {
      Form value = scope.expression(cells.get(j), what + ", column " + (j + 1));
      if (!value.terms().isEmpty()) {
        row.put(j, value);
      }
    }
    return row;
  }
}
