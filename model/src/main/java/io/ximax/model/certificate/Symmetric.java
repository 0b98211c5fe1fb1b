package io.ximax.model.certificate;

import io.ximax.model.certificate.exact.Definiteness;
import io.ximax.model.certificate.exact.ExactMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Checks the constant matrices of a proof. Each method returns why one fails, or null if it holds.
 */
final class Symmetric {
  private Symmetric() {}

  static @Nullable String check(double[][] matrix, String name) {
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        if (matrix[i][j] != matrix[j][i]) {
          return "%s is not symmetric at row %s, column %s".formatted(name, i + 1, j + 1);
        }
      }
    }
    return null;
  }

  static @Nullable String checkDefinite(double[][] matrix, String name, boolean thorough) {
    String asymmetry = check(matrix, name);
    return asymmetry != null || Definiteness.isPositive(ExactMatrix.of(matrix), thorough)
        ? asymmetry
        : name + " is not positive definite";
  }
}
