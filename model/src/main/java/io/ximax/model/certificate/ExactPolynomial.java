package io.ximax.model.certificate;

import io.ximax.model.Dyadic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A polynomial whose coefficients are exact matrices, lowest power first. */
record ExactPolynomial(List<ExactMatrix> coefficients) {
  /** The part of a sparse polynomial that lies in some rows and columns. */
  static ExactPolynomial of(List<CompressedMatrix> coefficients, int[] rows, int[] columns) {
    List<ExactMatrix> parts = new ArrayList<>(coefficients.size());
    for (CompressedMatrix c : coefficients) {
      parts.add(
          ExactMatrix.of(rows.length, columns.length, (i, j) -> c.exact(rows[i], columns[j])));
    }
    return new ExactPolynomial(parts);
  }

  static ExactPolynomial of(ExactMatrix constant) {
    return new ExactPolynomial(List.of(constant));
  }

  private ExactMatrix coefficient(int power) {
    return power < coefficients.size() ? coefficients.get(power) : coefficients.get(0).zeroLike();
  }

  /** Returns this + factor · other. */
  ExactPolynomial plus(Dyadic factor, ExactPolynomial other) {
    int count = Math.max(coefficients.size(), other.coefficients.size());
    List<ExactMatrix> sum = new ArrayList<>(count);
    for (int k = 0; k < count; k++) {
      sum.add(coefficient(k).plus(factor, other.coefficient(k)));
    }
    return new ExactPolynomial(sum);
  }

  ExactPolynomial times(ExactPolynomial other) {
    List<ExactMatrix> product =
        new ArrayList<>(coefficients.size() + other.coefficients.size() - 1);
    for (int i = 0; i < coefficients.size(); i++) {
      for (int j = 0; j < other.coefficients.size(); j++) {
        ExactMatrix term = coefficient(i).times(other.coefficient(j));
        if (i + j == product.size()) {
          product.add(term);
        } else {
          product.set(i + j, product.get(i + j).plus(Dyadic.ONE, term));
        }
      }
    }
    return new ExactPolynomial(product);
  }

  ExactPolynomial map(UnaryOperator<ExactMatrix> function) {
    List<ExactMatrix> mapped = new ArrayList<>(coefficients);
    mapped.replaceAll(function);
    return new ExactPolynomial(mapped);
  }

  /** The polynomial t ↦ this(origin + width · t), which is a constant if the width is 0. */
  ExactPolynomial substitute(Dyadic origin, Dyadic width) {
    List<ExactMatrix> result = new ArrayList<>(coefficients);
    for (int pass = 0; origin.signum() != 0 && pass < result.size() - 1; pass++) {
      for (int k = result.size() - 2; k >= pass; k--) {
        result.set(k, result.get(k).plus(origin, result.get(k + 1)));
      }
    }
    Dyadic power = Dyadic.ONE;
    for (int k = 1; k < result.size(); k++) {
      power = power.times(width);
      result.set(k, result.get(k).times(power));
    }
    return new ExactPolynomial(width.signum() == 0 ? result.subList(0, 1) : result);
  }

  /**
   * The c_k with Σ c_k (1 − t)^(d − k) tᵏ equal to this polynomial. They are the Bernstein
   * coefficients on [0, 1] times binomials, which spares every division.
   */
  List<ExactMatrix> bernstein() {
    List<ExactMatrix> result = new ArrayList<>(coefficients);
    for (int end = result.size() - 1; end > 0; end--) {
      for (int k = 1; k <= end; k++) {
        result.set(k, result.get(k).plus(Dyadic.ONE, result.get(k - 1)));
      }
    }
    return result;
  }
}
