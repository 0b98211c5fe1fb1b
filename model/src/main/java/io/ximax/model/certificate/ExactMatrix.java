package io.ximax.model.certificate;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A square matrix of exact numbers. Immutable. */
final class ExactMatrix {
  /** The products for each entry of a result from which a {@link LimbProduct} is faster. */
  private static final int WORTH_LIMBS = 12;

  private final Dyadic[][] entries;

  private ExactMatrix(int n) {
    entries = new Dyadic[n][n];
    for (Dyadic[] row : entries) {
      Arrays.fill(row, Dyadic.ZERO);
    }
  }

  static ExactMatrix zero(int n) {
    return new ExactMatrix(n);
  }

  static ExactMatrix of(double[][] rows) {
    return blockDiagonal(Collections.singletonList(rows));
  }

  /** The part in the rows and columns of some states. */
  static ExactMatrix of(double[][] rows, int[] states) {
    ExactMatrix result = new ExactMatrix(states.length);
    for (int i = 0; i < states.length; i++) {
      for (int j = 0; j < states.length; j++) {
        result.entries[i][j] = Dyadic.of(rows[states[i]][states[j]]);
      }
    }
    return result;
  }

  static ExactMatrix blockDiagonal(List<double[][]> blocks) {
    ExactMatrix result = new ExactMatrix(blocks.stream().mapToInt(block -> block.length).sum());
    int offset = 0;
    for (double[][] block : blocks) {
      for (int i = 0; i < block.length; i++) {
        for (int j = 0; j < block.length; j++) {
          result.entries[offset + i][offset + j] = Dyadic.of(block[i][j]);
        }
      }
      offset += block.length;
    }
    return result;
  }

  int order() {
    return entries.length;
  }

  Dyadic get(int row, int column) {
    return entries[row][column];
  }

  /** Returns this + factor · other. */
  ExactMatrix plus(Dyadic factor, ExactMatrix other) {
    ExactMatrix result = new ExactMatrix(order());
    for (int i = 0; i < order(); i++) {
      System.arraycopy(entries[i], 0, result.entries[i], 0, order());
      addMultiple(result.entries[i], factor, other.entries[i]);
    }
    return result;
  }

  ExactMatrix times(ExactMatrix other) {
    double products = (double) nonzeros() * other.nonzeros() / order();
    if (products < (double) WORTH_LIMBS * order() * order()) {
      return timesPlainly(other);
    }
    ExactMatrix result = new ExactMatrix(order());
    LimbProduct.multiply(entries, other.transposed().entries, result.entries);
    return result;
  }

  private long nonzeros() {
    return Arrays.stream(entries)
        .flatMap(Arrays::stream)
        .filter(entry -> entry.signum() != 0)
        .count();
  }

  ExactMatrix timesPlainly(ExactMatrix other) {
    ExactMatrix result = new ExactMatrix(order());
    for (int i = 0; i < order(); i++) {
      for (int k = 0; k < order(); k++) {
        addMultiple(result.entries[i], entries[i][k], other.entries[k]);
      }
    }
    return result;
  }

  private static void addMultiple(Dyadic[] target, Dyadic factor, Dyadic[] source) {
    for (int j = 0; factor.signum() != 0 && j < target.length; j++) {
      if (source[j].signum() != 0) {
        target[j] = target[j].plus(factor.times(source[j]));
      }
    }
  }

  ExactMatrix transposed() {
    ExactMatrix result = new ExactMatrix(order());
    for (int i = 0; i < order(); i++) {
      for (int j = 0; j < order(); j++) {
        result.entries[j][i] = entries[i][j];
      }
    }
    return result;
  }

  /** The greatest power of two of which every entry is a whole multiple. */
  int unit() {
    return Arrays.stream(entries)
        .flatMap(Arrays::stream)
        .filter(entry -> entry.signum() != 0)
        .mapToInt(Dyadic::exponent)
        .min()
        .orElse(0);
  }

  /** The entries in that unit. */
  BigInteger[][] toIntegers() {
    int unit = unit();
    return Arrays.stream(entries)
        .map(
            row ->
                Arrays.stream(row)
                    .map(entry -> entry.signum() == 0 ? BigInteger.ZERO : entry.scaledTo(unit))
                    .toArray(BigInteger[]::new))
        .toArray(BigInteger[][]::new);
  }

  /** The congruent matrix whose diagonal is near 1, by powers of two. */
  ExactMatrix equilibrated() {
    ExactMatrix result = new ExactMatrix(order());
    for (int i = 0; i < order(); i++) {
      for (int j = 0; j < order(); j++) {
        result.entries[i][j] =
            entries[i][j].shifted(
                -(entries[i][i].magnitude() >> 1) - (entries[j][j].magnitude() >> 1));
      }
    }
    return result;
  }
}
