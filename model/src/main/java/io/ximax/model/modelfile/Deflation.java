package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Tape;
import io.ximax.model.structure.NeutralModes;
import io.ximax.model.system.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The matrix L with L E V = 0 that takes the reference rows out of a system, for the modes' vectors
 * V. Where an uncertain mass or a gain changes E V, its entries are expressions. For a conserved
 * sum, read columns for rows.
 */
final class Deflation {
  /** For each row of the system, what it adds to which of the rows that stay. */
  private final List<Map<Integer, Form>> shares = new ArrayList<>();

  private final Tape tape;

  Deflation(NeutralModes modes, Terms e, boolean couplingImplied, Tape tape) {
    this.tape = tape;
    int n = modes.vectors().numRows;
    int count = modes.removed().length;
    // Each row holds its entries of E V under −1 − k, and then its row of L.
    List<Map<Integer, Form>> rows = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      shares.add(new TreeMap<>());
      rows.add(new TreeMap<>(Map.of(i, exact(1))));
      for (int k = 0; modes.rates() == null && k < count; k++) {
        add(rows.get(i), -1 - k, exact(modes.weights().get(i, k)));
      }
    }
    if (modes.rates() != null) {
      forEachTerm(
          e,
          modes.conserved(),
          couplingImplied,
          (row, column, value) ->
              IntStream.range(0, count)
                  .forEach(
                      k ->
                          add(
                              rows.get(row),
                              -1 - k,
                              value.times(exact(modes.vectors().get(column, k)), tape))));
    }
    eliminate(rows, modes.removed());
  }

  /** Receives terms, whose rows are those that L acts on. */
  interface Visitor {
    void visit(int row, int column, Form value);
  }

  /** An implied coupling is left out, since it is applied again to what is reduced. */
  static void forEachTerm(
      Terms matrix, boolean transposed, boolean couplingImplied, Visitor visitor) {
    for (Monomial product : matrix.products()) {
      matrix
          .of(product)
          .forEach(
              (row, column, power, value) ->
                  visitor.visit(
                      transposed ? column : row,
                      transposed ? row : column,
                      Form.of(
                          new Form.Term(Form.NO_VARIABLE, couplingImplied ? 0 : power, product),
                          value)));
    }
  }

  private Form exact(double value) {
    return Form.of(tape.exact(Coefficient.of(value)));
  }

  private void add(Map<Integer, Form> row, int column, Form value) {
    Form sum = Form.sum(List.of(row.getOrDefault(column, Form.ZERO), value), tape);
    row.compute(column, (key, earlier) -> sum.terms().isEmpty() ? null : sum);
  }

  /**
   * Gauss's elimination without fractions. A pivot that reaches 0 costs L its rank, so the reduced
   * E is singular there, and nothing is proved of it.
   */
  private void eliminate(List<Map<Integer, Form>> rows, int[] references) {
    Set<Integer> gone = new HashSet<>();
    for (int k = 0; k < references.length; k++) {
      int column = -1 - k;
      int reference =
          IntStream.concat(IntStream.of(references[k]), Arrays.stream(references))
              .filter(
                  i ->
                      !gone.contains(i)
                          && rows.get(i)
                              .getOrDefault(column, Form.ZERO)
                              .terms()
                              .containsKey(Form.UNIT))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "the neutral modes cannot be set aside: E has no pivot at their reference"
                              + " states"));
      gone.add(reference);
      Map<Integer, Form> pivotRow = rows.get(reference);
      Form pivot = pivotRow.getOrDefault(column, Form.ZERO);
      for (int i = 0; i < rows.size(); i++) {
        Map<Integer, Form> row = rows.get(i);
        if (!gone.contains(i) && row.containsKey(column)) {
          Form factor = row.getOrDefault(column, Form.ZERO).times(exact(-1), tape);
          row.replaceAll((j, value) -> value.times(pivot, tape));
          pivotRow.forEach((j, value) -> add(row, j, value.times(factor, tape)));
        }
      }
    }
    IntStream.range(0, rows.size())
        .filter(i -> !gone.contains(i))
        .forEach(i -> rows.get(i).forEach((source, share) -> shares.get(source).put(i, share)));
  }

  /** Passes on what one term of a matrix adds to L times that matrix. */
  void apply(int row, int column, Form value, Visitor target) {
    shares.get(row).forEach((kept, share) -> target.visit(kept, column, value.times(share, tape)));
  }
}
