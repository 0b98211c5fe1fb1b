package io.ximax.graph;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The places of a square sparse matrix, row by row with rising columns. Each is an edge from its
 * row to its column, and has a number by which an array gives it a value. Immutable.
 */
public final class Graph {
  private final int[] starts;
  private final int[] columns;

  private Graph(int[] starts, int[] columns) {
    this.starts = starts;
    this.columns = columns;
  }

  /** Receives edges. */
  public interface Edges {
    void add(int row, int column);
  }

  /** Takes edges in any order and any number of times, from a source that is asked twice. */
  public static Graph of(int size, Consumer<Edges> source) {
    int[] starts = new int[size + 1];
    source.accept((row, column) -> starts[row + 1]++);
    for (int i = 0; i < size; i++) {
      starts[i + 1] += starts[i];
    }
    int[] filled = Arrays.copyOf(starts, size);
    int[] columns = new int[starts[size]];
    source.accept((row, column) -> columns[filled[row]++] = column);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int from = starts[i];
      Arrays.sort(columns, from, filled[i]);
      starts[i] = kept;
      for (int k = from; k < filled[i]; k++) {
        if (kept == starts[i] || columns[kept - 1] != columns[k]) {
          columns[kept++] = columns[k];
        }
      }
    }
    starts[size] = kept;
    return new Graph(starts, kept == columns.length ? columns : Arrays.copyOf(columns, kept));
  }

  /** Joins the nodes of each set to each other, and to themselves. */
  public static Graph ofCliques(int size, List<int[]> cliques) {
    return of(
        size,
        edges -> {
          for (int[] clique : cliques) {
            for (int i : clique) {
              for (int j : clique) {
                edges.add(i, j);
              }
            }
          }
        });
  }

  public static Graph complete(int size) {
    return ofCliques(size, List.of(IntStream.range(0, size).toArray()));
  }

  public static Graph diagonal(int size) {
    return new Graph(IntStream.rangeClosed(0, size).toArray(), IntStream.range(0, size).toArray());
  }

  public int size() {
    return starts.length - 1;
  }

  /** Whether each node is joined to itself alone. */
  public boolean isDiagonal() {
    return columns.length == size()
        && IntStream.range(0, size()).allMatch(i -> starts[i] == i && columns[i] == i);
  }

  public int edgeCount() {
    return columns.length;
  }

  /** The number of a row's first edge. Its last is the one before the next row's first. */
  public int start(int row) {
    return starts[row];
  }

  public int degree(int row) {
    return starts[row + 1] - starts[row];
  }

  /** Found by bisection. */
  public int row(int edge) {
    int low = 0;
    for (int high = size(); high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (starts[middle] <= edge) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public int column(int edge) {
    return columns[edge];
  }

  public int[] neighbours(int row) {
    return Arrays.copyOfRange(columns, starts[row], starts[row + 1]);
  }

  /** The number of an edge. If there is none, it is −1 less the number of the next one. */
  public int find(int row, int column) {
    return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
  }

  /** Visits the edges in the order of their numbers. */
  public void forEach(Edges edges) {
    forEachNumbered((edge, row, column) -> edges.add(row, column));
  }

  /** Receives edges with their numbers. */
  public interface NumberedEdges {
    void visit(int edge, int row, int column);
  }

  public void forEachNumbered(NumberedEdges edges) {
    for (int i = 0; i < size(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        edges.visit(k, i, columns[k]);
      }
    }
  }

  public Graph transposed() {
    return of(size(), edges -> forEach((row, column) -> edges.add(column, row)));
  }

  /** The pattern of a sum. */
  public Graph plus(Graph other) {
    return hasEdgesOf(other)
        ? this
        : of(
            size(),
            edges -> {
              forEach(edges);
              other.forEach(edges);
            });
  }

  private boolean hasEdgesOf(Graph other) {
    if (Arrays.equals(starts, other.starts) && Arrays.equals(columns, other.columns)) {
      return true;
    }
    for (int i = 0; i < size(); i++) {
      for (int k = other.starts[i]; k < other.starts[i + 1]; k++) {
        if (find(i, other.columns[k]) < 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** The same with every edge both ways. */
  public Graph undirected() {
    return plus(transposed());
  }

  /** How many products of two entries the product with another matrix takes. */
  public double productWork(Graph other) {
    return Arrays.stream(columns).mapToDouble(other::degree).sum();
  }

  /** The pattern of that product. */
  public Graph times(Graph other) {
    return of(
        size(),
        edges -> {
          int[] seenIn = new int[size()];
          forEach(
              (row, middle) -> {
                for (int k = other.starts[middle]; k < other.starts[middle + 1]; k++) {
                  if (seenIn[other.columns[k]] != row + 1) {
                    seenIn[other.columns[k]] = row + 1;
                    edges.add(row, other.columns[k]);
                  }
                }
              });
        });
  }

  /** The graph among some nodes, given rising, which it numbers from 0. */
  public Graph part(int[] nodes) {
    return of(
        nodes.length,
        edges -> {
          for (int i = 0; i < nodes.length; i++) {
            for (int k = starts[nodes[i]]; k < starts[nodes[i] + 1]; k++) {
              int j = Arrays.binarySearch(nodes, columns[k]);
              if (j >= 0) {
                edges.add(i, j);
              }
            }
          }
        });
  }

  /** The sets of nodes that all reach each other, each rising, and after those that it reaches. */
  public List<int[]> loops() {
    return new Tarjan(this).components();
  }
}
