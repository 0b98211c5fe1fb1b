package io.ximax.model.certificate.subject;

import io.ximax.graph.Graph;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A square matrix, as a value for each edge of a graph. The other entries are 0.
 *
 * @param values the nearest doubles
 * @param unrounded by their edges, the entries that are not those doubles
 */
public record CompressedMatrix(Graph graph, double[] values, Map<Integer, Dyadic> unrounded) {
  /** Receives entries. */
  public interface Entries {
    void add(int row, int column, double value);
  }

  /** Takes each entry at most once, from a source that is asked several times. Drops zeros. */
  public static CompressedMatrix of(int order, Consumer<Entries> source) {
    Consumer<Entries> nonzero =
        entries ->
            source.accept(
                (row, column, value) -> {
                  if (value != 0) {
                    entries.add(row, column, value);
                  }
                });
    Graph graph = Graph.of(order, edges -> nonzero.accept((i, j, value) -> edges.add(i, j)));
    double[] values = new double[graph.edgeCount()];
    nonzero.accept(
        (row, column, value) -> {
          int edge = graph.find(row, column);
          Shapes.require(values[edge] == 0, "a sparse matrix gives an entry twice");
          Shapes.require(
              Double.isFinite(value), "a coefficient of E or A holds a number that is not finite");
          values[edge] = value;
        });
    return new CompressedMatrix(graph, values, Map.of());
  }

  public static CompressedMatrix of(Triplets matrix) {
    CompressedMatrix near =
        of(
            matrix.height(),
            entries -> matrix.entries().forEach(e -> entries.add(e.row(), e.column(), e.value())));
    Map<Integer, Dyadic> unrounded = new HashMap<>();
    matrix.entries().stream()
        .filter(e -> e.unrounded() != null)
        .forEach(e -> unrounded.put(near.graph.find(e.row(), e.column()), e.exact()));
    return new CompressedMatrix(near.graph, near.values, unrounded);
  }

  /** The coefficients of some powers as a list from the power 0 to the last that is not 0. */
  public static List<CompressedMatrix> polynomial(SortedMap<Integer, Triplets> powers) {
    int order = powers.values().iterator().next().height();
    List<CompressedMatrix> coefficients = new ArrayList<>();
    for (int power = powers.lastKey(); power >= 0; power--) {
      CompressedMatrix c = of(powers.getOrDefault(power, new Triplets(order, order, List.of())));
      if (power == 0 || c.values.length > 0 || !coefficients.isEmpty()) {
        coefficients.add(0, c);
      }
    }
    return List.copyOf(coefficients);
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

  /** The coefficients of a polynomial in ξ, as terms that hold no parameter. */
  public static Stream<Uncertainty.Term> terms(List<CompressedMatrix> coefficients) {
    return IntStream.range(0, coefficients.size())
        .mapToObj(
            power -> new Uncertainty.Term(power, Monomial.ONE, coefficients.get(power).triplets()));
  }

  public int order() {
    return graph.size();
  }

  public double get(int row, int column) {
    int edge = graph.find(row, column);
    return edge < 0 ? 0 : values[edge];
  }

  public Dyadic exact(int row, int column) {
    Dyadic number = unrounded.isEmpty() ? null : unrounded.get(graph.find(row, column));
    return number == null ? Dyadic.of(get(row, column)) : number;
  }

  /** Its entries that are not 0, by rows. */
  public Triplets triplets() {
    List<Triplets.Entry> entries = new ArrayList<>();
    graph.forEachNumbered(
        (edge, i, j) -> entries.add(new Triplets.Entry(i, j, values[edge], unrounded.get(edge))));
    return new Triplets(order(), order(), entries);
  }

  /** The doubles in some rows and columns. */
  public double[][] part(int[] rows, int[] columns) {
    double[][] part = new double[rows.length][columns.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        part[i][j] = get(rows[i], columns[j]);
      }
    }
    return part;
  }

  public double[][] toRows() {
    double[][] rows = new double[order()][order()];
    graph.forEachNumbered((edge, i, j) -> rows[i][j] = values[edge]);
    return rows;
  }
}
