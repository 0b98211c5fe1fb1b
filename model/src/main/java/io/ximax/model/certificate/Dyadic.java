package io.ximax.model.certificate;

import java.math.BigInteger;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** The exact number mantissa · 2^exponent. Every double is one, and so is every sum and product. */
record Dyadic(BigInteger mantissa, int exponent) {
  static final Dyadic ZERO = new Dyadic(BigInteger.ZERO, 0);

  static final Dyadic ONE = new Dyadic(BigInteger.ONE, 0);

  static final Dyadic MINUS_ONE = ONE.negated();

  static Dyadic of(double value) {
    if (value == 0) {
      return ZERO;
    }
    int exponent = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - 52;
    long mantissa = (long) Math.scalb(value, -exponent);
    int zeros = Long.numberOfTrailingZeros(mantissa);
    return new Dyadic(BigInteger.valueOf(mantissa >> zeros), exponent + zeros);
  }

  /** A power of two of which some numbers are all whole multiples: the least of their exponents. */
  static int unit(Stream<Dyadic> numbers) {
    return numbers
        .filter(number -> number.signum() != 0)
        .mapToInt(Dyadic::exponent)
        .min()
        .orElse(0);
  }

  static Dyadic difference(double first, double second) {
    return of(first).plus(of(-second));
  }

  /** The least double that is not below this over a positive divisor, for a number from 0 up. */
  double quotientAbove(double divisor) {
    DoublePredicate suffices = q -> of(q).times(of(divisor)).plus(negated()).signum() >= 0;
    Shapes.require(
        suffices.test(Double.MAX_VALUE),
        "a range or a bound is too large for its nominal coupling");
    // Doubles from 0 up are in the order of their bits.
    long failing = -1;
    long passing = Double.doubleToLongBits(Double.MAX_VALUE);
    while (passing - failing > 1) {
      long middle = (failing + passing) >>> 1;
      if (suffices.test(Double.longBitsToDouble(middle))) {
        passing = middle;
      } else {
        failing = middle;
      }
    }
    return Double.longBitsToDouble(passing);
  }

  int signum() {
    return mantissa.signum();
  }

  Dyadic plus(Dyadic other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    int common = Math.min(exponent, other.exponent);
    return new Dyadic(scaledTo(common).add(other.scaledTo(common)), common);
  }

  Dyadic times(Dyadic other) {
    if (signum() == 0 || other.signum() == 0) {
      return ZERO;
    }
    BigInteger product =
        mantissa.equals(BigInteger.ONE)
            ? other.mantissa
            : other.mantissa.equals(BigInteger.ONE) ? mantissa : mantissa.multiply(other.mantissa);
    return new Dyadic(product, Math.addExact(exponent, other.exponent));
  }

  Dyadic negated() {
    return new Dyadic(mantissa.negate(), exponent);
  }

  Dyadic abs() {
    return signum() < 0 ? negated() : this;
  }

  /** Returns this · 2^power. */
  Dyadic shifted(int power) {
    return new Dyadic(mantissa, exponent + power);
  }

  /** The integer this / 2^unit, rounded down if the unit is above the exponent. */
  BigInteger scaledTo(int unit) {
    return mantissa.shiftLeft(exponent - unit);
  }

  /** About log₂ of the magnitude. */
  int magnitude() {
    return mantissa.bitLength() + exponent;
  }

  /** A nearby double, for hints and messages. No decision rests on it. */
  double approximate() {
    int excess = Math.max(0, mantissa.bitLength() - 62);
    return Math.scalb(mantissa.shiftRight(excess).doubleValue(), exponent + excess);
  }
}
