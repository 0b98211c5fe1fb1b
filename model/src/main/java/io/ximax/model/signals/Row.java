package io.ximax.model.signals;

import io.ximax.model.InputException;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A polynomial in s times the signals, which is 0.
 *
 * @param input the factor by which it takes in what is added to its equation, or 0 if that would
 *     have to pass through s or into other rows
 */
public record Row(Form form, Form input, Equation source) {
  /** An equation without its denominators in s. */
  static Row of(Equation equation, Scope scope) {
    Form whole;
    try {
      whole = scope.poles().sum(List.of(equation.left(), equation.right().negated()));
    } catch (InputException cause) {
      throw equation.error(String.valueOf(cause.getMessage()));
    }
    for (var term : whole.terms().entrySet()) {
      if (term.getKey().variable() == Form.NO_VARIABLE) {
        throw equation.error("it is not linear in the states: a term has no state in it");
      }
      if (!Double.isFinite(term.getValue().factor())) {
        throw equation.error(
            "it comes to %s, which is not a finite number".formatted(term.getValue().factor()));
      }
    }
    return new Row(
        whole.numerator(),
        whole.poles().isEmpty() && !equation.transfer() ? Form.of(1) : Form.ZERO,
        equation);
  }

  /** Another row from the same equation, which takes no input. */
  Row with(Form other) {
    return new Row(other, Form.ZERO, source);
  }

  /** The highest derivative of each signal that it holds. */
  Map<Integer, Integer> orders() {
    Map<Integer, Integer> orders = new LinkedHashMap<>();
    form.terms().keySet().forEach(term -> orders.merge(term.variable(), term.order(), Math::max));
    return orders;
  }

  /** The polynomial that multiplies a signal. */
  Form factorOf(int signal) {
    return form.moved(
        term -> term.variable() == signal ? term.on(Form.NO_VARIABLE, term.order()) : null);
  }

  /** What multiplies one derivative of a signal. */
  Form factorOf(int signal, int order) {
    return form.moved(
        term ->
            term.variable() == signal && term.order() == order
                ? term.on(Form.NO_VARIABLE, 0)
                : null);
  }
}
