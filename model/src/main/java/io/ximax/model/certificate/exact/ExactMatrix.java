package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
import java.math.BigInteger;
import java.util.Arrays;

/** A dense matrix of exact numbers. It is added to in place only while it is being made. */
public final class ExactMatrix {
  /** The products for each entry of a result from which a {@link LimbProduct} is faster. */
  private static final int WORTH_LIMBS = 12;

  private final int rows;
  private final int columns;
  private final Dyadic[] entries;

  /** Gives an entry. */
  public interface Source {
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

  public static ExactMatrix of(double[][] rows) {
    return of(rows.length, rows[0].length, (i, j) -> Dyadic.of(rows[i][j]));
  }

  /** The number of rows. */
  int order() {
    return rows;
  }

  int columns() {
    return columns;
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
    return factor.equals(Dyadic.ONE) ? this : zero(rows, columns).plus(factor, this);
  }

  ExactMatrix times(ExactMatrix other) {
    ExactMatrix result = zero(rows, other.columns);
    result.addProduct(this, other);
    return result;
  }

  void add(int row, int column, Dyadic value) {
    entries[row * columns + column] = get(row, column).plus(value);
  }

  void addProduct(ExactMatrix left, ExactMatrix right) {
    if (left.columns < WORTH_LIMBS
        || (double) left.nonzeros() * right.nonzeros() / left.columns
            < (double) WORTH_LIMBS * rows * columns) {
      addProductPlainly(left, right);
    } else {
      LimbProduct.add(left.toRows(), right.transposed().toRows(), entries);
    }
  }

  private Dyadic[][] toRows() {
    Dyadic[][] all = new Dyadic[rows][];
    Arrays.setAll(all, i -> Arrays.copyOfRange(entries, i * columns, (i + 1) * columns));
    return all;
  }

  int nonzeros() {
    int count = 0;
    for (Dyadic entry : entries) {
      count += entry.signum() == 0 ? 0 : 1;
    }
    return count;
  }

  void addProductPlainly(ExactMatrix left, ExactMatrix right) {
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < left.columns; k++) {
        Dyadic factor = left.get(i, k);
        for (int j = 0; factor.signum() != 0 && j < columns; j++) {
          add(i, j, factor.times(right.get(k, j)));
        }
      }
    }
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
