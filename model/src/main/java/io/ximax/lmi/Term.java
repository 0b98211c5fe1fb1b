package io.ximax.lmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The nonzero entries of a matrix's lower triangle, each at row · order + column, rising. */
record Term(int[] places, double[] values) {
  static Term of(DMatrixRMaj matrix) {
    return of(IntStream.range(0, matrix.numRows).toArray(), matrix.numRows, matrix::unsafe_get);
  }

  /** L B Rᵀ + R B Lᵀ for each B of a symmetric basis. */
  static List<Term> of(DMatrixRMaj left, List<DMatrixRMaj> basis, DMatrixRMaj right) {
    int width = left.numCols;
    int[] rows = new int[left.numRows];
    int used = 0;
    for (int i = 0; i < rows.length; i++) {
      boolean zero = true;
      for (int k = i * width; k < (i + 1) * width; k++) {
        zero &= left.data[k] == 0 && right.data[k] == 0;
      }
      rows[used] = i;
      used += zero ? 0 : 1;
    }
    rows = Arrays.copyOf(rows, used);
    DMatrixRMaj product = left.createLike();
    Entries entries =
        (i, j) -> {
          double sum = 0;
          for (int k = 0; k < width; k++) {
            sum +=
                product.data[i * width + k] * right.data[j * width + k]
                    + product.data[j * width + k] * right.data[i * width + k];
          }
          return sum;
        };
    List<Term> terms = new ArrayList<>();
    for (DMatrixRMaj element : basis) {
      CommonOps_DDRM.mult(left, element, product);
      terms.add(of(rows, left.numRows, entries));
    }
    return terms;
  }

  private interface Entries {
    double at(int row, int column);
  }

  private static Term of(int[] rows, int order, Entries entries) {
    int[] places = new int[rows.length * (rows.length + 1) / 2];
    double[] values = new double[places.length];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j <= i; j++) {
        double value = entries.at(rows[i], rows[j]);
        if (value != 0) {
          places[count] = rows[i] * order + rows[j];
          values[count++] = value;
        }
      }
    }
    return new Term(Arrays.copyOf(places, count), Arrays.copyOf(values, count));
  }

  Term times(double factor) {
    double[] scaled = new double[values.length];
    Arrays.setAll(scaled, k -> factor * values[k]);
    return new Term(places, scaled);
  }

  Term plus(Term other) {
    int[] merged = new int[places.length + other.places.length];
    double[] sums = new double[merged.length];
    int count = 0;
    for (int i = 0, j = 0; i < places.length || j < other.places.length; count++) {
      int own = i < places.length ? places[i] : Integer.MAX_VALUE;
      int theirs = j < other.places.length ? other.places[j] : Integer.MAX_VALUE;
      merged[count] = Math.min(own, theirs);
      sums[count] = (own <= theirs ? values[i++] : 0) + (theirs <= own ? other.values[j++] : 0);
    }
    return new Term(Arrays.copyOf(merged, count), Arrays.copyOf(sums, count));
  }
}
