package io.ximax.search.design.margin.global;

import io.ximax.search.design.Scores;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What a checkpoint holds of a bound over all gains. Its numbers are the local search's score, a
 * tag, the length of that search's progress, that progress, and then the tree's state. Those of a
 * search that had no bound yet are its own progress alone.
 */
public record GlobalProgress(double[] local, double[] tree) {
  private static final double TAG = -Double.MAX_VALUE;
  private static final int HEAD = 3;

  public static GlobalProgress of(double[] numbers) {
    if (numbers.length <= HEAD || numbers[1] != TAG) {
      return new GlobalProgress(numbers, new double[0]);
    }
    int end = HEAD + (int) numbers[2];
    return new GlobalProgress(
        Arrays.copyOfRange(numbers, HEAD, end), Arrays.copyOfRange(numbers, end, numbers.length));
  }

  public double[] numbers() {
    double[] head = {local.length == 0 ? Scores.HOPELESS : local[0], TAG, local.length};
    return Stream.of(head, local, tree).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Each part gets another array when it changes. */
  public boolean isSameAs(GlobalProgress other) {
    return (local.length == 0 || local == other.local) && tree == other.tree;
  }
}
