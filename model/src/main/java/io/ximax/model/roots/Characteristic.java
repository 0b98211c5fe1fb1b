package io.ximax.model.roots;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;

/** The matrix M = A − λE of a group, whose entries hold the q of each axis. Immutable. */
public final class Characteristic {
  private static final int MOST_STEPS = 25;

  /**
   * Newton's method ends at this relative step. That to a multiple root may stay above it, but not
   * above the second.
   */
  private static final double CONVERGED = 1e-13;

  private static final double NEAR = 1e-6;

  /** The derivatives of log det M: by λ, with all that moves with it, and by each q. */
  public record Slopes(Complex byLambda, Complex[] bySymbol) {}

  private final int n;
  private final int[][] products;
  private final List<Triplets> terms;

  public Characteristic(LoopEquations loop) {
    n = loop.order();
    products =
        loop.terms().keySet().stream()
            .map(product -> product.factors().toArray())
            .toArray(int[][]::new);
    terms = List.copyOf(loop.terms().values());
  }

  /** A product, without the factor at some place. */
  private static Complex product(int[] factors, Complex[] q, int without) {
    Complex product = Complex.ONE;
    for (int k = 0; k < factors.length; k++) {
      product = k == without ? product : product.multiply(q[factors[k]]);
    }
    return product;
  }

  public ComplexMatrix at(Symbols.Values values, Complex lambda) {
    ComplexMatrix sum = ComplexMatrix.zero(n, n);
    for (int t = 0; t < products.length; t++) {
      Complex factor = product(products[t], values.q(), -1);
      add(sum, terms.get(t), factor, factor.multiply(lambda));
    }
    return sum;
  }

  /** The derivative of M by λ. */
  public ComplexMatrix slope(Symbols.Values values, Complex lambda) {
    ComplexMatrix sum = ComplexMatrix.zero(n, n);
    for (int t = 0; t < products.length; t++) {
      Complex change = Complex.ZERO;
      for (int k = 0; k < products[t].length; k++) {
        change =
            change.add(
                product(products[t], values.q(), k).multiply(values.byLambda()[products[t][k]]));
      }
      add(
          sum,
          terms.get(t),
          change,
          change.multiply(lambda).add(product(products[t], values.q(), -1)));
    }
    return sum;
  }

  private void add(ComplexMatrix sum, Triplets term, Complex ofX, Complex ofY) {
    for (Triplets.Entry entry : term.entries()) {
      Complex factor = entry.column() < n ? ofX : ofY;
      sum.re()[entry.row()][entry.column() % n] += entry.value() * factor.getReal();
      sum.im()[entry.row()][entry.column() % n] += entry.value() * factor.getImaginary();
    }
  }

  /** There are none where M is singular. */
  public Optional<Slopes> slopes(Symbols.Values values, Complex lambda) {
    ComplexMatrix inverse;
    try {
      inverse = ComplexFactors.inverse(at(values, lambda));
    } catch (ArithmeticException singular) {
      return Optional.empty();
    }
    Complex[] bySymbol = new Complex[values.q().length];
    Arrays.fill(bySymbol, Complex.ZERO);
    Complex byLambda = Complex.ZERO;
    for (int t = 0; t < products.length; t++) {
      Complex ofY = trace(inverse, terms.get(t), n);
      Complex whole = trace(inverse, terms.get(t), 0).add(ofY.multiply(lambda));
      byLambda = byLambda.add(ofY.multiply(product(products[t], values.q(), -1)));
      for (int k = 0; k < products[t].length; k++) {
        bySymbol[products[t][k]] =
            bySymbol[products[t][k]].add(whole.multiply(product(products[t], values.q(), k)));
      }
    }
    for (int axis = 0; axis < bySymbol.length; axis++) {
      byLambda = byLambda.add(bySymbol[axis].multiply(values.byLambda()[axis]));
    }
    return Optional.of(new Slopes(byLambda, bySymbol));
  }

  /** The trace of a matrix times the square part of a term that begins at some column. */
  private Complex trace(ComplexMatrix matrix, Triplets term, int first) {
    double re = 0;
    double im = 0;
    for (Triplets.Entry entry : term.entries()) {
      int column = entry.column() - first;
      if (column >= 0 && column < n) {
        re += entry.value() * matrix.re()[column][entry.row()];
        im += entry.value() * matrix.im()[column][entry.row()];
      }
    }
    return new Complex(re, im);
  }

  /** The root of det M that Newton's method comes to, if it comes to one. */
  public Optional<Complex> root(Function<Complex, Symbols.Values> values, Complex start) {
    Complex lambda = start;
    double length = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS && length > CONVERGED * lambda.abs(); step++) {
      Symbols.Values here = values.apply(lambda);
      Slopes slopes = slopes(here, lambda).orElse(null);
      if (slopes == null) {
        return Optional.of(lambda).filter(root -> at(here, root).norm() < Limits.COEFFICIENT);
      }
      Complex change = slopes.byLambda.reciprocal();
      // Once rounding is all that is left, steps no longer shrink.
      if (change.abs() > length && length < NEAR * lambda.abs()) {
        break;
      }
      lambda = lambda.subtract(change);
      length = change.abs();
    }
    return length < NEAR * lambda.abs() && !lambda.isInfinite()
        ? Optional.of(lambda)
        : Optional.empty();
  }
}
