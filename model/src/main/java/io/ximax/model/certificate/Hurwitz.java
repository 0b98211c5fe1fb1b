package io.ximax.model.certificate;

import io.ximax.model.Internal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;

/**
 * Decides exactly whether a small system is stable at one ξ, by Routh's test on its characteristic
 * polynomial. Unlike a witness, that also settles a mode on the axis and a singular E.
 */
@Internal
public final class Hurwitz {
  /** The work grows with the sixth power of the order. */
  public static final int MOST_STATES = 20;

  private Hurwitz() {}

  /** Takes a group of states in which the system is block triangular. */
  public static boolean isStable(Subject subject, int[] states, double xi, double level) {
    return isStable(ExactPencil.of(subject, states, level).on(xi, xi));
  }

  /** Takes a pencil that is constant. */
  static boolean isStable(ExactPencil pencil) {
    int n = pencil.left().coefficients().get(0).order();
    Dyadic[] differences = new Dyadic[n + 1];
    for (int s = 0; s <= n; s++) {
      differences[s] =
          determinant(pencil.left().plus(Dyadic.of(-s), pencil.right()).coefficients().get(0));
    }
    for (int order = 1; order <= n; order++) {
      for (int s = n; s >= order; s--) {
        differences[s] = differences[s].plus(differences[s - 1].negated());
      }
    }
    // Newton's form of n! det(L − sR), expanded by Horner's rule.
    Dyadic[] polynomial = new Dyadic[n + 1];
    Arrays.fill(polynomial, Dyadic.ZERO);
    Dyadic factor = Dyadic.ONE;
    for (int k = n; k >= 0; k--) {
      for (int power = n; power >= 0; power--) {
        polynomial[power] =
            polynomial[power]
                .times(Dyadic.of(-k))
                .plus(power == 0 ? differences[k].times(factor) : polynomial[power - 1]);
      }
      factor = factor.times(Dyadic.of(k));
    }
    return hasStableRoots(polynomial);
  }

  /** Each of Routh's steps lowers the degree by one, and the two leading signs must agree. */
  private static boolean hasStableRoots(Dyadic[] polynomial) {
    int unit =
        Arrays.stream(polynomial)
            .filter(c -> c.signum() != 0)
            .mapToInt(Dyadic::exponent)
            .min()
            .orElse(0);
    BigInteger[] p =
        Arrays.stream(polynomial)
            .map(c -> c.signum() == 0 ? BigInteger.ZERO : c.scaledTo(unit))
            .toArray(BigInteger[]::new);
    for (int degree = p.length - 1; degree > 0; degree--) {
      if (p[degree].signum() * p[degree - 1].signum() <= 0) {
        return false;
      }
      BigInteger[] next = new BigInteger[degree];
      BigInteger common = BigInteger.ZERO;
      for (int k = 0; k < degree; k++) {
        next[k] =
            p[k].multiply(p[degree - 1])
                .subtract(
                    (degree - k) % 2 == 0 && k > 0
                        ? p[degree].multiply(p[k - 1])
                        : BigInteger.ZERO);
        common = common.gcd(next[k]);
      }
      for (int k = 0; k < degree; k++) {
        p[k] = next[k].divide(common);
      }
    }
    return true;
  }

  /** Bareiss's elimination, whose divisions are exact. */
  private static Dyadic determinant(ExactMatrix matrix) {
    int n = matrix.order();
    BigInteger[][] work = matrix.toIntegers();
    BigInteger previous = BigInteger.ONE;
    boolean odd = false;
    for (int k = 0; k < n; k++) {
      int column = k;
      int pivot =
          IntStream.range(k, n).filter(i -> work[i][column].signum() != 0).findFirst().orElse(-1);
      if (pivot < 0) {
        return Dyadic.ZERO;
      }
      Collections.swap(Arrays.asList(work), k, pivot);
      odd ^= pivot != k;
      for (int i = k + 1; i < n; i++) {
        for (int j = k + 1; j < n; j++) {
          work[i][j] =
              work[k][k]
                  .multiply(work[i][j])
                  .subtract(work[i][k].multiply(work[k][j]))
                  .divide(previous);
        }
      }
      previous = work[k][k];
    }
    return new Dyadic(odd ? previous.negate() : previous, n * matrix.unit());
  }
}
