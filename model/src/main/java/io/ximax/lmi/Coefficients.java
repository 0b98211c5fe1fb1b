package io.ximax.lmi;

import io.ximax.sparse.Squares;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The map y ↦ Σ y_k A_k of one constraint, and its adjoint. It works only on the entries that some
 * A_k has, and on the rows that each has. Terms in large matrices of unknowns are {@link Products}.
 */
final class Coefficients {
  /** The problem's numbers of its variables, with those of the products last. */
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
  private final @Nullable Products products;
  private final @Nullable DenseTerms dense;

  Coefficients(int n, Map<Integer, Term> terms, List<Products.Product> matrixTerms) {
    int[] position = new int[n * n];
    int used = 0;
    for (Term term : terms.values()) {
      for (int place : term.places()) {
        used += 1 - position[place];
        position[place] = 1;
      }
    }
    rows = new int[used];
    columns = new int[used];
    for (int e = 0, place = 0; e < used; place++) {
      if (position[place] == 1) {
        rows[e] = place / n;
        columns[e] = place % n;
        position[place] = e++;
      }
    }
    products = matrixTerms.isEmpty() ? null : new Products(matrixTerms, terms.size());
    variables = new int[terms.size() + (products == null ? 0 : products.count())];
    entries = new int[terms.size()][];
    values = new double[terms.size()][];
    rowsOf = new int[terms.size()][];
    int k = 0;
    for (var term : terms.entrySet()) {
      variables[k] = term.getKey();
      values[k] = term.getValue().values();
      entries[k] = term.getValue().places().clone();
      for (int e = 0; e < entries[k].length; e++) {
        entries[k][e] = position[entries[k][e]];
      }
      rowsOf[k] = touchedRows(entries[k], n);
      k++;
    }
    if (products != null) {
      products.number(variables);
    }
    dense =
        products == null && DenseTerms.suits(n, terms.values())
            ? new DenseTerms(n, terms.values())
            : null;
    packed = new double[used];
    product = new double[n][n];
  }

  private int[] touchedRows(int[] own, int n) {
    int[] touched = new int[n];
    for (int e : own) {
      touched[rows[e]] = 1;
      touched[columns[e]] = 1;
    }
    int count = 0;
    for (int row = 0; row < n; row++) {
      if (touched[row] == 1) {
        touched[count++] = row;
      }
    }
    return Arrays.copyOf(touched, count);
  }

  int[] variables() {
    return variables;
  }

  /** In an upper triangle stored by rows, entry (k, l) lies at this plus l. */
  static int rowStart(int k, int size) {
    return (int) (k * (2L * size - k - 1) / 2);
  }

  /** About the multiply-adds of its share of a Schur complement. */
  double work() {
    return 20.0 * variables.length * variables.length;
  }

  /** Adds the squared norm of each coefficient to its variable's sum. */
  void addSquares(double[] squares) {
    for (int k = 0; k < values.length; k++) {
      squares[variables[k]] += Squares.dot(values[k], values[k]);
    }
    if (products != null) {
      products.addSquares(squares);
    }
  }

  /** Adds Σ y_k A_k to a matrix. */
  void addTo(double[][] matrix, double[] y) {
    Arrays.fill(packed, 0);
    for (int k = 0; k < entries.length; k++) {
      double weight = y[variables[k]];
      for (int e = 0; e < entries[k].length; e++) {
        packed[entries[k][e]] += weight * values[k][e];
      }
    }
    for (int e = 0; e < packed.length; e++) {
      matrix[rows[e]][columns[e]] += packed[e];
      matrix[columns[e]][rows[e]] = matrix[rows[e]][columns[e]];
    }
    if (products != null) {
      products.addTo(matrix, y);
    }
  }

  /** Writes ⟨A_k, matrix⟩ for each of its variables in turn. The matrix need not be symmetric. */
  void image(double[][] matrix, double[] image, int start) {
    for (int e = 0; e < packed.length; e++) {
      packed[e] =
          matrix[rows[e]][columns[e]] + (rows[e] == columns[e] ? 0 : matrix[columns[e]][rows[e]]);
    }
    for (int k = 0; k < entries.length; k++) {
      image[start + k] = dotPacked(k);
    }
    if (products != null) {
      Arrays.fill(image, start + entries.length, start + variables.length, 0);
      products.addImage(matrix, image, start);
    }
  }

  /** Writes the upper triangle of ⟨A_l, X A_k S⁻¹⟩ over its variables, by rows. */
  void schurComplement(double[][] x, double[][] inverse, double[] schur, int start) {
    if (dense != null) {
      dense.schurComplement(x, inverse, schur, start);
      return;
    }
    int size = variables.length;
    if (products != null) {
      Arrays.fill(schur, start, start + rowStart(size, size) + size, 0);
      products.addSchurComplement(x, inverse, schur, start, size);
    }
    for (int k = 0; k < entries.length; k++) {
      int row = start + rowStart(k, size);
      multiply(k, inverse);
      if (products != null) {
        products.addImage(wholeProduct(k, x), schur, row);
      }
      pack(k, x);
      for (int l = k; l < entries.length; l++) {
        schur[row + l] = dotPacked(l);
      }
      if (size > 200) {
        Work.check();
      }
    }
  }

  /** Forms the rows of A_k S⁻¹ that are not 0. */
  private void multiply(int k, double[][] inverse) {
    int n = inverse.length;
    for (int e = 0; e < entries[k].length; e++) {
      int row = rows[entries[k][e]];
      int column = columns[entries[k][e]];
      Squares.addMultiple(product[row], values[k][e], inverse[column], 0, n);
      if (row != column) {
        Squares.addMultiple(product[column], values[k][e], inverse[row], 0, n);
      }
    }
  }

  private double[][] wholeProduct(int k, double[][] x) {
    double[][] weights = new double[x.length][x.length];
    for (int i = 0; i < x.length; i++) {
      for (int row : rowsOf[k]) {
        weights[i][row] = -x[i][row];
      }
    }
    double[][] whole = new double[x.length][x.length];
    Squares.subtractProduct(weights, product, whole);
    return whole;
  }

  /** Forms the entries of X times those rows that any coefficient has, and clears the rows. */
  private void pack(int k, double[][] x) {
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
