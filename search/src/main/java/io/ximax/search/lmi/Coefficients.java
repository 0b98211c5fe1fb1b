package io.ximax.search.lmi;

import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;

/**
 * The map y ↦ Σ y_k A_k of one constraint, and its adjoint. It works only on the entries that some
 * A_k has, and on the rows that each has, so a long chain costs little more than its links.
 */
final class Coefficients {
  private final int[] variables;

  /** The lower-triangle entries that any coefficient has. */
  private final int[] rows;

  private final int[] columns;

  /** For each coefficient, its entries as positions in that list, and their values. */
  private final int[][] entries;

  private final double[][] values;
  private final int[][] rowsOf;
  private final double[] packed;
  private final double[][] product;

  Coefficients(LmiProblem.Constraint constraint) {
    int n = constraint.order();
    BitSet used = new BitSet();
    for (LmiProblem.Term term : constraint.terms().values()) {
      for (int place : term.places()) {
        used.set(place);
      }
    }
    int[] position = new int[n * n];
    rows = new int[used.cardinality()];
    columns = new int[rows.length];
    for (int e = 0, place = used.nextSetBit(0);
        place >= 0;
        e++, place = used.nextSetBit(place + 1)) {
      position[place] = e;
      rows[e] = place / n;
      columns[e] = place % n;
    }
    variables = new int[constraint.terms().size()];
    entries = new int[variables.length][];
    values = new double[variables.length][];
    rowsOf = new int[variables.length][];
    int k = 0;
    for (var term : constraint.terms().entrySet()) {
      variables[k] = term.getKey();
      values[k] = term.getValue().values();
      entries[k] = term.getValue().places().clone();
      BitSet touched = new BitSet();
      for (int e = 0; e < entries[k].length; e++) {
        touched.set(entries[k][e] / n);
        touched.set(entries[k][e] % n);
        entries[k][e] = position[entries[k][e]];
      }
      rowsOf[k++] = touched.stream().toArray();
    }
    packed = new double[rows.length];
    product = new double[n][n];
  }

  /** Adds Σ y_k A_k to a matrix. */
  void addTo(double[][] matrix, double[] y) {
    Arrays.fill(packed, 0);
    for (int k = 0; k < variables.length; k++) {
      double weight = y[variables[k]];
      for (int e = 0; e < entries[k].length; e++) {
        packed[entries[k][e]] += weight * values[k][e];
      }
    }
    for (int e = 0; e < packed.length; e++) {
      matrix[rows[e]][columns[e]] += packed[e];
      matrix[columns[e]][rows[e]] = matrix[rows[e]][columns[e]];
    }
  }

  /** Adds ⟨A_k, matrix⟩ to each image_k. The matrix need not be symmetric. */
  void addImage(double[][] matrix, double[] image) {
    for (int e = 0; e < packed.length; e++) {
      packed[e] =
          matrix[rows[e]][columns[e]] + (rows[e] == columns[e] ? 0 : matrix[columns[e]][rows[e]]);
    }
    for (int k = 0; k < variables.length; k++) {
      image[variables[k]] += dotPacked(k);
    }
  }

  /** Adds ⟨A_l, X A_k S⁻¹⟩ to each entry (l, k) of the Schur complement. */
  void addSchurComplement(double[][] x, double[][] inverse, DMatrixRMaj schur) {
    for (int k = 0; k < variables.length; k++) {
      pack(k, x, inverse);
      for (int l = k; l < variables.length; l++) {
        int place = variables[l] * schur.numCols + variables[k];
        schur.data[place] += dotPacked(l);
        schur.data[variables[k] * schur.numCols + variables[l]] = schur.data[place];
      }
    }
  }

  private void pack(int k, double[][] x, double[][] inverse) {
    int n = x.length;
    for (int e = 0; e < entries[k].length; e++) {
      int row = rows[entries[k][e]];
      int column = columns[entries[k][e]];
      Squares.addMultiple(product[row], values[k][e], inverse[column], 0, n);
      if (row != column) {
        Squares.addMultiple(product[column], values[k][e], inverse[row], 0, n);
      }
    }
    Arrays.fill(packed, 0);
    for (int row : rowsOf[k]) {
      double[] left = x[row];
      double[] right = product[row];
      for (int e = 0; e < packed.length; e++) {
        packed[e] += left[rows[e]] * right[columns[e]] + left[columns[e]] * right[rows[e]];
      }
      Arrays.fill(right, 0);
    }
    for (int e = 0; e < packed.length; e++) {
      packed[e] *= rows[e] == columns[e] ? 0.5 : 1;
    }
  }

  private double dotPacked(int k) {
    int[] at = entries[k];
    double[] weights = values[k];
    double sum = 0;
    for (int e = 0; e < at.length; e++) {
      sum += weights[e] * packed[at[e]];
    }
    return sum;
  }
}
