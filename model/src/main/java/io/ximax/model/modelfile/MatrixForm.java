package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.signals.Equation;
import io.ximax.model.signals.LeadingMatrix;
import io.ximax.model.system.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    feedback()
        .ifPresent(loop -> addSquare(product(loop.get(0), loop.get(1)), dynamics, dynamics.a()));
  }

  /** B and K C, if there is a loop. */
  private Optional<List<SymbolicMatrix>> feedback() {
    if (Stream.of("B", "K", "C").allMatch(key -> fields.optional(key) == null)) {
      return Optional.empty();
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
    return Optional.of(List.of(b, product(k, c)));
  }

  List<String> inputNames() {
    return SignalModel.numbered("u", fields.optional("B") == null ? 0 : inputs().columns());
  }

  /** Whether E is singular whatever the values. */
  boolean isDescriptor() {
    if (fields.optional("E") == null) {
      return false;
    }
    SparseMatrix file = files.get("E");
    if (file != null && file.rows() == states && file.columns() == states) {
      return !LeadingMatrix.singularBlocks(states, entries -> file.forEach(entries::add)).isEmpty();
    }
    List<Map<Integer, Form>> rows = square("E").rows();
    var values = scope.sample().values();
    return !LeadingMatrix.singularBlocks(
            states,
            entries ->
                IntStream.range(0, states)
                    .forEach(
                        i ->
                            rows.get(i)
                                .forEach(
                                    (j, entry) ->
                                        entry
                                            .terms()
                                            .forEach(
                                                (term, value) ->
                                                    entries.add(
                                                        i, j, values.applyAsDouble(term, value))))))
        .isEmpty();
  }

  /** The same system as E x' = A x + B u and u = K C x. */
  SignalModel asSignals() {
    SignalModel model = new SignalModel(scope);
    model.add(layout.namesByPosition());
    SymbolicMatrix a = square("A");
    SymbolicMatrix e = square("E");
    List<SymbolicMatrix> loop = feedback().orElse(List.of());
    for (int i = 0; i < states; i++) {
      Form input = loop.isEmpty() ? Form.ZERO : loop.get(0).applied(i, states, 0, scope);
      model.add(
          new Equation(
              e.applied(i, 0, 1, scope),
              Form.sum(List.of(a.applied(i, 0, 0, scope), input), scope.tape()),
              Form.NO_VARIABLE,
              false,
              e.place(),
              "row " + (i + 1)));
    }
    for (String name : SignalModel.numbered("u", loop.isEmpty() ? 0 : loop.get(0).columns())) {
      int input = model.addFor(0, name);
      model.add(
          new Equation(
              Form.variable(input, 0),
              loop.get(1).applied(input - states, 0, 0, scope),
              input,
              false,
              loop.get(1).place(),
              "K"));
    }
    return model;
  }

  private SymbolicMatrix square(String key) {
    SymbolicMatrix matrix =
        key.equals("E") && fields.optional(key) == null ? identity(key) : matrix(key, states);
    matrix.expect(states, states, "for the " + states + " states of the subsystems");
    return matrix;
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
      addSquare(square(key), dynamics, target);
    }
  }

  private void addSquare(SymbolicMatrix matrix, Dynamics dynamics, Terms target) {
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
    return SymbolicMatrix.identity(key, fields.place(), states);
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
