package io.ximax.model.certificate;

import io.ximax.model.Dyadic;
import java.util.HashMap;
import java.util.Map;

/**
 * An exact polynomial in up to twelve variables, which is built up in place. A term's powers share
 * one long: eight bits for the first variable, and five for each other.
 */
final class Multinomial {
  static final int VARIABLES = 12;

  private final Map<Long, Dyadic> terms = new HashMap<>();

  static Multinomial of(Dyadic constant) {
    return line(0, constant, Dyadic.ZERO);
  }

  /** origin + slope · t for one of the variables t. */
  static Multinomial line(int variable, Dyadic origin, Dyadic slope) {
    Multinomial line = new Multinomial();
    line.add(0, origin);
    line.add(1L << shift(variable), slope);
    return line;
  }

  private static int shift(int variable) {
    return variable == 0 ? 0 : 3 + 5 * variable;
  }

  static int power(long term, int variable) {
    return (int) (term >> shift(variable)) & (variable == 0 ? 255 : 31);
  }

  private void add(long term, Dyadic value) {
    if (value.signum() != 0) {
      terms.merge(
          term,
          value,
          (x, y) -> {
            Dyadic sum = x.plus(y);
            return sum.signum() == 0 ? null : sum;
          });
    }
  }

  void add(Dyadic factor, Multinomial other) {
    other.terms.forEach((term, value) -> add(term, factor.times(value)));
  }

  void addProduct(Multinomial first, Multinomial second) {
    first.terms.forEach((a, x) -> second.terms.forEach((b, y) -> add(a + b, x.times(y))));
  }

  Multinomial times(Multinomial other) {
    Multinomial product = new Multinomial();
    product.addProduct(this, other);
    return product;
  }

  /** The coefficients that are not 0. */
  Map<Long, Dyadic> terms() {
    return terms;
  }

  /** Raises each of some degrees to its own. */
  void raise(int[] degrees) {
    for (long term : terms.keySet()) {
      for (int variable = 0; term >> shift(variable) != 0; variable++) {
        degrees[variable] = Math.max(degrees[variable], power(term, variable));
      }
    }
  }

  /** A bound on its size where each variable lies from 0 to 1. */
  Dyadic bound() {
    return terms.values().stream().map(Dyadic::abs).reduce(Dyadic.ZERO, Dyadic::plus);
  }
}
