package io.ximax.model.expression;

import io.ximax.model.algebra.Dyadic;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.fraction.BigFraction;

/** A polynomial in s whose coefficients are rationals, lowest power first. The last is not 0. */
public record RationalPolynomial(List<BigFraction> coefficients) {
  /** Drops the leading zeros. */
  public RationalPolynomial {
    int length = coefficients.size();
    while (length > 0 && coefficients.get(length - 1).equals(BigFraction.ZERO)) {
      length--;
    }
    coefficients = List.copyOf(coefficients.subList(0, length));
  }

  /** The numerator of a form, if that holds nothing but numbers and s. */
  public static Optional<RationalPolynomial> of(Form form) {
    BigFraction[] values = new BigFraction[form.order() + 1];
    Arrays.fill(values, BigFraction.ZERO);
    for (var entry : form.terms().entrySet()) {
      Coefficient value = entry.getValue();
      if (!value.isConstant()
          || !entry.getKey().equals(Form.UNIT.on(Form.NO_VARIABLE, entry.getKey().order()))) {
        return Optional.empty();
      }
      Dyadic exact = value.exact() == null ? Dyadic.of(value.factor()) : value.exact().factor();
      int unit = Math.min(0, exact.exponent());
      values[entry.getKey().order()] =
          new BigFraction(exact.scaledTo(unit), BigInteger.ONE.shiftLeft(-unit));
    }
    return Optional.of(new RationalPolynomial(Arrays.asList(values)));
  }

  /** It is −1 for the polynomial 0. */
  public int degree() {
    return coefficients.size() - 1;
  }

  public BigFraction at(int power) {
    return power <= degree() ? coefficients.get(power) : BigFraction.ZERO;
  }

  public Complex at(Complex s) {
    Complex value = Complex.ZERO;
    for (int k = degree(); k >= 0; k--) {
      value = value.multiply(s).add(at(k).doubleValue());
    }
    return value;
  }

  private RationalPolynomial times(BigFraction factor) {
    return new RationalPolynomial(coefficients.stream().map(factor::multiply).toList());
  }

  /** The quotient and the remainder. */
  public List<RationalPolynomial> dividedBy(RationalPolynomial divisor) {
    int step = divisor.degree();
    List<BigFraction> rest = new ArrayList<>(coefficients);
    BigFraction[] quotient = new BigFraction[Math.max(0, degree() - step + 1)];
    for (int k = quotient.length - 1; k >= 0; k--) {
      quotient[k] = rest.get(k + step).divide(divisor.at(step));
      for (int j = 0; j <= step; j++) {
        rest.set(k + j, rest.get(k + j).subtract(quotient[k].multiply(divisor.at(j))));
      }
    }
    return List.of(new RationalPolynomial(Arrays.asList(quotient)), new RationalPolynomial(rest));
  }

  /**
   * The greatest common divisor, by Euclid. It is a power of two times whole numbers that have no
   * common factor, so by Gauss's lemma it divides a dyadic polynomial into a dyadic one.
   */
  public RationalPolynomial gcd(RationalPolynomial other) {
    RationalPolynomial monic = times(at(degree()).reciprocal());
    RationalPolynomial rest = other.dividedBy(monic).get(1);
    if (rest.degree() >= 0) {
      return rest.gcd(monic);
    }
    BigInteger lead = commonDenominator(monic.coefficients);
    return monic.times(new BigFraction(lead, BigInteger.ONE.shiftLeft(lead.bitLength() - 1)));
  }

  public static BigInteger commonDenominator(List<BigFraction> numbers) {
    return numbers.stream()
        .map(BigFraction::getDenominator)
        .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
  }

  /** Takes a number whose denominator is a power of two. */
  public static Form exactly(BigFraction dyadic) {
    return Form.exactly(
        new Dyadic(dyadic.getNumerator(), 1 - dyadic.getDenominator().bitLength()).normalized());
  }

  /** Its coefficients must be dyadic. */
  Form toForm(Tape tape) {
    return Form.sum(
        IntStream.rangeClosed(0, degree())
            .mapToObj(k -> exactly(at(k)).times(Form.operator(k), tape))
            .toList(),
        tape);
  }
}
