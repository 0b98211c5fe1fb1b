package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.system.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the matrices of a model file into E and the closed loop A + B K C. */
final class MatrixForm {

  private final Fields fields;
  private final Map<String, SparseMatrix> files;
  private final Scope scope;
  private final Layout layout;
  private final @Nullable FeedbackPattern pattern;
  private final int states;

  MatrixForm(
      Fields fields,
      Map<String, SparseMatrix> files,
      Scope scope,
      Layout layout,
      @Nullable FeedbackPattern pattern) {
    this.pattern = pattern;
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
    SymbolicMatrix b = inputs();
    SymbolicMatrix c = outputs();
    SymbolicMatrix k =
        pattern == null
            ? matrix("K", c.rows().size())
            : pattern.symbolic(fields.entries("gains").size());
    k.expect(b.columns(), c.rows().size(), "to fit the columns of B and the rows of C");
    addSquare(product(b, product(k, c)), dynamics, dynamics.a());
  }

  SymbolicMatrix inputs() {
    SymbolicMatrix b = matrix("B", states);
    b.expect(states, b.columns(), "for a row for each state");
    return b;
  }

  SymbolicMatrix outputs() {
    SymbolicMatrix c = fields.optional("C") == null ? identity("C") : matrix("C", states);
    c.expect(c.rows().size(), states, "for a column for each state");
    return c;
  }

  /** A file's millions of numbers go straight in, without becoming expressions first. */
  private void addSquare(String key, Dynamics dynamics, Terms target) {
    SparseMatrix file = files.get(key);
    if (file != null && file.rows() == states && file.columns() == states) {
      file.forEach(
          (i, j, value) ->
              dynamics.add(
                  target, layout.state(i), layout.state(j), Form.UNIT, Coefficient.of(value)));
    } else {
      boolean omitted = key.equals("E") && fields.optional(key) == null;
      addSquare(omitted ? identity(key) : matrix(key, states), dynamics, target);
    }
  }

  private void addSquare(SymbolicMatrix matrix, Dynamics dynamics, Terms target) {
    matrix.expect(states, states, "for the " + states + " states of the subsystems");
    for (int i = 0; i < states; i++) {
      for (var entry : matrix.rows().get(i).entrySet()) {
        for (var term : entry.getValue().terms().entrySet()) {
          dynamics.add(
              target,
              layout.state(i),
              layout.state(entry.getKey()),
              term.getKey(),
              term.getValue());
        }
      }
    }
  }

  private SymbolicMatrix product(SymbolicMatrix left, SymbolicMatrix right) {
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
                              (x, y) ->
                                  Form.sum(List.of(x, y), scope.tape()).settled(scope.tape()))));
      rows.add(sums);
      entries += sums.size();
      if (entries > Limits.ENTRIES) {
        throw left.place()
            .error("B K C has more nonzero entries than the limit of " + Limits.ENTRIES);
      }
    }
    return new SymbolicMatrix("B K C", left.place(), right.columns(), rows);
  }

  private SymbolicMatrix identity(String key) {
    Form one = Form.of(1);
    return new SymbolicMatrix(
        key,
        fields.place(),
        states,
        IntStream.range(0, states).mapToObj(i -> Map.of(i, one)).toList());
  }

  /** Takes the length that the matrix must have if it is written as a flat list. */
  private SymbolicMatrix matrix(String key, int length) {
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
      return new SymbolicMatrix(key, node.place(), file.columns(), rows);
    }
    return SymbolicMatrix.written(node, key, key, length, scope);
  }
}
