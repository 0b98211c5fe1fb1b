package io.ximax.model.certificate;

import io.ximax.graph.Graph;
import io.ximax.model.Dyadic;
import io.ximax.model.Triplets;
import io.ximax.work.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A sparse matrix of exact {@link Multinomial}s, which is built up in place. It has no size of its
 * own.
 */
final class PolynomialMatrix {
  /** Receives entries. */
  interface Visitor {
    void visit(int row, int column, Multinomial value);
  }

  private final Map<Integer, Map<Integer, Multinomial>> rows = new HashMap<>();

  /** An entry, for adding to it. */
  Multinomial at(int row, int column) {
    return rows.computeIfAbsent(row, key -> new HashMap<>())
        .computeIfAbsent(column, key -> new Multinomial());
  }

  Map<Integer, Multinomial> row(int row) {
    return rows.getOrDefault(row, Map.of());
  }

  void forEach(Visitor visitor) {
    rows.forEach((i, row) -> row.forEach((j, value) -> visitor.visit(i, j, value)));
  }

  PolynomialMatrix add(Multinomial factor, Triplets matrix) {
    matrix.entries().forEach(entry -> at(entry.row(), entry.column()).add(entry.exact(), factor));
    return this;
  }

  /** Adds a multiple of a dense matrix on the diagonal, from a row on. */
  PolynomialMatrix add(Multinomial factor, double[][] block, int exponent, int first) {
    for (int i = 0; i < block.length; i++) {
      for (int j = 0; j < block.length; j++) {
        if (block[i][j] != 0) {
          at(first + i, first + j).add(Dyadic.of(block[i][j]).shifted(exponent), factor);
        }
      }
    }
    return this;
  }

  /** Adds a multiple of another matrix, whose first entry goes to a row and a column. */
  PolynomialMatrix add(Dyadic factor, PolynomialMatrix other, int row, int column) {
    other.forEach((i, j, value) -> at(row + i, column + j).add(factor, value));
    return this;
  }

  /** The same, and its mirror image too. */
  PolynomialMatrix addBothWays(Dyadic factor, PolynomialMatrix other, int row, int column) {
    other.forEach((i, j, value) -> at(column + j, row + i).add(factor, value));
    return add(factor, other, row, column);
  }

  /** It shares the entries, so neither may be added to. */
  PolynomialMatrix transposed() {
    PolynomialMatrix result = new PolynomialMatrix();
    forEach((i, j, value) -> result.rows.computeIfAbsent(j, key -> new HashMap<>()).put(i, value));
    return result;
  }

  PolynomialMatrix times(PolynomialMatrix other) {
    PolynomialMatrix product = new PolynomialMatrix();
    forEach(
        (i, k, left) -> {
          Work.check();
          other.row(k).forEach((j, right) -> product.at(i, j).addProduct(left, right));
        });
    return product;
  }

  int[] degrees() {
    int[] degrees = new int[Multinomial.VARIABLES];
    forEach((i, j, value) -> value.raise(degrees));
    return degrees;
  }

  int entryCount() {
    return rows.values().stream().mapToInt(Map::size).sum();
  }

  /** The sets of rows into which a symmetric matrix of some order falls apart. */
  List<int[]> parts(int order) {
    return Graph.of(
            order, edges -> forEach((i, j, value) -> edges.add(i, value.terms().isEmpty() ? i : j)))
        .loops();
  }
}
