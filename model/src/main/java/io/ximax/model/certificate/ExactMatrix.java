package io.ximax.model.certificate;

import io.ximax.model.Dyadic;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/** A matrix of exact numbers. Immutable. */
final class ExactMatrix {
  /** The products for each entry of a result from which a {@link LimbProduct} is faster. */
  private static final int WORTH_LIMBS = 12;

  private final int rows;
  private final int columns;
  private final Dyadic[] entries;

  /** Gives an entry. */
  interface Source {
    Dyadic at(int row, int column);
  }

  private ExactMatrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    entries = new Dyadic[rows * columns];
  }

  static ExactMatrix of(int rows, int columns, Source source) {
    ExactMatrix result = new ExactMatrix(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.entries[i * columns + j] = source.at(i, j);
      }
    }
    return result;
  }

  static ExactMatrix zero(int rows, int columns) {
    ExactMatrix result = new ExactMatrix(rows, columns);
    Arrays.fill(result.entries, Dyadic.ZERO);
    return result;
  }

  static ExactMatrix of(double[][] rows) {
    return of(rows.length, rows[0].length, (i, j) -> Dyadic.of(rows[i][j]));
  }

  static ExactMatrix blockDiagonal(List<ExactMatrix> blocks) {
    int n = blocks.stream().mapToInt(ExactMatrix::order).sum();
    ExactMatrix result = zero(n, n);
    int offset = 0;
    for (ExactMatrix block : blocks) {
      for (int i = 0; i < block.rows; i++) {
        System.arraycopy(
            block.entries, i * block.rows, result.entries, (offset + i) * n + offset, block.rows);
      }
      offset += block.rows;
    }
    return result;
  }

  /** The number of rows. */
  int order() {
    return rows;
  }

  ExactMatrix zeroLike() {
    return zero(rows, columns);
  }

  Dyadic get(int row, int column) {
    return entries[row * columns + column];
  }

  /** Returns this + factor · other. */
  ExactMatrix plus(Dyadic factor, ExactMatrix other) {
    ExactMatrix result = new ExactMatrix(rows, columns);
    for (int k = 0; k < entries.length; k++) {
      result.entries[k] = entries[k].plus(factor.times(other.entries[k]));
    }
    return result;
  }

  ExactMatrix times(Dyadic factor) {
    ExactMatrix result = new ExactMatrix(rows, columns);
    for (int k = 0; k < entries.length; k++) {
      result.entries[k] = factor.times(entries[k]);
    }
    return result;
  }

  ExactMatrix times(ExactMatrix other) {
    if (columns < WORTH_LIMBS
        || (double) nonzeros() * other.nonzeros() / columns
            < (double) WORTH_LIMBS * rows * other.columns) {
      return timesPlainly(other);
    }
    ExactMatrix result = new ExactMatrix(rows, other.columns);
    LimbProduct.multiply(toRows(), other.transposed().toRows(), result.entries);
    return result;
  }

  private Dyadic[][] toRows() {
    Dyadic[][] all = new Dyadic[rows][];
    Arrays.setAll(all, i -> Arrays.copyOfRange(entries, i * columns, (i + 1) * columns));
    return all;
  }

  private int nonzeros() {
    int count = 0;
    for (Dyadic entry : entries) {
      count += entry.signum() == 0 ? 0 : 1;
    }
    return count;
  }

  ExactMatrix timesPlainly(ExactMatrix other) {
    int width = other.columns;
    ExactMatrix result = zero(rows, width);
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < columns; k++) {
        Dyadic factor = get(i, k);
        for (int j = 0; factor.signum() != 0 && j < width; j++) {
          result.entries[i * width + j] = result.get(i, j).plus(factor.times(other.get(k, j)));
        }
      }
    }
    return result;
  }

  ExactMatrix transposed() {
    return entries.length == 1 ? this : of(columns, rows, (i, j) -> get(j, i));
  }

  /** The entries in their common {@link Dyadic#unit}. */
  BigInteger[][] toIntegers() {
    int unit = Dyadic.unit(Arrays.stream(entries));
    BigInteger[][] integers = new BigInteger[rows][columns];
    for (int k = 0; k < entries.length; k++) {
      integers[k / columns][k % columns] = entries[k].scaledTo(unit);
    }
    return integers;
  }

  /** The power of two by which a row and its column bring the diagonal near 1. */
  int equilibration(int row) {
    return -(get(row, row).magnitude() >> 1);
  }

  /** The matrix that this congruence gives. */
  ExactMatrix equilibrated() {
    return of(rows, rows, (i, j) -> get(i, j).shifted(equilibration(i) + equilibration(j)));
  }
}
