package io.ximax.model.linalg;

import java.util.Arrays;

/**
 * Solves small Lyapunov equations without allocating, as one linear system in the n(n + 1)/2
 * distinct entries of H. That is O(n⁶), and the fastest way up to about order 10. A singular
 * equation gives numbers that are not finite. Owned by one thread.
 */
public final class SmallLyapunov {
  private final int n;
  private final int unknowns;
  private final int[] index;
  private final double[][] factors;
  private final int[] source;
  private final double[] packed;
  private final double[] solution;

  public SmallLyapunov(int n) {
    this.n = n;
    unknowns = n * (n + 1) / 2;
    index = new int[n * n];
    int next = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        index[i * n + j] = next;
        index[j * n + i] = next++;
      }
    }
    factors = new double[unknowns][unknowns];
    source = new int[unknowns];
    packed = new double[unknowns];
    solution = new double[unknowns];
  }

  /** Prepares for a P that is stored by rows. */
  public void factor(double[] p) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        int row = index[i * n + j];
        double[] equation = factors[row];
        Arrays.fill(equation, 0);
        for (int k = 0; k < n; k++) {
          equation[index[k * n + j]] += p[k * n + i];
          equation[index[i * n + k]] += p[k * n + j];
        }
        source[row] = row;
      }
    }
    for (int k = 0; k < unknowns; k++) {
      eliminate(k);
    }
  }

  private void eliminate(int k) {
    int best = k;
    double largest = 0;
    for (int i = k; i < unknowns; i++) {
      double size = Math.abs(factors[i][k]);
      if (size > largest) {
        largest = size;
        best = i;
      }
    }
    double[] pivotRow = factors[best];
    factors[best] = factors[k];
    factors[k] = pivotRow;
    int moved = source[best];
    source[best] = source[k];
    source[k] = moved;
    double reciprocal = 1 / pivotRow[k];
    pivotRow[k] = reciprocal;
    for (int i = k + 1; i < unknowns; i++) {
      double[] row = factors[i];
      if (row[k] != 0) {
        double multiplier = row[k] * reciprocal;
        row[k] = multiplier;
        for (int j = k + 1; j < unknowns; j++) {
          row[j] -= multiplier * pivotRow[j];
        }
      }
    }
  }

  /** Writes the H of PᵀH + HP = −G. Only the lower triangle of g is read. */
  public void solve(double[] g, double[] h) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        packed[index[i * n + j]] = -g[i * n + j];
      }
    }
    for (int i = 0; i < unknowns; i++) {
      double[] row = factors[i];
      double sum = packed[source[i]];
      for (int j = 0; j < i; j++) {
        sum -= row[j] * solution[j];
      }
      solution[i] = sum;
    }
    for (int i = unknowns - 1; i >= 0; i--) {
      double[] row = factors[i];
      double sum = solution[i];
      for (int j = unknowns - 1; j > i; j--) {
        sum -= row[j] * solution[j];
      }
      solution[i] = sum * row[i];
    }
    for (int k = 0; k < n * n; k++) {
      h[k] = solution[index[k]];
    }
  }
}
