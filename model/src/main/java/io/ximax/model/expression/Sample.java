package io.ximax.model.expression;

import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.IrreducibleBlocks;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;

/**
 * The numbers that forms come to near the model's own values, but at no special ones. It tells what
 * is singular or shared whatever the values, and no claim rests on it. Immutable.
 */
public final class Sample {
  /** Rounding moves a double root by about this share. */
  private static final double SAME_ROOT = 1e-7;

  private static final double GOLDEN = 0.6180339887;
  private static final double NEAR = 0.01;

  private final Tape tape;
  private final double coupling;
  private final double[] gains;
  private final double[] deviations;
  private final Denominators denominators;

  Sample(Tape tape, Denominators denominators, double[] gains, double[] widths, double typical) {
    this.tape = tape;
    coupling = GOLDEN * typical;
    this.denominators = denominators;
    this.gains = new double[gains.length];
    deviations = new double[widths.length];
    Arrays.setAll(this.gains, k -> gains[k] == 0 ? share(k) : gains[k] * (1 + share(k)));
    Arrays.setAll(deviations, k -> widths[k] * share(gains.length + k));
  }

  /** No two get the same. */
  private static double share(int k) {
    return NEAR * (1 + (k + 1) * GOLDEN % 1);
  }

  /** The value of each term but for its s and its variable, for the forms that exist so far. */
  public ToDoubleBiFunction<Form.Term, Coefficient> values() {
    double[] registers = new double[tape.registers()];
    tape.run(gains, registers);
    return (term, value) -> at(term, value, registers);
  }

  private double at(Form.Term term, Coefficient value, double[] registers) {
    double product =
        value.value(registers) * (term.power() == 0 ? 1 : Math.pow(coupling, term.power()));
    return term.monomial().degree() == 0
        ? product
        : term.monomial()
            .factors()
            .mapToDouble(symbol -> at(symbol, registers))
            .reduce(product, (a, b) -> a * b);
  }

  private double at(int symbol, double[] registers) {
    return symbol < 0
        ? 1 - share(-symbol)
        : Denominators.isReciprocal(symbol)
            ? 1
                / denominators.polynomial(symbol).terms().entrySet().stream()
                    .mapToDouble(term -> at(term.getKey(), term.getValue(), registers))
                    .sum()
            : deviations[symbol];
  }

  private double[] coefficients(Form polynomial) {
    var values = values();
    double[] coefficients = new double[polynomial.order() + 1];
    polynomial
        .terms()
        .forEach((term, value) -> coefficients[term.order()] += values.applyAsDouble(term, value));
    return coefficients;
  }

  /** The roots of a numerator in s, unless they cannot be found. */
  public List<Complex> roots(Form polynomial) {
    double[] coefficients = coefficients(polynomial);
    int n = polynomial.order();
    DMatrixRMaj companion = new DMatrixRMaj(n, n);
    for (int k = 0; k < n; k++) {
      companion.set(k, n - 1, -coefficients[k] / coefficients[n]);
    }
    IntStream.range(1, n).forEach(k -> companion.set(k, k - 1, 1));
    try {
      return n == 0
          ? List.of()
          : IrreducibleBlocks.eigenvalues(companion).stream()
              .map(root -> new Complex(root.real, root.imaginary))
              .toList();
    } catch (ArithmeticException notFinite) {
      return List.of();
    }
  }

  /** The value of a numerator at some s. It is 0 if its terms cancel but for rounding. */
  public Complex at(Form polynomial, Complex s) {
    double[] coefficients = coefficients(polynomial);
    Complex value = Complex.ZERO;
    double size = 0;
    for (int k = coefficients.length - 1; k >= 0; k--) {
      value = value.multiply(s).add(coefficients[k]);
      size = size * s.abs() + Math.abs(coefficients[k]);
    }
    return value.abs() <= SAME_ROOT * SAME_ROOT * 100 * size ? Complex.ZERO : value;
  }

  /** Whether a root is stable by more than rounding could account for. */
  public static boolean isStable(Complex root, boolean discrete) {
    return discrete ? root.abs() < 1 - SAME_ROOT : root.getReal() < -SAME_ROOT * root.abs();
  }

  /** A root in the user's terms. */
  public static String text(Complex root) {
    double real = Math.abs(root.getReal()) < SAME_ROOT * root.abs() ? 0 : root.getReal();
    double imaginary = Math.abs(root.getImaginary());
    return Numbers.format(real, 3)
        + (imaginary < SAME_ROOT * root.abs() || imaginary == 0
            ? ""
            : " ± " + Numbers.format(imaginary, 3) + "i");
  }
}
