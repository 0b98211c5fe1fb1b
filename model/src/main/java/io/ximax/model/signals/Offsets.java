package io.ximax.model.signals;

import io.ximax.graph.Assignment;
import io.ximax.graph.Matching;
import io.ximax.model.expression.Form;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How the order of some rows is shared out, by Pryce's structural analysis (2001). Signal j has a
 * derivative of at most {@code ofRows[i] + ofSignals[j]} in row i, and just that in the row that it
 * is paired with. The rows get as little as they can, and never less than 0.
 *
 * @param rowOf the row that each signal is paired with
 */
record Offsets(int[] rowOf, int[] ofRows, int[] ofSignals) {
  /** The cost of a pair that does not exist, and the gain of one that a definition names. */
  private static final double ABSENT = 1e7;

  private static final double NAMED = 1e-4;

  /**
   * Takes as many rows as signals.
   *
   * @throws InputException if no pairing exists
   */
  static Offsets of(List<Row> rows, List<String> signals) {
    List<Map<Integer, Integer>> orders = rows.stream().map(Row::orders).toList();
    int[] highest = new int[rows.size()];
    orders.forEach(
        own -> own.forEach((signal, order) -> highest[signal] = Math.max(highest[signal], order)));
    int[] rowOf = Matching.of(rows.size(), row -> leading(rows.get(row), orders.get(row), highest));
    if (Arrays.stream(rowOf).allMatch(row -> row >= 0)) {
      return new Offsets(rowOf, new int[rows.size()], highest);
    }
    FirstOrder.checkSize(rows);
    return least(heaviest(rows, orders, signals), orders);
  }

  /** The signals whose highest derivative a row holds. A transfer function has only its output. */
  private static int[] leading(Row row, Map<Integer, Integer> orders, int[] highest) {
    return orders.keySet().stream()
        .filter(signal -> orders.getOrDefault(signal, 0) == highest[signal])
        .filter(signal -> !row.source().transfer() || row.source().defines() == signal)
        .mapToInt(signal -> signal)
        .toArray();
  }

  private static int[] heaviest(
      List<Row> rows, List<Map<Integer, Integer>> orders, List<String> signals) {
    double[][] cost = new double[rows.size()][rows.size()];
    for (int i = 0; i < cost.length; i++) {
      double[] own = cost[i];
      Equation source = rows.get(i).source();
      Arrays.fill(own, ABSENT);
      orders
          .get(i)
          .forEach(
              (signal, order) ->
                  own[signal] =
                      -order
                          - (source.defines() != signal
                              ? 0
                              : source.transfer() ? 2 * NAMED : NAMED));
    }
    int[] rowOf = Assignment.cheapest(cost);
    for (int signal = 0; signal < rowOf.length; signal++) {
      if (!orders.get(rowOf[signal]).containsKey(signal)) {
        throw rows.get(rowOf[signal])
            .source()
            .error(
                "the equations are ill-posed: this one determines nothing that the others leave"
                    + " open, and none is left for "
                    + signals.get(signal));
      }
    }
    return rowOf;
  }

  private static Offsets least(int[] rowOf, List<Map<Integer, Integer>> orders) {
    int[] ofRows = new int[rowOf.length];
    int[] ofSignals = new int[rowOf.length];
    for (int[] before = null; !Arrays.equals(before, ofRows); ) {
      before = ofRows.clone();
      Arrays.setAll(ofSignals, j -> orders.get(rowOf[j]).getOrDefault(j, 0) - ofRows[rowOf[j]]);
      Arrays.setAll(
          ofRows,
          i ->
              orders.get(i).entrySet().stream()
                  .mapToInt(own -> own.getValue() - ofSignals[own.getKey()])
                  .reduce(0, Math::max));
    }
    return new Offsets(rowOf, ofRows, ofSignals);
  }

  /**
   * The signals that are derivatives of what is added to the rows. There are none at an index of 1.
   */
  int[] impulsive() {
    return IntStream.range(0, rowOf.length).filter(j -> ofSignals[j] < 0).toArray();
  }

  boolean isLeading(int row, Form.Term term) {
    return term.order() == ofRows[row] + ofSignals[term.variable()];
  }
}
