package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The nonzero entries of a matrix from a file. It is filled once, by the file's reader. */
public final class SparseMatrix {
  /** Receives entries, with rows and columns counted from 0. */
  public interface Visitor {
    void visit(int row, int column, double value);
  }

  private final int rows;
  private final int columns;
  private final Place place;
  private int[] rowOf = new int[16];
  private int[] columnOf = new int[16];
  private double[] values = new double[16];
  private int count;

  SparseMatrix(long rows, long columns, Place place) {
    if (rows > Limits.STATES || columns > Limits.STATES) {
      throw place.error(
          "the matrix is "
              + rows
              + " x "
              + columns
              + ", above the limit of "
              + Limits.STATES
              + " states");
    }
    if (rows < 1 || columns < 1) {
      throw place.error("the matrix is empty");
    }
    this.rows = (int) rows;
    this.columns = (int) columns;
    this.place = place;
  }

  void add(int row, int column, double value) {
    Damage.unless(
        row >= 0 && row < rows && column >= 0 && column < columns,
        "an entry lies outside its matrix");
    if (!Double.isFinite(value)) {
      throw place.error(
          "row "
              + (row + 1)
              + ", column "
              + (column + 1)
              + " is "
              + value
              + ", which is not a finite number");
    }
    if (value == 0) {
      return;
    }
    if (count == Limits.FILE_ENTRIES) {
      throw place.error(
          "the matrix has more nonzero entries than the limit of " + Limits.FILE_ENTRIES);
    }
    if (count == values.length) {
      rowOf = Arrays.copyOf(rowOf, 2 * count);
      columnOf = Arrays.copyOf(columnOf, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    rowOf[count] = row;
    columnOf[count] = column;
    values[count++] = value;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public void forEach(Visitor visitor) {
    for (int k = 0; k < count; k++) {
      visitor.visit(rowOf[k], columnOf[k], values[k]);
    }
  }

  /** The matrix in which each row and each column has moved to the place given for it. */
  public SparseMatrix moved(IntUnaryOperator rowTo, IntUnaryOperator columnTo) {
    SparseMatrix result = new SparseMatrix(rows, columns, place);
    forEach(
        (row, column, value) ->
            result.add(rowTo.applyAsInt(row), columnTo.applyAsInt(column), value));
    return result;
  }

  SparseMatrix transposed() {
    SparseMatrix result = new SparseMatrix(columns, rows, place);
    forEach((row, column, value) -> result.add(column, row, value));
    return result;
  }

  /** Applies a function that leaves 0 alone to each entry. */
  SparseMatrix mapped(DoubleUnaryOperator function) {
    SparseMatrix result = new SparseMatrix(rows, columns, place);
    forEach((row, column, value) -> result.add(row, column, function.applyAsDouble(value)));
    return result;
  }

  /** Copies a block, whose first entry goes to the given row and column. */
  void insert(SparseMatrix block, int top, int left) {
    block.forEach((row, column, value) -> add(top + row, left + column, value));
  }

  boolean sameAs(SparseMatrix other) {
    return count == other.count && toMatrixMarket().equals(other.toMatrixMarket());
  }

  boolean isIdentity() {
    return rows == columns
        && count == rows
        && IntStream.range(0, count).allMatch(k -> rowOf[k] == columnOf[k] && values[k] == 1)
        && Arrays.stream(rowOf, 0, count).distinct().count() == count;
  }

  int nonzeros() {
    return count;
  }

  public DMatrixRMaj toDense() {
    DMatrixRMaj dense = new DMatrixRMaj(rows, columns);
    forEach(dense::add);
    return dense;
  }

  /**
   * Matrix Market text in row order, so that equal matrices give equal text whatever their file.
   */
  public String toMatrixMarket() {
    StringBuilder text = new StringBuilder("%%MatrixMarket matrix coordinate real general\n");
    text.append(rows).append(' ').append(columns).append(' ').append(count).append('\n');
    IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingLong(k -> (long) rowOf[k] * columns + columnOf[k]))
        .forEachOrdered(
            k ->
                text.append(rowOf[k] + 1)
                    .append(' ')
                    .append(columnOf[k] + 1)
                    .append(' ')
                    .append(Numbers.exact(values[k]))
                    .append('\n'));
    return text.toString();
  }
}
