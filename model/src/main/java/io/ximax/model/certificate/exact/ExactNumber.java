package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;

/** An exact complex number. */
public record ExactNumber(Dyadic re, Dyadic im) {
  public static final ExactNumber ZERO = real(Dyadic.ZERO);
  public static final ExactNumber ONE = real(Dyadic.ONE);

  public static ExactNumber real(Dyadic re) {
    return new ExactNumber(re, Dyadic.ZERO);
  }

  public static ExactNumber of(double re, double im) {
    return new ExactNumber(Dyadic.of(re), Dyadic.of(im));
  }

  public ExactNumber plus(ExactNumber other) {
    return new ExactNumber(re.plus(other.re), im.plus(other.im));
  }

  public ExactNumber times(ExactNumber other) {
    return new ExactNumber(
        re.times(other.re).minus(im.times(other.im)), re.times(other.im).plus(im.times(other.re)));
  }

  public ExactNumber times(Dyadic factor) {
    return new ExactNumber(re.times(factor), im.times(factor));
  }

  public ExactNumber negated() {
    return new ExactNumber(re.negated(), im.negated());
  }

  public ExactNumber conjugate() {
    return new ExactNumber(re, im.negated());
  }

  /** |Re| + |Im|, which bounds its magnitude. */
  public Dyadic bound() {
    return re.abs().plus(im.abs());
  }

  public Dyadic squaredMagnitude() {
    return re.times(re).plus(im.times(im));
  }

  /** Whether its magnitude is at most some number. */
  public boolean isWithin(Dyadic radius) {
    return radius.signum() >= 0 && radius.times(radius).minus(squaredMagnitude()).signum() >= 0;
  }
}
