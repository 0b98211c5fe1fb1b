package io.ximax.model.certificate;

import io.ximax.model.certificate.exact.Definiteness;
import io.ximax.model.certificate.exact.ExactMatrix;
import java.util.Optional;

/** Says why a proof does not hold. A check throws it, so that no caller can pass over a failure. */
final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a format, which has {@code %s} for each argument. */
  @SuppressWarnings("AnnotateFormatMethod") // That annotation would be a dependency.
  Rejection(String why, Object... arguments) {
    super(why.formatted(arguments), null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }

  static void unless(boolean holds, String why, Object... arguments) {
    if (!holds) {
      throw new Rejection(why, arguments);
    }
  }

  /** Why a check fails, unless it holds. */
  static Optional<String> of(Runnable check) {
    try {
      check.run();
      return Optional.empty();
    } catch (Rejection rejection) {
      return Optional.of(rejection.reason());
    }
  }

  static void unlessSymmetric(double[][] matrix, String name) {
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        if (matrix[i][j] != matrix[j][i]) {
          throw new Rejection("%s is not symmetric at row %s, column %s", name, i + 1, j + 1);
        }
      }
    }
  }

  static void unlessDefinite(double[][] matrix, String name, boolean thorough) {
    unlessSymmetric(matrix, name);
    unless(
        Definiteness.isPositive(ExactMatrix.of(matrix), thorough),
        "%s is not positive definite",
        name);
  }
}
