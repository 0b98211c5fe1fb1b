package io.ximax.model.certificate;

import io.ximax.model.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that evidence is well formed, which says nothing yet of whether it is true. */
final class Shapes {
  private Shapes() {}

  static int order(double[][] matrix, String what) {
    require(matrix.length > 0, what + " is empty");
    for (double[] row : matrix) {
      require(row.length == matrix.length, what + " is not square");
      require(
          Arrays.stream(row).allMatch(Double::isFinite),
          what + " holds a number that is not finite");
    }
    return matrix.length;
  }

  static void requireEachStateOnce(List<int[]> groups, int states) {
    require(
        groups.stream().allMatch(group -> group.length > 0)
            && Arrays.equals(
                groups.stream().flatMapToInt(Arrays::stream).sorted().toArray(),
                IntStream.range(0, states).toArray()),
        "the groups must hold each of the " + states + " states once");
  }

  static void require(boolean condition, String problem) {
    if (!condition) {
      throw malformed(problem);
    }
  }

  static InputException malformed(String problem) {
    return new InputException("malformed certificate: " + problem);
  }
}
