package io.ximax.model.signals;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Form;
import java.util.stream.Stream;

/**
 * An equation, as the user wrote it.
 *
 * @param defines the signal that it gives, as in {@code u = …}, or {@link Form#NO_VARIABLE}
 * @param transfer whether that signal is the output of a transfer function
 * @param what its name in messages
 */
public record Equation(
    Form left, Form right, int defines, boolean transfer, Place place, String what) {
  public boolean isDefinition() {
    return defines != Form.NO_VARIABLE;
  }

  InputException error(String message) {
    return place.error(what + ": " + message);
  }

  /** Names some equations, or the first of many. */
  static String list(Stream<Equation> equations) {
    return Names.some(equations.map(Equation::what).distinct().toList());
  }
}
