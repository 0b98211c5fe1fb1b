package io.ximax.model.frequency;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * A sparse complex matrix whose products are as if formed in twice the precision (Ogita, Rump and
 * Oishi 2005). A model's own coordinates may cancel in a dozen digits.
 */
final class PreciseMatrix {
  /** A real or an imaginary number, as the sum of two doubles. */
  private record Entry(int row, int column, boolean imaginary, double high, double low) {}

  private final int rows;
  private final List<Entry> entries = new ArrayList<>();

  PreciseMatrix(int rows) {
    this.rows = rows;
  }

  /** Adds a product of two doubles to an entry, or j times that. */
  void add(int row, int column, boolean imaginary, double first, double second) {
    double high = first * second;
    if (high != 0) {
      entries.add(new Entry(row, column, imaginary, high, Math.fma(first, second, -high)));
    }
  }

  void add(int row, int column, Complex first, double second) {
    add(row, column, /* imaginary= */ false, first.getReal(), second);
    add(row, column, /* imaginary= */ true, first.getImaginary(), second);
  }

  /** Adds a real matrix, from a row and a column on. */
  void add(int top, int left, Triplets part) {
    for (Triplets.Entry entry : part.entries()) {
      double low =
          entry.unrounded() == null ? 0 : entry.exact().plus(Dyadic.of(-entry.value())).toDouble();
      entries.add(new Entry(top + entry.row(), left + entry.column(), false, entry.value(), low));
    }
  }

  ComplexMatrix rounded(int columns) {
    ComplexMatrix dense = ComplexMatrix.zero(rows, columns);
    entries.forEach(e -> (e.imaginary ? dense.im() : dense.re())[e.row][e.column] += e.high);
    return dense;
  }

  ComplexMatrix times(ComplexMatrix right) {
    ComplexMatrix sum = ComplexMatrix.zero(rows, right.columns());
    ComplexMatrix error = ComplexMatrix.zero(rows, right.columns());
    for (Entry e : entries) {
      double[] re = right.re()[e.column];
      double[] im = right.im()[e.column];
      double sign = e.imaginary ? -1 : 1;
      add(sum.re()[e.row], error.re()[e.row], sign * e.high, sign * e.low, e.imaginary ? im : re);
      add(sum.im()[e.row], error.im()[e.row], e.high, e.low, e.imaginary ? re : im);
    }
    return sum.plus(1, error);
  }

  private static void add(double[] sum, double[] error, double high, double low, double[] row) {
    for (int j = 0; j < row.length; j++) {
      double product = high * row[j];
      double total = sum[j] + product;
      double taken = total - sum[j];
      double lost = (sum[j] - (total - taken)) + (product - taken);
      error[j] += lost + Math.fma(high, row[j], -product) + low * row[j];
      sum[j] = total;
    }
  }
}
