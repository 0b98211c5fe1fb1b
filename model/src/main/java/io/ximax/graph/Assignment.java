package io.ximax.graph;

import java.util.Arrays;

/** The assignment problem, by Kuhn and Munkres's shortest augmenting paths. */
public final class Assignment {
  private final double[][] cost;
  private final int n;
  private final double[] rowPrice;
  private final double[] columnPrice;

  /** The row of each column. The extra last column holds the row that is being placed. */
  private final int[] rowOf;

  private Assignment(double[][] cost) {
    this.cost = cost;
    n = cost.length;
    rowPrice = new double[n];
    columnPrice = new double[n + 1];
    rowOf = new int[n + 1];
    Arrays.fill(rowOf, -1);
  }

  /** The row for each column that gives the least total cost. Some assignment must be finite. */
  public static int[] cheapest(double[][] cost) {
    Assignment assignment = new Assignment(cost);
    for (int row = 0; row < cost.length; row++) {
      assignment.place(row);
    }
    return Arrays.copyOf(assignment.rowOf, cost.length);
  }

  private void place(int row) {
    double[] distance = new double[n + 1];
    Arrays.fill(distance, Double.POSITIVE_INFINITY);
    int[] previous = new int[n];
    boolean[] reached = new boolean[n + 1];
    int column = n;
    rowOf[n] = row;
    while (rowOf[column] >= 0) {
      reached[column] = true;
      int nearest = -1;
      for (int j = 0; j < n; j++) {
        double reduced = cost[rowOf[column]][j] - rowPrice[rowOf[column]] - columnPrice[j];
        if (!reached[j] && reduced < distance[j]) {
          distance[j] = reduced;
          previous[j] = column;
        }
        nearest = !reached[j] && (nearest < 0 || distance[j] < distance[nearest]) ? j : nearest;
      }
      reprice(distance[nearest], reached, distance);
      column = nearest;
    }
    for (; column != n; column = previous[column]) {
      rowOf[column] = rowOf[previous[column]];
    }
  }

  private void reprice(double step, boolean[] reached, double[] distance) {
    for (int j = 0; j <= n; j++) {
      if (reached[j]) {
        rowPrice[rowOf[j]] += step;
        columnPrice[j] -= step;
      } else {
        distance[j] -= step;
      }
    }
  }
}
