package io.ximax.model.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A product of numbered variables. Immutable. */
public final class Monomial {
  public static final Monomial ONE = new Monomial(new int[0]);

  /** Rising, each as often as its power. */
  private final int[] factors;

  private Monomial(int[] factors) {
    this.factors = factors;
  }

  /** Takes each variable as often as its power, in any order. */
  public static Monomial of(IntStream factors) {
    return new Monomial(factors.sorted().toArray());
  }

  public IntStream factors() {
    return Arrays.stream(factors);
  }

  public int degree() {
    return factors.length;
  }

  public int powerOf(int variable) {
    int power = 0;
    for (int factor : factors) {
      power += factor == variable ? 1 : 0;
    }
    return power;
  }

  public Monomial times(Monomial other) {
    if (factors.length == 0 || other.factors.length == 0) {
      return factors.length == 0 ? other : this;
    }
    return of(IntStream.concat(factors(), other.factors()));
  }

  public double at(double[] values) {
    double product = 1;
    for (int factor : factors) {
      product *= values[factor];
    }
    return product;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Monomial monomial && Arrays.equals(factors, monomial.factors);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(factors);
  }

  @Override
  public String toString() {
    return Arrays.toString(factors);
  }

  /** Its derivative by one variable, at some values. */
  public double slope(double[] values, int variable) {
    double product = powerOf(variable);
    boolean lowered = false;
    for (int factor : factors) {
      product *= factor == variable && !lowered ? 1 : values[factor];
      lowered |= factor == variable;
    }
    return product;
  }
}
