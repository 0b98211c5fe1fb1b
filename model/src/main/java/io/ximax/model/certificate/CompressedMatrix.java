package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import java.util.function.Consumer;

/** A square matrix of doubles, as a value for each edge of a graph. The other entries are 0. */
@Internal
public record CompressedMatrix(Graph graph, double[] values) {
  /** Receives entries. */
  public interface Entries {
    void add(int row, int column, double value);
  }

  /**
   * Takes each entry at most once, from a source that is asked several times. Zeros are dropped.
   */
  public static CompressedMatrix of(int order, Consumer<Entries> source) {
    Graph graph =
        Graph.of(
            order,
            edges ->
                source.accept(
                    (row, column, value) -> {
                      if (value != 0) {
                        edges.add(row, column);
                      }
                    }));
    double[] values = new double[graph.edgeCount()];
    source.accept(
        (row, column, value) -> {
          if (value != 0) {
            int edge = graph.find(row, column);
            Shapes.require(values[edge] == 0, "a sparse matrix gives an entry twice");
            Shapes.require(
                Double.isFinite(value),
                "a coefficient of E or A holds a number that is not finite");
            values[edge] = value;
          }
        });
    return new CompressedMatrix(graph, values);
  }

  public static CompressedMatrix of(double[][] rows) {
    return of(
        Shapes.order(rows, "a coefficient of E or A"),
        entries -> {
          for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < rows.length; j++) {
              entries.add(i, j, rows[i][j]);
            }
          }
        });
  }

  public int order() {
    return graph.size();
  }

  public double get(int row, int column) {
    int edge = graph.find(row, column);
    return edge < 0 ? 0 : values[edge];
  }

  /** The entries in some rows and columns. */
  public double[][] part(int[] rows, int[] columns) {
    double[][] part = new double[rows.length][columns.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        part[i][j] = get(rows[i], columns[j]);
      }
    }
    return part;
  }

  double[][] toRows() {
    double[][] rows = new double[order()][order()];
    graph.forEachNumbered((edge, i, j) -> rows[i][j] = values[edge]);
    return rows;
  }
}
