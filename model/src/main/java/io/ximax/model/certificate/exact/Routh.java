package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Decides exactly whether a small pencil is stable, by the test of Routh (1877) on its
 * characteristic polynomial. Unlike a witness, that settles a mode on the axis and a singular E.
 */
public final class Routh {
  /** The work grows with the sixth power of the order. */
  public static final int MOST_STATES = 20;

  private Routh() {}

  /** Whether det(L − sR) has the full degree, and all its roots in the open left half-plane. */
  public static boolean isStable(ExactMatrix left, ExactMatrix right) {
    // The first and last coefficients differ in sign once a real mode crosses, or E turns singular.
    return determinant(left).signum() * determinant(right.times(Dyadic.MINUS_ONE)).signum() > 0
        && hasStableRoots(polynomial(left, right));
  }

  /** A positive multiple of that determinant, lowest power first. */
  public static BigInteger[] polynomial(ExactMatrix left, ExactMatrix right) {
    int n = left.order();
    Dyadic[] differences = new Dyadic[n + 1];
    IntFunction<Dyadic> at = s -> determinant(left.plus(Dyadic.of(-s), right));
    for (int s = 0; s <= n; s++) {
      differences[s] = at.apply(s);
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
    int unit = Dyadic.unit(Arrays.stream(polynomial));
    return Arrays.stream(polynomial)
        .map(c -> c.signum() == 0 ? BigInteger.ZERO : c.scaledTo(unit))
        .toArray(BigInteger[]::new);
  }

  /**
   * Routh's table without fractions, whose first column holds the Hurwitz determinants. With a
   * positive leading coefficient they must all be positive. Each division is exact.
   */
  public static boolean hasStableRoots(BigInteger[] p) {
    int n = p.length - 1;
    if (p[n].signum() == 0) {
      return false;
    }
    IntFunction<BigInteger> coefficient =
        k -> k < 0 ? BigInteger.ZERO : p[n].signum() < 0 ? p[k].negate() : p[k];
    BigInteger[] above = new BigInteger[n / 2 + 2];
    BigInteger[] row = new BigInteger[above.length];
    for (int k = 0; k < row.length; k++) {
      above[k] = coefficient.apply(n - 2 * k);
      row[k] = coefficient.apply(n - 1 - 2 * k);
    }
    BigInteger divisor = BigInteger.ONE;
    for (int step = 1; step <= n; step++) {
      if (row[0].signum() <= 0) {
        return false;
      }
      BigInteger[] next = new BigInteger[row.length];
      Arrays.fill(next, BigInteger.ZERO);
      for (int k = 0; 2 * k < n - step; k++) {
        next[k] =
            row[0].multiply(above[k + 1]).subtract(above[0].multiply(row[k + 1])).divide(divisor);
      }
      divisor = step == 1 ? BigInteger.ONE : above[0];
      above = row;
      row = next;
    }
    return true;
  }

  private static Dyadic determinant(ExactMatrix matrix) {
    int n = matrix.order();
    // Each row and column gives up its common power of two, which shortens the integers.
    int[] rowUnits = units(n, matrix::get);
    int[] columnUnits = units(n, (j, i) -> matrix.get(i, j).shifted(-rowUnits[i]));
    BigInteger[][] work =
        ExactMatrix.of(n, n, (i, j) -> matrix.get(i, j).shifted(-rowUnits[i] - columnUnits[j]))
            .toIntegers();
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
      Definiteness.eliminate(work, k, /* symmetric= */ false);
    }
    return new Dyadic(
        odd ? work[n - 1][n - 1].negate() : work[n - 1][n - 1],
        IntStream.of(rowUnits).sum() + IntStream.of(columnUnits).sum());
  }

  private static int[] units(int n, ExactMatrix.Source rows) {
    int[] units = new int[n];
    Arrays.setAll(units, i -> Dyadic.unit(IntStream.range(0, n).mapToObj(j -> rows.at(i, j))));
    return units;
  }
}
