package io.ximax.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A tall matrix that is 0 outside some rows. The arrays never change.
 *
 * @param rows those rows, each once and in any order
 * @param values a row for each of them
 */
public record SparseRows(int[] rows, DMatrixRMaj values) {
  /** A matrix that begins at a row. */
  public static SparseRows from(int first, DMatrixRMaj values) {
    int[] rows = new int[values.numRows];
    Arrays.setAll(rows, k -> first + k);
    return new SparseRows(rows, values);
  }

  /** The sum of one or more matrices of one width that have no row in common. */
  public static SparseRows joined(List<SparseRows> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int height = 0;
    for (SparseRows part : parts) {
      height += part.rows.length;
    }
    SparseRows sum = new SparseRows(new int[height], new DMatrixRMaj(height, parts.get(0).width()));
    int next = 0;
    for (SparseRows part : parts) {
      System.arraycopy(part.rows, 0, sum.rows, next, part.rows.length);
      System.arraycopy(
          part.values.data, 0, sum.values.data, next * sum.width(), part.values.getNumElements());
      next += part.rows.length;
    }
    return sum;
  }

  public int width() {
    return values.numCols;
  }

  public SparseRows scaled(double factor) {
    DMatrixRMaj scaled = values.copy();
    CommonOps_DDRM.scale(factor, scaled);
    return new SparseRows(rows, scaled);
  }

  /** The product with a matrix on the right. One of order 1 stands for that multiple of I. */
  public SparseRows times(DMatrixRMaj right) {
    return right.getNumElements() == 1
        ? scaled(right.get(0))
        : new SparseRows(rows, CommonOps_DDRM.mult(values, right, null));
  }

  /** The same values in other rows. */
  public SparseRows moved(IntUnaryOperator place) {
    int[] moved = new int[rows.length];
    Arrays.setAll(moved, k -> place.applyAsInt(rows[k]));
    return new SparseRows(moved, values);
  }

  /** The matrices that it is the sum of, each with the rows that have one key. */
  public SortedMap<Integer, SparseRows> split(IntUnaryOperator keyOfRow) {
    long[] keyed = new long[rows.length];
    Arrays.setAll(keyed, k -> ((long) keyOfRow.applyAsInt(rows[k]) << Integer.SIZE) + k);
    Arrays.sort(keyed);
    SortedMap<Integer, SparseRows> parts = new TreeMap<>();
    for (int first = 0, end = 0; first < keyed.length; first = end) {
      while (end < keyed.length && keyed[end] >> Integer.SIZE == keyed[first] >> Integer.SIZE) {
        end++;
      }
      SparseRows part = new SparseRows(new int[end - first], new DMatrixRMaj(end - first, width()));
      for (int k = 0; k < end - first; k++) {
        int place = (int) keyed[first + k];
        part.rows[k] = rows[place];
        System.arraycopy(values.data, place * width(), part.values.data, k * width(), width());
      }
      parts.put((int) (keyed[first] >> Integer.SIZE), part);
    }
    return parts;
  }

  /** The dense matrix of some height in which each row has been given a place. */
  public DMatrixRMaj toDense(int height, IntUnaryOperator place) {
    DMatrixRMaj dense = new DMatrixRMaj(height, width());
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(
          values.data, k * width(), dense.data, place.applyAsInt(rows[k]) * width(), width());
    }
    return dense;
  }

  /** Its transpose times a vector of its whole height. */
  public DMatrixRMaj transposeTimes(double[] vector) {
    DMatrixRMaj product = new DMatrixRMaj(width(), 1);
    for (int k = 0; k < values.getNumElements(); k++) {
      product.data[k % width()] += values.data[k] * vector[rows[k / width()]];
    }
    return product;
  }
}
