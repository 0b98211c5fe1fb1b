package io.ximax.graph;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A largest matching of rows with columns, by augmenting paths (Kuhn 1955). */
public final class Matching {
  private final int[][] columns;
  private final int[] rowOf;

  private Matching(int[][] columns) {
    this.columns = columns;
    rowOf = new int[columns.length];
    Arrays.fill(rowOf, -1);
  }

  /**
   * The row of each column, or −1. Rows are placed in order, each in the first of its columns that
   * is free, and one that has a place never loses it to a later one.
   */
  public static int[] of(int size, IntFunction<int[]> columnsOfRow) {
    Matching matching =
        new Matching(IntStream.range(0, size).mapToObj(columnsOfRow).toArray(int[][]::new));
    IntStream.range(0, size).forEach(row -> matching.place(row, new HashSet<>()));
    return matching.rowOf;
  }

  private boolean place(int row, Set<Integer> tried) {
    for (boolean displacing : new boolean[] {false, true}) {
      for (int column : columns[row]) {
        if ((rowOf[column] < 0 || displacing)
            && tried.add(column)
            && (rowOf[column] < 0 || place(rowOf[column], tried))) {
          rowOf[column] = row;
          return true;
        }
      }
    }
    return false;
  }
}
