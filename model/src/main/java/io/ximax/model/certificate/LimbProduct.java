package io.ximax.model.certificate;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * The exact product of dense matrices, at the speed of floating point. Each entry is cut into limbs
 * of 20 bits, so that a sum of up to 8,192 products of limbs is an integer that a double holds.
 */
final class LimbProduct {
  private static final int BITS = 20;
  private static final int MASK = (1 << BITS) - 1;

  /** For each vector the power of two of its lowest bit, and its limbs as [limb][vector][entry]. */
  private record Cut(int[] units, double[][][] limbs) {}

  private LimbProduct() {}

  /** Writes the product of each row with each column. */
  static void multiply(Dyadic[][] rows, Dyadic[][] columns, Dyadic[][] result) {
    int n = rows.length;
    Cut left = cut(rows, false);
    Cut right = cut(columns, true);
    int limbs = left.limbs().length + right.limbs().length;
    double[] partial = new double[n];
    for (int i = 0; i < n; i++) {
      long[][] sums = new long[limbs][n];
      for (int p = 0; p < left.limbs().length; p++) {
        for (int q = 0; q < right.limbs().length; q++) {
          combine(left.limbs()[p][i], right.limbs()[q], partial);
          // With carries taken at once, no number of limbs can overflow a sum.
          for (int j = 0; j < n; j++) {
            sums[p + q][j] += (long) partial[j] & MASK;
            sums[p + q + 1][j] += (long) partial[j] >> BITS;
          }
        }
      }
      for (int j = 0; j < n; j++) {
        BigInteger sum = BigInteger.ZERO;
        for (int limb = limbs - 1; limb >= 0; limb--) {
          sum = sum.shiftLeft(BITS).add(BigInteger.valueOf(sums[limb][j]));
        }
        result[i][j] =
            sum.signum() == 0
                ? Dyadic.ZERO
                : new Dyadic(
                    sum.shiftRight(sum.getLowestSetBit()),
                    left.units()[i] + right.units()[j] + sum.getLowestSetBit());
      }
    }
  }

  private static void combine(double[] weights, double[][] rows, double[] sum) {
    Arrays.fill(sum, 0);
    for (int k = 0; k < weights.length; k++) {
      double weight = weights[k];
      double[] row = rows[k];
      for (int j = 0; weight != 0 && j < sum.length; j++) {
        sum[j] += weight * row[j];
      }
    }
  }

  private static Cut cut(Dyadic[][] vectors, boolean transposed) {
    int n = vectors.length;
    int[] units = new int[n];
    int bits = 1;
    for (int i = 0; i < n; i++) {
      List<Dyadic> used = Arrays.stream(vectors[i]).filter(entry -> entry.signum() != 0).toList();
      units[i] = used.stream().mapToInt(Dyadic::exponent).min().orElse(0);
      bits =
          Math.max(bits, used.stream().mapToInt(Dyadic::magnitude).max().orElse(0) + 1 - units[i]);
    }
    double[][][] limbs = new double[(bits + BITS - 1) / BITS][n][n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        Dyadic entry = vectors[i][k];
        BigInteger rest = entry.signum() == 0 ? BigInteger.ZERO : entry.abs().scaledTo(units[i]);
        for (int limb = 0; rest.signum() != 0; limb++, rest = rest.shiftRight(BITS)) {
          limbs[limb][transposed ? k : i][transposed ? i : k] =
              entry.signum() * (rest.intValue() & MASK);
        }
      }
    }
    return new Cut(units, limbs);
  }
}
