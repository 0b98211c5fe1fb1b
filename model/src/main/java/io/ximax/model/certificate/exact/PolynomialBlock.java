package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A polynomial whose coefficients are dense exact matrices, by the monomials of {@link Polynomial}.
 * One is added to only while it is being made. Results share coefficients.
 */
final class PolynomialBlock {
  /** A product with a factor of more terms than this can be stopped. */
  private static final int FEW_TERMS = 40;

  private final int rows;
  private final int columns;
  private final Map<Long, ExactMatrix> terms = new HashMap<>(4);

  /** The polynomial 0. */
  PolynomialBlock(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  PolynomialBlock(Polynomial factor, ExactMatrix matrix) {
    this(matrix.order(), matrix.columns());
    if (matrix.nonzeros() > 0) {
      add(factor, 0, matrix);
    }
  }

  private void add(Polynomial factor, long monomial, ExactMatrix matrix) {
    for (int k = 0; k < factor.size(); k++) {
      merge(monomial + factor.monomials()[k], matrix.times(factor.values()[k]));
    }
  }

  private ExactMatrix at(long monomial) {
    return terms.computeIfAbsent(monomial, key -> ExactMatrix.zero(rows, columns));
  }

  /** Adds factor · value to one entry. */
  void add(Polynomial factor, int row, int column, Dyadic value) {
    for (int k = 0; k < factor.size(); k++) {
      at(factor.monomials()[k]).add(row, column, factor.values()[k].times(value));
    }
  }

  PolynomialBlock plus(PolynomialBlock other) {
    PolynomialBlock sum = new PolynomialBlock(rows, columns);
    sum.terms.putAll(terms);
    other.terms.forEach(sum::merge);
    return sum;
  }

  private void merge(long monomial, ExactMatrix coefficient) {
    terms.merge(monomial, coefficient, (x, y) -> x.plus(Dyadic.ONE, y));
  }

  PolynomialBlock times(Polynomial factor) {
    PolynomialBlock product = new PolynomialBlock(rows, columns);
    for (var term : terms.entrySet()) {
      product.add(factor, term.getKey(), term.getValue());
    }
    return product;
  }

  PolynomialBlock times(PolynomialBlock other) {
    PolynomialBlock product = new PolynomialBlock(rows, other.columns);
    for (var left : terms.entrySet()) {
      if (other.terms.size() > FEW_TERMS) {
        Work.check();
      }
      for (var right : other.terms.entrySet()) {
        product.at(left.getKey() + right.getKey()).addProduct(left.getValue(), right.getValue());
      }
    }
    return product;
  }

  PolynomialBlock transposed() {
    if (rows == 1 && columns == 1) {
      return this;
    }
    PolynomialBlock result = new PolynomialBlock(columns, rows);
    terms.forEach((monomial, c) -> result.terms.put(monomial, c.transposed()));
    return result;
  }

  Polynomial entry(int row, int column) {
    return Polynomial.of(terms, c -> c.get(row, column));
  }

  /**
   * The Bernstein coefficients on an interval, times binomials, which spares every division. Takes
   * a bound d on the degree in the first variable, which must be the only one. They are the c_k of
   *
   * <pre>Σ c_k (1 − t)^(d − k) tᵏ = p(origin + width · t).</pre>
   */
  ExactMatrix[] bernstein(int degree, Dyadic origin, Dyadic width) {
    ExactMatrix[] c = new ExactMatrix[degree + 1];
    // Any other monomial is beyond the array, and so cannot be passed over.
    terms.forEach((monomial, coefficient) -> c[Math.toIntExact(monomial)] = coefficient);
    Arrays.setAll(c, k -> c[k] == null ? ExactMatrix.zero(rows, columns) : c[k]);
    // Taylor's shift, by Horner's rule.
    for (int pass = 0; origin.signum() != 0 && pass < degree; pass++) {
      for (int k = degree - 1; k >= pass; k--) {
        c[k] = c[k].plus(origin, c[k + 1]);
      }
    }
    Dyadic power = Dyadic.ONE;
    for (int k = 1; k <= degree; k++) {
      power = power.times(width);
      c[k] = c[k].times(power);
    }
    for (int end = degree; end > 0; end--) {
      for (int k = 1; k <= end; k++) {
        c[k] = c[k].plus(Dyadic.ONE, c[k - 1]);
      }
    }
    return c;
  }
}
