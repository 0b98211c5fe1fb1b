package io.ximax.model.expression;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Monomial;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The arithmetic of expressions on polynomials, each a map to its coefficients. */
final class Polynomials {
  private Polynomials() {}

  /** Nothing, unless the result is a polynomial within the limits on degree and terms. */
  static Optional<Map<Monomial, Double>> apply(
      Operation operation, Map<Monomial, Double> left, Map<Monomial, Double> right) {
    double second = constant(right);
    Map<Monomial, Double> result = null;
    if (!Double.isNaN(constant(left)) && !Double.isNaN(second)) {
      result = Map.of(Monomial.ONE, operation.apply(constant(left), second));
    } else if (operation == Operation.ADD) {
      Map<Monomial, Double> sum = new LinkedHashMap<>(left);
      right.forEach((product, value) -> sum.merge(product, value, Double::sum));
      result = sum;
    } else if (operation == Operation.MULTIPLY) {
      result = product(left, right);
    } else if (operation == Operation.DIVIDE && !Double.isNaN(second)) {
      result = product(left, Map.of(Monomial.ONE, 1 / second));
    } else if (operation == Operation.POWER
        && second == (int) second
        && second >= 0
        && second <= Limits.DEGREE) {
      result = Map.of(Monomial.ONE, 1.0);
      for (int k = 0; k < second && result.size() <= Limits.TERMS; k++) {
        result = product(result, left);
      }
    }
    return Optional.ofNullable(result)
        .filter(
            p ->
                p.size() <= Limits.TERMS
                    && p.keySet().stream().allMatch(product -> product.degree() <= Limits.DEGREE));
  }

  /** NaN unless it is one. */
  private static double constant(Map<Monomial, Double> polynomial) {
    return polynomial.size() == 1 ? polynomial.getOrDefault(Monomial.ONE, Double.NaN) : Double.NaN;
  }

  static Map<Monomial, Double> product(Map<Monomial, Double> left, Map<Monomial, Double> right) {
    Map<Monomial, Double> product = new LinkedHashMap<>();
    left.forEach((a, x) -> right.forEach((b, y) -> product.merge(a.times(b), x * y, Double::sum)));
    return product;
  }
}
