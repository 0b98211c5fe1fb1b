package io.ximax.model.linalg;

import io.ximax.sparse.Squares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Independent columns of a matrix, of which the others are combinations to within rounding.
 *
 * @param columns rising
 * @param weights the matrix is those columns times this
 */
public record ColumnBasis(int[] columns, DMatrixRMaj weights) {
  /**
   * An entry that elimination leaves below this share of its terms is 0. No choice of units changes
   * that.
   */
  private static final double CANCELLED = 1e-13;

  /** By the elimination of Gauss and Jordan. */
  public static ColumnBasis of(DMatrixRMaj matrix) {
    List<double[]> open = new ArrayList<>(List.of(Matrices.toRows(matrix)));
    List<double[]> done = new ArrayList<>();
    IntStream.Builder columns = IntStream.builder();
    for (int k = 0; k < matrix.numCols; k++) {
      int column = k;
      double[] pivot =
          open.stream()
              .filter(row -> row[column] != 0)
              .max(
                  Comparator.comparingDouble(
                      row -> Math.abs(row[column]) / Math.sqrt(Squares.dot(row, row))))
              .orElse(null);
      if (pivot != null) {
        open.remove(pivot);
        double size = pivot[k];
        Arrays.setAll(pivot, j -> pivot[j] / size);
        Stream.concat(open.stream(), done.stream())
            .forEach(row -> eliminate(row, row[column], pivot));
        done.add(pivot);
        columns.add(k);
      }
    }
    return new ColumnBasis(
        columns.build().toArray(),
        done.isEmpty()
            ? new DMatrixRMaj(0, matrix.numCols)
            : new DMatrixRMaj(done.toArray(double[][]::new)));
  }

  private static void eliminate(double[] row, double factor, double[] pivot) {
    for (int j = 0; j < row.length; j++) {
      double rest = row[j] - factor * pivot[j];
      row[j] = Math.abs(rest) <= CANCELLED * Math.abs(row[j]) ? 0 : rest;
    }
  }
}
