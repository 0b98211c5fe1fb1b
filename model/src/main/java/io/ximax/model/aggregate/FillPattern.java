package io.ximax.model.aggregate;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import java.util.Arrays;
import java.util.BitSet;

/**
 * An elimination order for a sparse matrix, with the entries that its LU factors have. Chains and
 * trees get no fill at all. Where the factors would turn dense, only the fringe of the graph is
 * eliminated, and the rows of the core keep what that leaves of them.
 */
final class FillPattern {
  /** Multiply-adds of half an LU. A margin takes about a hundred. */
  private static final double MOST_WORK = 1.2e7;

  /** Eliminating a node with so few neighbours adds no more edges than it takes. */
  private static final int FRINGE = 3;

  private final Elimination order;
  private final int[][] upper;
  private final int[][] lower;

  FillPattern(Graph matrix) {
    this(matrix, MOST_WORK);
  }

  FillPattern(Graph matrix, double mostWork) {
    Graph graph = matrix.undirected();
    int size = graph.size();
    Elimination whole = Elimination.of(graph, Elimination.ones(size), mostWork);
    order = whole == null ? Elimination.ofFringe(graph, FRINGE) : whole;
    upper = new int[size][];
    int[] counts = new int[size];
    for (Elimination.Front front : order.fronts()) {
      int[] steps = Arrays.stream(front.nodes()).map(order::rank).toArray();
      for (int k = 0; k < front.own(); k++) {
        upper[steps[k]] = Arrays.copyOfRange(steps, k + 1, steps.length);
        for (int later : upper[steps[k]]) {
          counts[later]++;
        }
      }
    }
    lower = new int[size][];
    Arrays.setAll(lower, step -> new int[counts[step]]);
    for (int k = core() - 1; k >= 0; k--) {
      for (int later : upper[k]) {
        lower[later][--counts[later]] = k;
      }
    }
    for (int row = 0; row < size; row++) {
      if (rank(row) >= core()) {
        upper[rank(row)] = withinCore(graph, row);
      }
    }
  }

  private int[] withinCore(Graph graph, int row) {
    int step = rank(row);
    BitSet columns = new BitSet();
    Arrays.stream(graph.neighbours(row)).map(order::rank).forEach(columns::set);
    Arrays.stream(lower[step]).flatMap(k -> Arrays.stream(upper[k])).forEach(columns::set);
    columns.clear(0, core());
    columns.clear(step);
    return columns.stream().toArray();
  }

  /** The step at which a row is eliminated. The other methods count in steps. */
  int rank(int row) {
    return order.rank(row);
  }

  /** The first step of the core, which is the size if there is none. */
  int core() {
    return order.eliminated();
  }

  /** The columns of a row of U right of the diagonal. In the core, all but the diagonal. */
  int[] upper(int step) {
    return upper[step];
  }

  /** The columns of a row of L left of the diagonal, rising. */
  int[] lower(int step) {
    return lower[step];
  }
}
