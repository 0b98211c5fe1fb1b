package io.ximax.model.certificate.exact;

import io.ximax.model.InputException;
import io.ximax.model.algebra.Dyadic;
import io.ximax.work.Parallel;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * The exact product of dense matrices, at the speed of floating point. Each entry is cut into limbs
 * of 20 bits, so that a sum of up to 8,192 products of limbs is an integer that a double holds (the
 * splitting of Ozaki, Ogita, Oishi and Rump 2012).
 */
final class LimbProduct {
  private static final int BITS = 20;
  private static final int LONGEST = 8192;
  private static final int MASK = (1 << BITS) - 1;

  /** For each vector the power of two of its lowest bit, and its limbs as [limb][vector][entry]. */
  private record Cut(int[] units, double[][][] limbs) {}

  private LimbProduct() {}

  /** Adds the product of each row with each column to a result, which is stored by rows. */
  static void add(Dyadic[][] rows, Dyadic[][] columns, Dyadic[] result) {
    if (rows[0].length > LONGEST) {
      throw new InputException(
          "malformed certificate: a dense matrix has more than " + LONGEST + " rows");
    }
    Cut left = cut(rows, false);
    Cut right = cut(columns, true);
    double work =
        (double) left.limbs().length * right.limbs().length * result.length * rows[0].length;
    Parallel.forEach(rows.length, work, i -> multiplyRow(left, i, right, result));
  }

  private static void multiplyRow(Cut left, int i, Cut right, Dyadic[] result) {
    int n = right.units().length;
    int limbs = left.limbs().length + right.limbs().length;
    double[] partial = new double[n];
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
      Dyadic product = new Dyadic(sum, left.units()[i] + right.units()[j]).normalized();
      result[i * n + j] = result[i * n + j].plus(product);
    }
  }

  /** Takes four rows at a time, since storing the sum is what takes longest. */
  private static void combine(double[] weights, double[][] rows, double[] sum) {
    Arrays.fill(sum, 0);
    int[] used = new int[weights.length + 3];
    int count = 0;
    for (int k = 0; k < weights.length; k++) {
      used[count] = k;
      count += weights[k] == 0 ? 0 : 1;
    }
    for (int k = 0; k < count; k += 4) {
      double a = weights[used[k]];
      double b = k + 1 < count ? weights[used[k + 1]] : 0;
      double c = k + 2 < count ? weights[used[k + 2]] : 0;
      double d = k + 3 < count ? weights[used[k + 3]] : 0;
      double[] first = rows[used[k]];
      double[] second = rows[used[k + 1]];
      double[] third = rows[used[k + 2]];
      double[] fourth = rows[used[k + 3]];
      for (int j = 0; j < sum.length; j++) {
        sum[j] += a * first[j] + b * second[j] + c * third[j] + d * fourth[j];
      }
    }
  }

  private static Cut cut(Dyadic[][] vectors, boolean transposed) {
    int n = vectors.length;
    int[] units = new int[n];
    int bits = 1;
    for (int i = 0; i < n; i++) {
      List<Dyadic> used = Arrays.stream(vectors[i]).filter(entry -> entry.signum() != 0).toList();
      units[i] = Dyadic.unit(used.stream());
      bits =
          Math.max(bits, used.stream().mapToInt(Dyadic::magnitude).max().orElse(0) + 1 - units[i]);
    }
    int length = vectors[0].length;
    double[][][] limbs =
        new double[(bits + BITS - 1) / BITS][transposed ? length : n][transposed ? n : length];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < length; k++) {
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
