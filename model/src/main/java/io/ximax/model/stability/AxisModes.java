package io.ximax.model.stability;

import io.ximax.model.certificate.exact.Routh;
import io.ximax.model.expression.RationalPolynomial;
import java.math.BigInteger;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Counts exactly the roots of a polynomial p that lie on the imaginary axis. They are among those
 * of gcd(p(s), p(−s)), and all of that's lie there if its square-free part q has a stable q + q′
 * (Gantmacher, The Theory of Matrices, ch. 15).
 */
final class AxisModes {
  private AxisModes() {}

  /**
   * The count, if all its other roots are stable. Takes the coefficients from the lowest power up.
   */
  static OptionalInt of(BigInteger[] coefficients) {
    RationalPolynomial p = polynomial(coefficients.length, k -> new BigFraction(coefficients[k]));
    if (p.degree() < 0) {
      return OptionalInt.empty();
    }
    RationalPolynomial mirrored =
        p.gcd(polynomial(coefficients.length, k -> k % 2 == 0 ? p.at(k) : p.at(k).negate()));
    RationalPolynomial simple = mirrored.dividedBy(mirrored.gcd(derivative(mirrored))).get(0);
    RationalPolynomial slope = derivative(simple);
    return isStable(p.dividedBy(mirrored).get(0))
            && isStable(polynomial(simple.degree() + 1, k -> simple.at(k).add(slope.at(k))))
        ? OptionalInt.of(mirrored.degree())
        : OptionalInt.empty();
  }

  private static RationalPolynomial polynomial(int length, IntFunction<BigFraction> coefficient) {
    return new RationalPolynomial(IntStream.range(0, length).mapToObj(coefficient).toList());
  }

  private static RationalPolynomial derivative(RationalPolynomial p) {
    return polynomial(p.degree(), k -> p.at(k + 1).multiply(k + 1));
  }

  private static boolean isStable(RationalPolynomial p) {
    BigInteger common = RationalPolynomial.commonDenominator(p.coefficients());
    return Routh.hasStableRoots(
        p.coefficients().stream()
            .map(own -> own.multiply(common).getNumerator())
            .toArray(BigInteger[]::new));
  }
}
