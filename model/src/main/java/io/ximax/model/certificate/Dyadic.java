package io.ximax.model.certificate;

import java.math.BigInteger;

/** The exact number mantissa · 2^exponent. Every double is one, and so is every sum and product. */
record Dyadic(BigInteger mantissa, int exponent) {
  static final Dyadic ZERO = new Dyadic(BigInteger.ZERO, 0);

  static final Dyadic ONE = new Dyadic(BigInteger.ONE, 0);

  static Dyadic of(double value) {
    if (value == 0) {
      return ZERO;
    }
    int exponent = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - 52;
    long mantissa = (long) Math.scalb(value, -exponent);
    int zeros = Long.numberOfTrailingZeros(mantissa);
    return new Dyadic(BigInteger.valueOf(mantissa >> zeros), exponent + zeros);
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
    return new Dyadic(mantissa.multiply(other.mantissa), exponent + other.exponent);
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

  /** The integer this / 2^unit, for a unit that is not above the exponent. */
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
