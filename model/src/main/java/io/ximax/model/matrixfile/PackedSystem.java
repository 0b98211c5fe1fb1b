package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Dymola's linearization: ABCD = [A B; C D], the order nx, and in xuyName the names of the states,
 * the inputs and the outputs.
 */
final class PackedSystem {
  static final String NAME = "ABCD";

  private PackedSystem() {}

  static boolean holds(String key) {
    return key.matches("[ABC]");
  }

  /** The same variables, with the four matrices and the names of the states among them. */
  static Stored.Struct unpacked(Stored.Struct scope, SparseMatrix whole, Place place) {
    Map<String, Stored> variables = new LinkedHashMap<>(scope.fields().get());
    double order =
        variables.get("nx") instanceof Stored.Matrix nx && (nx.shape() == null || nx.isScalar())
            ? nx.read().apply(place).first()
            : 0;
    int states = (int) order;
    if (states != order || states < 1 || states > Math.min(whole.rows(), whole.columns())) {
      throw place.error(
          "ABCD holds [A B; C D], but no nx beside it gives a number of states that fits it; save"
              + " nx with it, or A by itself");
    }
    int inputs = whole.columns() - states;
    int outputs = whole.rows() - states;
    variables.put("A", block(whole, 0, 0, states, states));
    variables.put("B", block(whole, 0, states, states, inputs));
    variables.put("C", block(whole, states, 0, outputs, states));
    variables.put("D", block(whole, states, states, outputs, inputs));
    if (variables.containsKey("xuyName")) {
      List<String> names = StateNames.texts(Objects.requireNonNull(variables.get("xuyName")));
      variables.put(
          StateSpace.STATE_NAMES,
          Stored.text(
              () -> names.size() == states + inputs + outputs ? names.subList(0, states) : names));
    }
    return new Stored.Struct(() -> variables, scope.rest());
  }

  private static Stored block(SparseMatrix whole, int top, int left, int rows, int columns) {
    return Stored.array(
        new long[] {rows, columns},
        0,
        place -> {
          SparseMatrix block = new SparseMatrix(rows, columns, place);
          whole.forEach(
              (i, j, value) -> {
                if (i >= top && i < top + rows && j >= left && j < left + columns) {
                  block.add(i - top, j - left, value);
                }
              });
          return block;
        });
  }
}
