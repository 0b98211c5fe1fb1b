package io.ximax.lmi;

import io.ximax.sparse.Squares;
import io.ximax.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.ops.DConvertArrays;

/**
 * The terms L Y Rᵀ + R Y Lᵀ of one constraint, for large matrices Y of unknowns.
 *
 * <p>An entry of Y has the coefficient l_a r_bᵀ + l_b r_aᵀ plus its transpose, with l and r the
 * columns of L and R, and half that on the diagonal. So once those columns have been multiplied by
 * X and by S⁻¹, an entry of the Schur complement takes 16 products, whatever the constraint's
 * order.
 */
final class Products {
  /** One term, as the problem states it. */
  record Product(MatrixVariable variable, DMatrixRMaj left, DMatrixRMaj right) {}

  /**
   * One matrix of unknowns.
   *
   * @param offset the place of its first entry among the constraint's variables
   * @param terms where each term's columns of L begin among all columns. Those of R follow them
   */
  private record Unknowns(MatrixVariable variable, int offset, int[] terms) {}

  private final List<Unknowns> matrices = new ArrayList<>();

  /** All the columns, each as a row. */
  private final double[][] columns;

  private final int count;

  /** Takes the place among the constraint's variables at which these begin. */
  Products(List<Product> products, int offset) {
    Map<MatrixVariable, List<Product>> byVariable = new LinkedHashMap<>();
    products.forEach(
        product ->
            byVariable.computeIfAbsent(product.variable, key -> new ArrayList<>()).add(product));
    List<double[]> all = new ArrayList<>();
    int next = offset;
    for (var entry : byVariable.entrySet()) {
      int[] terms = new int[entry.getValue().size()];
      for (int t = 0; t < terms.length; t++) {
        terms[t] = all.size();
        Product product = entry.getValue().get(t);
        Collections.addAll(all, Squares.transposed(DConvertArrays.convert(product.left)));
        Collections.addAll(all, Squares.transposed(DConvertArrays.convert(product.right)));
      }
      matrices.add(new Unknowns(entry.getKey(), next, terms));
      next += entry.getKey().count();
    }
    columns = all.toArray(double[][]::new);
    count = next - offset;
  }

  int count() {
    return count;
  }

  /** Writes the problem's number of each of these variables at its place. */
  void number(int[] variables) {
    for (Unknowns matrix : matrices) {
      for (int k = 0; k < matrix.variable.count(); k++) {
        variables[matrix.offset + k] = matrix.variable.first() + k;
      }
    }
  }

  /** Adds about the squared norm of each coefficient. */
  void addSquares(double[] squares) {
    double[] own = Arrays.stream(columns).mapToDouble(c -> Squares.dot(c, c)).toArray();
    for (Unknowns matrix : matrices) {
      int p = matrix.variable.order();
      for (int l : matrix.terms) {
        for (int a = 0, k = matrix.variable.first(); a < p; a++) {
          for (int b = 0; b <= a; b++) {
            squares[k++] += own[l + a] * own[l + p + b] + own[l + b] * own[l + p + a];
          }
        }
      }
    }
  }

  private double[][] side(int first, int width) {
    return Arrays.copyOfRange(columns, first, first + width);
  }

  /** Adds the terms at some values of the problem's variables to a symmetric matrix. */
  void addTo(double[][] matrix, double[] y) {
    int n = matrix.length;
    double[][] half = new double[n][n];
    for (Unknowns unknowns : matrices) {
      int p = unknowns.variable.order();
      double[][] value = DConvertArrays.convert(unknowns.variable.valueIn(y));
      for (int l : unknowns.terms) {
        double[][] negated = new double[p][n];
        Squares.subtractProduct(value, side(l, p), negated);
        Squares.subtractProduct(Squares.transposed(side(l + p, p)), negated, half);
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        matrix[i][j] += half[i][j] + half[j][i];
      }
    }
  }

