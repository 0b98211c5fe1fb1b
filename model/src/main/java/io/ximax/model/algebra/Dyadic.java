package io.ximax.model.algebra;

import io.ximax.model.InputException;
import java.math.BigInteger;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** The exact number mantissa · 2^exponent. Every double is one, and so is every sum and product. */
public record Dyadic(BigInteger mantissa, int exponent) {
  public static final Dyadic ZERO = new Dyadic(BigInteger.ZERO, 0);

  public static final Dyadic ONE = new Dyadic(BigInteger.ONE, 0);

  public static final Dyadic MINUS_ONE = ONE.negated();

  public static Dyadic of(double value) {
    if (value == 0) {
      return ZERO;
    }
    int exponent = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - 52;
    long mantissa = (long) Math.scalb(value, -exponent);
    int zeros = Long.numberOfTrailingZeros(mantissa);
    return new Dyadic(BigInteger.valueOf(mantissa >> zeros), exponent + zeros);
  }

  /** A power of two of which some numbers are all whole multiples: the least of their exponents. */
  public static int unit(Stream<Dyadic> numbers) {
    return numbers
        .filter(number -> number.signum() != 0)
        .mapToInt(Dyadic::exponent)
        .min()
        .orElse(0);
  }

  public static Dyadic difference(double first, double second) {
    return of(first).plus(of(-second));
  }

  /** The least double that is not below this over a positive divisor, for a number from 0 up. */
  public double quotientAbove(double divisor) {
    DoublePredicate suffices = q -> of(q).times(of(divisor)).plus(negated()).signum() >= 0;
    if (!suffices.test(Double.MAX_VALUE)) {
      throw new InputException("a range or a bound is too large for its nominal coupling");
    }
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

  public int signum() {
    return mantissa.signum();
  }

  public Dyadic plus(Dyadic other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    int common = Math.min(exponent, other.exponent);
    return new Dyadic(scaledTo(common).add(other.scaledTo(common)), common);
  }

  public Dyadic minus(Dyadic other) {
    return plus(other.negated());
  }

  public Dyadic times(Dyadic other) {
    if (signum() == 0 || other.signum() == 0) {
      return ZERO;
    }
    BigInteger product =
        mantissa.equals(BigInteger.ONE)
            ? other.mantissa
            : other.mantissa.equals(BigInteger.ONE) ? mantissa : mantissa.multiply(other.mantissa);
    return new Dyadic(product, Math.addExact(exponent, other.exponent));
  }

  public Dyadic negated() {
    return new Dyadic(mantissa.negate(), exponent);
  }

  public Dyadic abs() {
    return signum() < 0 ? negated() : this;
  }

  /** Returns this · 2^power. */
  public Dyadic shifted(int power) {
    return new Dyadic(mantissa, exponent + power);
  }

  /** The integer this / 2^unit, rounded down if the unit is above the exponent. */
  public BigInteger scaledTo(int unit) {
    return mantissa.shiftLeft(exponent - unit);
  }

  /** About log₂ of the magnitude. */
  public int magnitude() {
    return mantissa.bitLength() + exponent;
  }

  /** The same number with an odd mantissa, so that equal numbers are equal records. */
  public Dyadic normalized() {
    int zeros = mantissa.getLowestSetBit();
    return zeros < 0 ? ZERO : new Dyadic(mantissa.shiftRight(zeros), exponent + zeros);
  }

  /** The nearest double, to within a unit if that is subnormal. Only 0 gives 0. */
  public double toDouble() {
    BigInteger size = mantissa.abs();
    int excess = Math.max(0, size.bitLength() - 62);
    // The last bit stands for all that is cut off, so that the one rounding below is right.
    long kept = size.shiftRight(excess).longValue() | (size.getLowestSetBit() < excess ? 1 : 0);
    return signum() * Math.max(Double.MIN_VALUE, Math.scalb((double) kept, exponent + excess));
  }
}
