package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * An exact polynomial in up to twelve variables. The arrays never change. The powers of a monomial
 * share one long, with eight bits for the first variable and five for each other, so a product of
 * two is their sum.
 */
public record Polynomial(long[] monomials, Dyadic[] values) {
  public static final int VARIABLES = 12;
  public static final Polynomial ONE = of(Dyadic.ONE);

  /** Leaves out the terms that are 0. */
  static <T> Polynomial of(Map<Long, T> terms, Function<T, Dyadic> value) {
    long[] monomials = new long[terms.size()];
    Dyadic[] values = new Dyadic[terms.size()];
    int size = 0;
    for (var term : terms.entrySet()) {
      monomials[size] = term.getKey();
      values[size] = value.apply(term.getValue());
      size += values[size].signum() == 0 ? 0 : 1;
    }
    return new Polynomial(Arrays.copyOf(monomials, size), Arrays.copyOf(values, size));
  }

  public static Polynomial of(Dyadic constant) {
    return of(Map.of(0L, constant), value -> value);
  }

  /** The line that goes from one value to another as a variable goes from 0 to 1. */
  public static Polynomial between(int variable, double from, double to) {
    Dyadic slope = Dyadic.difference(to, from);
    return of(Map.of(0L, Dyadic.of(from), 1L << shift(variable), slope), value -> value);
  }

  private static int shift(int variable) {
    return variable == 0 ? 0 : 3 + 5 * variable;
  }

  static int power(long monomial, int variable) {
    return (int) (monomial >> shift(variable)) & (variable == 0 ? 255 : 31);
  }

  /**
   * The degrees of a product.
   *
   * @throws ArithmeticException if a power would run into that of the next variable
   */
  static int[] sum(int[] first, int[] second) {
    int[] degrees = new int[VARIABLES];
    for (int variable = 0; variable < VARIABLES; variable++) {
      degrees[variable] = first[variable] + second[variable];
      if (degrees[variable] > power(-1, variable)) {
        throw new ArithmeticException("a degree of " + degrees[variable] + " is too high");
      }
    }
    return degrees;
  }

  public Polynomial times(Polynomial other) {
    sum(raise(new int[VARIABLES]), other.raise(new int[VARIABLES]));
    Map<Long, Dyadic> product = new HashMap<>();
    for (int k = 0; k < size(); k++) {
      for (int m = 0; m < other.size(); m++) {
        product.merge(
            monomials[k] + other.monomials[m], values[k].times(other.values[m]), Dyadic::plus);
      }
    }
    return of(product, value -> value);
  }

  /** The number of its terms, none of which is 0. */
  int size() {
    return monomials.length;
  }

  /** Raises each of some degrees to its own, in place, and returns them. */
  int[] raise(int[] degrees) {
    for (long monomial : monomials) {
      for (int variable = 0; monomial >> shift(variable) != 0; variable++) {
        degrees[variable] = Math.max(degrees[variable], power(monomial, variable));
      }
    }
    return degrees;
  }

  /** A bound on its size where each variable lies from 0 to 1. */
  Dyadic bound() {
    return Arrays.stream(values).map(Dyadic::abs).reduce(Dyadic.ZERO, Dyadic::plus);
  }
}
