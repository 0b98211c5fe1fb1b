package io.ximax.model.linalg;

import java.util.Arrays;

/** Solves Sylvester equations between two diagonal blocks of a real Schur form, of order 1 or 2. */
final class SmallSylvester {
  private final double[][] t;
  private final double smallestPivot;
  private final double[][] system = new double[4][5];

  SmallSylvester(double[][] t, double smallestPivot) {
    this.t = t;
    this.smallestPivot = Math.max(smallestPivot, Double.MIN_NORMAL);
  }

  /**
   * Replaces block (k, l) of y by the X with L X + X T_ll equal to it, where L is T_kkᵀ for a
   * Lyapunov equation and −T_kk otherwise.
   */
  void solve(double[][] y, int k, int rows, int l, int columns, boolean lyapunov) {
    int m = rows * columns;
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        double[] equation = system[r * columns + c];
        Arrays.fill(equation, 0);
        for (int i = 0; i < rows; i++) {
          equation[i * columns + c] += lyapunov ? t[k + i][k + r] : -t[k + r][k + i];
        }
        for (int j = 0; j < columns; j++) {
          equation[r * columns + j] += t[l + j][l + c];
        }
        equation[4] = y[k + r][l + c];
      }
    }
    eliminate(m);
    for (int i = m - 1; i >= 0; i--) {
      for (int j = i + 1; j < m; j++) {
        system[i][4] -= system[i][j] * system[j][4];
      }
      system[i][4] /= system[i][i];
      y[k + i / columns][l + i % columns] = system[i][4];
    }
  }

  private void eliminate(int m) {
    for (int p = 0; p < m; p++) {
      for (int i = p + 1; i < m; i++) {
        if (Math.abs(system[i][p]) > Math.abs(system[p][p])) {
          double[] larger = system[i];
          system[i] = system[p];
          system[p] = larger;
        }
      }
      if (Math.abs(system[p][p]) < smallestPivot) {
        system[p][p] = smallestPivot;
      }
      for (int i = p + 1; i < m; i++) {
        Rows.addMultiple(system[i], -system[i][p] / system[p][p], system[p], p + 1);
      }
    }
  }
}
