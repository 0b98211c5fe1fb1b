package io.ximax.model.frequency;

import io.ximax.sparse.Squares;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The unknowns of a {@link ScalingLmi} as 0 or as plus or minus one of fewer, which are free.
 * Immutable.
 */
final class Ties {
  private final int[] free;
  private final int[] signs;
  private final int count;

  Ties(List<Shape> shapes, int ends) {
    int entries = shapes.stream().mapToInt(shape -> shape.size() * shape.size()).sum();
    free = new int[2 * entries * ends + 1];
    signs = new int[free.length];
    int next = 0;
    int unknown = 0;
    for (int end = 0; end < ends; end++) {
      for (Shape shape : shapes) {
        int first = unknown;
        for (; unknown < first + 2 * shape.size() * shape.size(); unknown++) {
          int entry = (unknown - first) / 2;
          signs[unknown] =
              sign(shape.form(), entry / shape.size(), entry % shape.size(), unknown % 2 == 1);
          int twin =
              first
                  + twin(shape, unknown - first)
                  - (shape.form().compareTo(Shape.Form.REAL) >= 0 ? 2 * entries * end : 0);
          free[unknown] = signs[unknown] == 0 ? 0 : twin == unknown ? next++ : free[twin];
        }
      }
    }
    signs[unknown] = 1;
    free[unknown] = next;
    count = next + 1;
  }

  private static int sign(Shape.Form form, int row, int column, boolean imaginary) {
    return switch (form) {
      case FREE -> 1;
      case HERMITIAN -> imaginary ? Integer.signum(column - row) : 1;
      case REAL -> imaginary ? 0 : 1;
      case SCALAR -> imaginary || row != column ? 0 : 1;
    };
  }

  /** The first unknown of a block that is tied to a given one. */
  private static int twin(Shape shape, int unknown) {
    int n = shape.size();
    int entry = unknown / 2;
    return switch (shape.form()) {
      case FREE, REAL -> unknown;
      case HERMITIAN -> 2 * Math.min(entry, entry % n * n + entry / n) + unknown % 2;
      case SCALAR -> 0;
    };
  }

  /** The upper triangle of a symmetric matrix, in the free unknowns. */
  double[][] reduced(double[][] upper) {
    if (count == free.length) {
      return upper;
    }
    double[][] reduced = new double[count][count];
    for (int i = 0; i < free.length; i++) {
      for (int j = i; signs[i] != 0 && j < free.length; j++) {
        reduced[Math.min(free[i], free[j])][Math.max(free[i], free[j])] +=
            (i != j && free[i] == free[j] ? 2 : 1) * signs[i] * signs[j] * upper[i][j];
      }
    }
    return reduced;
  }

  /**
   * Solves with the factor of such a matrix. The right side and the result are in all the unknowns.
   */
  double[] solve(double[][] factor, double[] right) {
    double[] reduced = new double[count];
    IntStream.range(0, free.length).forEach(i -> reduced[free[i]] += signs[i] * right[i]);
    double[] solution = Squares.solve(factor, reduced);
    return IntStream.range(0, free.length).mapToDouble(i -> signs[i] * solution[free[i]]).toArray();
  }
}
