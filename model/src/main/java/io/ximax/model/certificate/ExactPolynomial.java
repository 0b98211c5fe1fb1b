package io.ximax.model.certificate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A polynomial whose coefficients are exact matrices, lowest power first. */
record ExactPolynomial(List<ExactMatrix> coefficients) {
  /** The part of a polynomial of doubles that lies in the rows and columns of some states. */
  static ExactPolynomial of(List<double[][]> coefficients, int[] states) {
    return new ExactPolynomial(
        coefficients.stream().map(rows -> ExactMatrix.of(rows, states)).toList());
  }

  private ExactMatrix coefficient(int power) {
    return power < coefficients.size()
        ? coefficients.get(power)
        : ExactMatrix.zero(coefficients.get(0).order());
  }

  /** Returns this + factor · other. */
  ExactPolynomial plus(Dyadic factor, ExactPolynomial other) {
    return new ExactPolynomial(
        IntStream.range(0, Math.max(coefficients.size(), other.coefficients.size()))
            .mapToObj(k -> coefficient(k).plus(factor, other.coefficient(k)))
            .toList());
  }

  ExactPolynomial times(ExactPolynomial other) {
    List<ExactMatrix> product =
        new ArrayList<>(
            Collections.nCopies(
                coefficients.size() + other.coefficients.size() - 1,
                ExactMatrix.zero(coefficient(0).order())));
    for (int i = 0; i < coefficients.size(); i++) {
      for (int j = 0; j < other.coefficients.size(); j++) {
        product.set(
            i + j, product.get(i + j).plus(Dyadic.ONE, coefficient(i).times(other.coefficient(j))));
      }
    }
    return new ExactPolynomial(product);
  }

  ExactPolynomial map(UnaryOperator<ExactMatrix> function) {
    return new ExactPolynomial(coefficients.stream().map(function).toList());
  }

  /** The polynomial t ↦ this(origin + width · t), which is a constant if the width is 0. */
  ExactPolynomial substitute(Dyadic origin, Dyadic width) {
    List<ExactMatrix> result = new ArrayList<>(coefficients);
    for (int pass = 0; pass < result.size() - 1; pass++) {
      for (int k = result.size() - 2; k >= pass; k--) {
        result.set(k, result.get(k).plus(origin, result.get(k + 1)));
      }
    }
    Dyadic power = Dyadic.ONE;
    for (int k = 1; k < result.size(); k++) {
      power = power.times(width);
      result.set(k, ExactMatrix.zero(result.get(0).order()).plus(power, result.get(k)));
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
