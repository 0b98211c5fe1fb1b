package io.ximax.model.linalg;

import io.ximax.sparse.Squares;

/** Square matrices as arrays of rows, a layout whose inner loops the JIT compiler vectorizes. */
final class Rows {
  private Rows() {}

  static double[][] times(double[][] a, double[][] b) {
    int n = a.length;
    double[][] product = new double[n][n];
    for (int i = 0; i < n; i++) {
      QrIteration.checkIfLarge(n);
      for (int k = 0; k < n; k++) {
        addMultiple(product[i], a[i][k], b[k], 0);
      }
    }
    return product;
  }

  /** Adds factor · source to target, from the given index on. */
  static void addMultiple(double[] target, double factor, double[] source, int from) {
    Squares.addMultiple(target, factor, source, from, target.length);
  }

  static double largestMagnitude(double[][] a) {
    double largest = 0;
    for (double[] row : a) {
      for (double value : row) {
        largest = Math.max(largest, Math.abs(value));
      }
    }
    return largest;
  }
}
