package io.ximax.lmi;

import io.ximax.sparse.Squares;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Collection;

/**
 * The Schur complement of a constraint whose coefficients are mostly full. Each entry of a matrix
 * is held as a vector over the variables, so that the inner loops are long even where the order is
 * small.
 */
final class DenseTerms {
  private static final int LEAST_VARIABLES = 12;
  private static final double LEAST_DENSITY = 0.3;

  private final int n;

  /** A_k, by row, column and variable. */
  private final double[][][] coefficients;

  /** The entries of the lower triangle, each over the variables. */
  private final double[][] lower;

  /** −A_k S⁻¹, by column, row and variable. */
  private final double[][][] half;

  /** X A_k S⁻¹, each entry of the lower triangle with its mirror image. */
  private final double[][] whole;

  static boolean suits(int n, Collection<Term> terms) {
    return terms.size() >= LEAST_VARIABLES
        && terms.stream().mapToInt(term -> term.places().length).sum()
            > LEAST_DENSITY * terms.size() * n * (n + 1) / 2;
  }

  DenseTerms(int n, Collection<Term> terms) {
    this.n = n;
    lower = new double[n * (n + 1) / 2][terms.size()];
    whole = new double[lower.length][terms.size()];
    half = new double[n][n][terms.size()];
    coefficients = new double[n][n][];
    for (int i = 0, e = 0; i < n; i++) {
      for (int j = 0; j <= i; j++, e++) {
        coefficients[i][j] = lower[e];
        coefficients[j][i] = lower[e];
      }
    }
    int k = 0;
    for (Term term : terms) {
      for (int e = 0; e < term.places().length; e++) {
        coefficients[term.places()[e] / n][term.places()[e] % n][k] = term.values()[e];
      }
      k++;
    }
  }

  /** As {@link Coefficients#schurComplement}. */
  void schurComplement(double[][] x, double[][] inverse, double[] schur, int start) {
    for (int j = 0; j < n; j++) {
      Squares.clear(half[j]);
      for (int i = 0; i < n; i++) {
        Squares.subtractCombination(half[j][i], 0, inverse[j], coefficients[i]);
      }
      checkIfLarge();
    }
    Squares.clear(whole);
    for (int i = 0, e = 0; i < n; i++) {
      for (int j = 0; j <= i; j++, e++) {
        Squares.subtractCombination(whole[e], 0, x[i], half[j]);
        if (i != j) {
          Squares.subtractCombination(whole[e], 0, x[j], half[i]);
        }
      }
      checkIfLarge();
    }
    int size = lower[0].length;
    double[] weights = new double[lower.length];
    double[] row = new double[size];
    for (int k = 0; k < size; k++) {
      for (int e = 0; e < weights.length; e++) {
        weights[e] = -whole[e][k];
      }
      Arrays.fill(row, k, size, 0);
      Squares.subtractCombination(row, k, weights, lower);
      System.arraycopy(row, k, schur, start + Coefficients.rowStart(k, size) + k, size - k);
      checkIfLarge();
    }
  }

  private void checkIfLarge() {
    if (n > 30) {
      Work.check();
    }
  }
}
