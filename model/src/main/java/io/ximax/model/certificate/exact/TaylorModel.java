package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
import java.math.BigInteger;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A complex function on the disc |t| ≤ 1, which stays within an error of c + d t (Makino and Berz
 * 2003). Whatever is rounded is added to that error. Immutable.
 */
public record TaylorModel(ExactNumber value, ExactNumber slope, Dyadic error) {
  /** The bits that are kept. */
  private static final int BITS = 160;

  /** What the exponential series leaves out after so many terms, up to 1/2, is below 2⁻¹⁴⁰. */
  private static final int TERMS = 30;

  private static final int REMAINDER = -140;

  /** An exponential's argument may have so many bits, and its real part so many. */
  private static final int WIDEST = 50;

  private static final int STEEPEST = 10;

  public static TaylorModel of(ExactNumber constant) {
    return new TaylorModel(constant, ExactNumber.ZERO, Dyadic.ZERO);
  }

  public static TaylorModel of(Dyadic constant) {
    return of(ExactNumber.real(constant));
  }

  /** How far it can lie from its value at 0. */
  public Dyadic spread() {
    return slope.bound().plus(error);
  }

  public Dyadic bound() {
    return value.bound().plus(spread());
  }

  public TaylorModel plus(TaylorModel other) {
    return new TaylorModel(
        value.plus(other.value), slope.plus(other.slope), error.plus(other.error));
  }

  public TaylorModel times(Dyadic factor) {
    return new TaylorModel(value.times(factor), slope.times(factor), error.times(factor.abs()));
  }

  public TaylorModel times(TaylorModel other) {
    Dyadic rest =
        slope
            .bound()
            .times(other.slope.bound())
            .plus(error.times(other.bound()))
            .plus(other.error.times(value.bound().plus(slope.bound())));
    return new TaylorModel(
            value.times(other.value), value.times(other.slope).plus(slope.times(other.value)), rest)
        .rounded();
  }

  private TaylorModel rounded() {
    int unit = bound().magnitude() - BITS;
    UnaryOperator<Dyadic> cut = part -> new Dyadic(part.scaledTo(unit), unit);
    return new TaylorModel(
        new ExactNumber(cut.apply(value.re()), cut.apply(value.im())),
        new ExactNumber(cut.apply(slope.re()), cut.apply(slope.im())),
        cut.apply(error).plus(new Dyadic(BigInteger.valueOf(5), unit)));
  }

  /** By scaling and squaring its series. There is none for an argument above the limit. */
  public Optional<TaylorModel> exp() {
    if (bound().signum() == 0) {
      return Optional.of(of(Dyadic.ONE));
    }
    if (!isBelow(bound(), WIDEST) || !isBelow(value.re().abs().plus(spread()), STEEPEST)) {
      return Optional.empty();
    }
    int squarings = Math.max(0, bound().magnitude() + 1);
    TaylorModel small = times(Dyadic.ONE.shifted(-squarings));
    TaylorModel sum = of(Dyadic.ONE);
    BigInteger factor = BigInteger.ONE;
    for (int k = TERMS; k > 0; k--) {
      factor = factor.multiply(BigInteger.valueOf(k));
      sum = sum.times(small).plus(of(new Dyadic(factor, 0)));
    }
    sum =
        sum.times(reciprocal(new Dyadic(factor, 0)))
            .plus(
                new TaylorModel(ExactNumber.ZERO, ExactNumber.ZERO, Dyadic.ONE.shifted(REMAINDER)));
    for (int k = 0; k < squarings; k++) {
      sum = sum.times(sum);
    }
    return Optional.of(sum);
  }

  private static boolean isBelow(Dyadic number, int bits) {
    return number.minus(Dyadic.ONE.shifted(bits)).signum() < 0;
  }

  /** That of a number above 0. */
  public static TaylorModel reciprocal(Dyadic number) {
    int bits = number.mantissa().bitLength() + BITS;
    Dyadic unit = Dyadic.ONE.shifted(-bits - number.exponent());
    return new TaylorModel(
        ExactNumber.real(
            new Dyadic(BigInteger.ONE.shiftLeft(bits).divide(number.mantissa()), 0).times(unit)),
        ExactNumber.ZERO,
        unit);
  }

  /** With r = 1 − f/c it is (1 + r + r²/(1 − r))/c. There is none unless |r| ≤ 1/2. */
  public Optional<TaylorModel> reciprocal() {
    if (value.bound().signum() == 0) {
      return Optional.empty();
    }
    TaylorModel inverse = of(value.conjugate()).times(reciprocal(value.squaredMagnitude()));
    TaylorModel rest = of(Dyadic.ONE).plus(times(inverse).times(Dyadic.MINUS_ONE));
    Dyadic size = rest.bound();
    return Optional.of(
            rest.plus(
                    new TaylorModel(ExactNumber.ONE, ExactNumber.ZERO, size.times(size).shifted(1)))
                .times(inverse))
        .filter(found -> isBelow(size, -1));
  }
}
