package io.ximax.model.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A polynomial in one variable with matrix coefficients, which it shares and never changes. */
public final class MatrixPolynomial {
  private final List<DMatrixRMaj> coefficients;

  /** Takes the coefficients, lowest power first. Trailing zero ones are dropped. */
  public MatrixPolynomial(List<DMatrixRMaj> coefficients) {
    int count = coefficients.size();
    while (count > 1 && Matrices.isZero(coefficients.get(count - 1))) {
      count--;
    }
    this.coefficients = List.copyOf(coefficients.subList(0, count));
  }

  public static MatrixPolynomial of(DMatrixRMaj... coefficients) {
    return new MatrixPolynomial(Arrays.asList(coefficients));
  }

  public int degree() {
    return coefficients.size() - 1;
  }

  public List<DMatrixRMaj> coefficients() {
    return coefficients;
  }

  /** The coefficient of a power, which is zero above the degree. */
  public DMatrixRMaj coefficient(int power) {
    return power <= degree() ? coefficients.get(power) : coefficients.get(0).createLike();
  }

  public DMatrixRMaj at(double x) {
    DMatrixRMaj value = coefficients.get(degree()).copy();
    for (int k = degree() - 1; k >= 0; k--) {
      CommonOps_DDRM.add(coefficients.get(k), x, value, value);
    }
    return value;
  }

  /** An entrywise bound on the rounding of this polynomial's value at any x ≥ 0. */
  public MatrixPolynomial rounding() {
    return map(c -> Matrices.scaled(2 * (degree() + 1) * Matrices.EPSILON, Matrices.abs(c)));
  }

  /** Applies a function to each coefficient. */
  public MatrixPolynomial map(UnaryOperator<DMatrixRMaj> function) {
    List<DMatrixRMaj> mapped = new ArrayList<>(coefficients.size());
    for (DMatrixRMaj coefficient : coefficients) {
      mapped.add(function.apply(coefficient));
    }
    return new MatrixPolynomial(mapped);
  }

  /** Returns this + factor · other. */
  public MatrixPolynomial plus(double factor, MatrixPolynomial other) {
    List<DMatrixRMaj> sum = new ArrayList<>();
    for (int k = 0; k <= Math.max(degree(), other.degree()); k++) {
      sum.add(Matrices.plus(coefficient(k), factor, other.coefficient(k)));
    }
    return new MatrixPolynomial(sum);
  }

  public MatrixPolynomial times(MatrixPolynomial other) {
    List<DMatrixRMaj> product = new ArrayList<>();
    for (int k = 0; k <= degree() + other.degree(); k++) {
      DMatrixRMaj sum = new DMatrixRMaj(coefficient(0).numRows, other.coefficient(0).numCols);
      for (int i = Math.max(0, k - other.degree()); i <= Math.min(k, degree()); i++) {
        addProduct(coefficients.get(i), other.coefficients.get(k - i), sum);
      }
      product.add(sum);
    }
    return new MatrixPolynomial(product);
  }

  /** Skips the zeros of a, of which a model's coefficients have many. */
  private static void addProduct(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj sum) {
    int width = b.numCols;
    for (int i = 0; i < a.numRows; i++) {
      QrIteration.checkIfLarge(width);
      for (int k = 0; k < a.numCols; k++) {
        double factor = a.data[i * a.numCols + k];
        for (int j = 0; factor != 0 && j < width; j++) {
          sum.data[i * width + j] += factor * b.data[k * width + j];
        }
      }
    }
  }

  /** Returns the polynomial t ↦ this(origin + width · t). */
  public MatrixPolynomial substitute(double origin, double width) {
    return new MatrixPolynomial(shifted(origin, width));
  }

  /** The Bernstein coefficients on an interval. Every value there is a convex mix of them. */
  public List<DMatrixRMaj> bernstein(double from, double to) {
    List<DMatrixRMaj> result = shifted(from, to - from);
    int degree = degree();
    double binomial = 1;
    for (int k = 1; k <= degree; k++) {
      binomial = binomial * (degree - k + 1) / k;
      CommonOps_DDRM.divide(result.get(k), binomial);
    }
    for (int pass = 1; pass <= degree; pass++) {
      for (int k = degree; k >= pass; k--) {
        CommonOps_DDRM.addEquals(result.get(k), result.get(k - 1));
      }
    }
    return result;
  }

  private List<DMatrixRMaj> shifted(double origin, double width) {
    List<DMatrixRMaj> result = new ArrayList<>(coefficients.size());
    for (DMatrixRMaj coefficient : coefficients) {
      result.add(coefficient.copy());
    }
    for (int pass = 0; origin != 0 && pass < degree(); pass++) {
      for (int k = degree() - 1; k >= pass; k--) {
        CommonOps_DDRM.addEquals(result.get(k), origin, result.get(k + 1));
      }
    }
    double power = 1;
    for (int k = 1; k <= degree(); k++) {
      power *= width;
      CommonOps_DDRM.scale(power, result.get(k));
    }
    return result;
  }
}
