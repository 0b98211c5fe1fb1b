package io.ximax.model.certificate.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Shows a matrix to be regular by Gauss's elimination modulo a prime: a determinant that is not 0
 * there is not 0. It fails on a regular matrix only if every prime that it tries divides that.
 */
public final class Regularity {
  private static final long[] PRIMES = {2_147_483_629L, 2_147_483_587L, 2_147_483_579L};

  private Regularity() {}

  public static boolean isShown(ExactMatrix matrix) {
    BigInteger[][] integers = matrix.toIntegers();
    return Arrays.stream(PRIMES).anyMatch(prime -> isRegular(integers, prime));
  }

  private static boolean isRegular(BigInteger[][] integers, long prime) {
    BigInteger modulus = BigInteger.valueOf(prime);
    List<long[]> rows = new ArrayList<>();
    for (BigInteger[] row : integers) {
      rows.add(Arrays.stream(row).mapToLong(entry -> entry.mod(modulus).longValue()).toArray());
    }
    for (int k = 0; k < integers.length; k++) {
      int column = k;
      long[] pivot = rows.stream().filter(row -> row[column] != 0).findFirst().orElse(null);
      if (pivot == null) {
        return false;
      }
      rows.remove(pivot);
      for (long[] row : rows) {
        long factor = row[k];
        for (int j = k; factor != 0 && j < row.length; j++) {
          row[j] = (row[j] * pivot[k] - factor * pivot[j]) % prime;
        }
      }
    }
    return true;
  }
}
