package io.ximax.model.modelfile;

import io.ximax.graph.Assignment;
import io.ximax.graph.Matching;
import io.ximax.model.Limits;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Denominators;
import io.ximax.model.expression.Form;
import io.ximax.model.signals.Equation;
import io.ximax.model.signals.FirstOrder;
import io.ximax.model.signals.Row;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Gives each row of a first-order system to one state, as a row of E and A. */
final class StateRows {
  private final FirstOrder system;
  private final Denominators denominators;

  /** For each state of the system, its number in subsystem order. */
  private final int[] places;

  /** In that order, the states that need a row. */
  private final int[] open;

  /** For each state of the system, its place among those. */
  private final int[] slots;

  StateRows(FirstOrder system, int[] places, Denominators denominators) {
    this.system = system;
    this.places = places;
    this.denominators = denominators;
    open =
        IntStream.range(0, places.length)
            .filter(k -> !system.states().get(k).linked())
            .map(k -> places[k])
            .sorted()
            .toArray();
    slots = Arrays.stream(places).map(place -> Arrays.binarySearch(open, place)).toArray();
  }

  /**
   * How rows are given to states: the k-th to the k-th as in a matrix, where they hold a
   * derivative, or where they hold the largest.
   */
  enum Pairing {
    BY_POSITION,
    ANY,
    DOMINANT
  }

  void addTo(Dynamics dynamics, Pairing pairing) {
    // Once a row is not as written, a derivative may be a state only because that row needs it.
    boolean asWritten = system.rows().stream().noneMatch(row -> row.input().terms().isEmpty());
    IntStream.range(0, places.length)
        .filter(k -> system.states().get(k).linked())
        .boxed()
        .sorted(Comparator.comparingInt(k -> places[k]))
        .forEach(
            k -> {
              dynamics.scaleInputs(places[k], Form.of(asWritten ? 1 : 0));
              dynamics.add(dynamics.e(), places[k], places[k], Form.UNIT, Coefficient.of(1));
              dynamics.add(dynamics.a(), places[k], places[k + 1], Form.UNIT, Coefficient.of(1));
            });
    int[] rowOf =
        pairing == Pairing.BY_POSITION
            ? IntStream.range(0, slots.length)
                .boxed()
                .sorted(Comparator.comparingInt(k -> slots[k]))
                .mapToInt(k -> k)
                .toArray()
            : match();
    if (pairing == Pairing.DOMINANT && rowOf.length <= Limits.DENSE_STATES) {
      rowOf = dominant();
    }
    for (int slot = 0; slot < rowOf.length; slot++) {
      Row row = system.rows().get(rowOf[slot]);
      int state = open[slot];
      dynamics.scaleInputs(state, row.input());
      row.form()
          .terms()
          .forEach(
              (term, value) ->
                  dynamics.add(
                      term.order() == 0 ? dynamics.a() : dynamics.e(),
                      state,
                      places[term.variable()],
                      term.on(Form.NO_VARIABLE, 0),
                      term.order() == 0 ? value.negated() : value));
    }
  }

  /**
   * Gives each derivative a row that holds it at ξ = 0. That sorts the rows into their subsystems,
   * in whatever order the user wrote them.
   */
  private int[] match() {
    int[] rowOf =
        Matching.of(
            open.length,
            row ->
                system.rows().get(row).form().terms().keySet().stream()
                    .filter(term -> term.order() > 0 && term.power() == 0 && term.isNominal())
                    .mapToInt(term -> slots[term.variable()])
                    .toArray());
    BitSet placed = new BitSet();
    Arrays.stream(rowOf).filter(row -> row >= 0).forEach(placed::set);
    if (placed.cardinality() < rowOf.length) {
      Equation idle = system.rows().get(placed.nextClearBit(0)).source();
      throw idle.place()
          .error(
              "E is singular: at zero coupling, %s determines no derivative that the equations before it leave open. A highest derivative may not be delayed, nor have a factor that is nominally 0"
                  .formatted(idle.what()));
    }
    return rowOf;
  }

  /**
   * An implied coupling scales what lies outside an equation's own subsystem, so with a mass matrix
   * the choice matters. The largest product of coefficients depends on neither units nor order. In
   * a tie, the equations go with the states in the order written.
   */
  private int[] dominant() {
    double[][] cost = new double[open.length][open.length];
    for (int k = 0; k < cost.length; k++) {
      Arrays.fill(cost[k], Double.POSITIVE_INFINITY);
      for (var term : system.rows().get(k).form().terms().entrySet()) {
        if (term.getKey().order() > 0 && term.getKey().isNominal()) {
          int slot = slots[term.getKey().variable()];
          double size = Math.abs(denominators.nominalFactor(term.getKey(), term.getValue()));
          cost[k][slot] =
              -StrictMath.log(Math.max(Double.MIN_VALUE, size)) + (slot == k ? 0 : 1e-9);
        }
      }
    }
    return Assignment.cheapest(cost);
  }
}