  /** Adds ⟨A_k, matrix⟩ at each variable's place, counted from a start. */
  void addImage(double[][] matrix, double[] image, int start) {
    double[][] both = Squares.transposed(matrix);
    Squares.sum(both, 1, matrix, both);
    for (Unknowns unknowns : matrices) {
      int p = unknowns.variable.order();
      for (int l : unknowns.terms) {
        double[][] right = new double[p][matrix.length];
        Squares.subtractProduct(side(l + p, p), both, right);
        double[][] inner = new double[p][p];
        Squares.subtractProduct(side(l, p), Squares.transposed(right), inner);
        for (int a = 0, k = start + unknowns.offset; a < p; a++) {
          for (int b = 0; b <= a; b++) {
            image[k++] += inner[a][b] + (a == b ? 0 : inner[b][a]);
          }
        }
      }
    }
  }

  /** Adds ⟨A_l, X A_k S⁻¹⟩ to a triangle that {@link Coefficients#rowStart} lays out. */
  void addSchurComplement(double[][] x, double[][] inverse, double[] schur, int start, int size) {
    double[][] ofX = between(x);
    double[][] ofInverse = between(inverse);
    int offset = matrices.get(0).offset;
    Parallel.forEach(
        count,
        30.0 * count * count,
        row -> {
          int m = matrices.size() - 1;
          while (matrices.get(m).offset > offset + row) {
            m--;
          }
          int base = start + Coefficients.rowStart(offset + row, size);
          addRow(m, offset + row - matrices.get(m).offset, ofX, ofInverse, schur, base);
        });
  }

  /** uᵀ M v for all pairs of columns. */
  private double[][] between(double[][] symmetric) {
    double[][] half = new double[columns.length][symmetric.length];
    Squares.subtractProduct(columns, symmetric, half);
    double[][] whole = new double[columns.length][columns.length];
    Squares.subtractProduct(columns, Squares.transposed(half), whole);
    return whole;
  }

  private void addRow(int m, int entry, double[][] x, double[][] z, double[] schur, int base) {
    Unknowns own = matrices.get(m);
    int p = own.variable.order();
    int a = (int) ((Math.sqrt(8.0 * entry + 1) - 1) / 2);
    int b = entry - a * (a + 1) / 2;
    for (int l : own.terms) {
      for (Unknowns other : matrices.subList(m, matrices.size())) {
        boolean same = other.offset == own.offset;
        Target target = new Target(other, same ? a : 0, same ? b : 0, schur, base);
        target.add(x[l + a], z[l + p + b], x[l + p + b], z[l + a]);
        if (a != b) {
          target.add(x[l + b], z[l + p + a], x[l + p + a], z[l + b]);
        }
      }
    }
  }

  /** The part of a row of the Schur complement that belongs to one matrix, from an entry on. */
  private record Target(Unknowns matrix, int firstRow, int firstColumn, double[] schur, int base) {
    /** Adds what the coefficient u vᵀ + v uᵀ gives. Takes the rows Xu, S⁻¹v, Xv and S⁻¹u. */
    void add(double[] xu, double[] zv, double[] xv, double[] zu) {
      int p = matrix.variable.order();
      for (int l : matrix.terms) {
        int r = l + p;
        for (int c = firstRow; c < p; c++) {
          int at = base + matrix.offset + c * (c + 1) / 2;
          double xul = xu[l + c];
          double xur = xu[r + c];
          double xvl = xv[l + c];
          double xvr = xv[r + c];
          double zul = zu[l + c];
          double zur = zu[r + c];
          double zvl = zv[l + c];
          double zvr = zv[r + c];
          for (int d = c == firstRow ? firstColumn : 0; d < c; d++) {
            schur[at + d] +=
                (xul * zv[r + d] + xur * zv[l + d] + (zvl * xu[r + d] + zvr * xu[l + d]))
                    + (xvl * zu[r + d] + xvr * zu[l + d] + (zul * xv[r + d] + zur * xv[l + d]));
          }
          schur[at + c] += xul * zvr + xur * zvl + xvl * zur + xvr * zul;
        }
      }
    }
  }
}
