package io.ximax.graph;

import java.util.Arrays;

/**
 * Where the blocks of a sparse matrix over subsystems lie in one array. They follow the edges of a
 * graph, and each is stored by rows. Immutable.
 */
public final class BlockLayout {
  private final int[] sizes;
  private final Graph graph;
  private final int[] firstStates;
  private final int[] offsets;

  public BlockLayout(int[] sizes, Graph graph) {
    this.sizes = sizes;
    this.graph = graph;
    firstStates = new int[sizes.length + 1];
    for (int i = 0; i < sizes.length; i++) {
      firstStates[i + 1] = firstStates[i] + sizes[i];
    }
    offsets = new int[graph.edgeCount() + 1];
    graph.forEachNumbered(
        (edge, i, j) -> offsets[edge + 1] = Math.addExact(offsets[edge], sizes[i] * sizes[j]));
  }

  /** The layout of another graph over the same subsystems. */
  public BlockLayout with(Graph other) {
    return other == graph ? this : new BlockLayout(sizes, other);
  }

  /** The layout of the rows and columns of some subsystems, given rising. */
  public BlockLayout part(int[] subsystems) {
    return new BlockLayout(
        Arrays.stream(subsystems).map(this::size).toArray(), graph.part(subsystems));
  }

  public Graph graph() {
    return graph;
  }

  public int size(int subsystem) {
    return sizes[subsystem];
  }

  public int[] sizes() {
    return sizes.clone();
  }

  public int firstState(int subsystem) {
    return firstStates[subsystem];
  }

  /** The number of states. */
  public int order() {
    return firstStates[sizes.length];
  }

  public int offset(int edge) {
    return offsets[edge];
  }

  /** The place in the array of a row and a column among the states, which lie in block (i, j). */
  public int place(int i, int j, int row, int column) {
    return offsets[graph.find(i, j)] + (row - firstStates[i]) * sizes[j] + column - firstStates[j];
  }

  /** The numbers in all the blocks. */
  public int length() {
    return offsets[graph.edgeCount()];
  }

  /** The subsystem of each state. */
  public int[] owners() {
    int[] owners = new int[order()];
    for (int i = 0; i < sizes.length; i++) {
      Arrays.fill(owners, firstStates[i], firstStates[i + 1], i);
    }
    return owners;
  }

  /** Visits each number's place in the array, with its row and column among the states. */
  public void forEachEntry(Graph.NumberedEdges entries) {
    graph.forEachNumbered(
        (edge, i, j) -> {
          int place = offsets[edge];
          for (int row = firstStates[i]; row < firstStates[i + 1]; row++) {
            for (int column = firstStates[j]; column < firstStates[j + 1]; column++) {
              entries.visit(place++, row, column);
            }
          }
        });
  }

  /** The Frobenius norm of each block of an array. */
  public double[] norms(double[] values) {
    double[] norms = new double[graph.edgeCount()];
    for (int edge = 0; edge < norms.length; edge++) {
      double largest = 0;
      for (int k = offsets[edge]; k < offsets[edge + 1]; k++) {
        largest = Math.max(largest, Math.abs(values[k]));
      }
      double sum = 0;
      for (int k = offsets[edge]; largest > 0 && k < offsets[edge + 1]; k++) {
        double share = values[k] / largest;
        sum += share * share;
      }
      norms[edge] = largest * Math.sqrt(sum);
    }
    return norms;
  }
}
