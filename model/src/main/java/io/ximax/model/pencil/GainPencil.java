package io.ximax.model.pencil;

import io.ximax.graph.Graph;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Tape;
import io.ximax.model.system.Model;
import io.ximax.model.system.Perturbations;
import io.ximax.model.system.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The matrix M = A − λE of some states that all act on each other, term by term. What varies in
 * time borders it, as [M B; C 0]. Immutable.
 *
 * @param inputs for each column of B, its place in {@code ports}
 * @param outputs the same for each row of C
 * @param ports the axis of a varying parameter, or −1 − c for cone c. Each has a scaling
 */
public record GainPencil(
    Model model, int order, List<Term> terms, int[] inputs, int[] outputs, int[] ports) {
  /** One number of A, or if it is {@code dynamic} of −E. */
  record Entry(int row, int column, boolean dynamic, Coefficient value) {
    Entry at(int otherRow, int otherColumn) {
      return new Entry(otherRow, otherColumn, dynamic, value);
    }
  }

  /** Some entries, times the q of some axes, behind the delays of others. */
  record Term(int[] constants, int[] delays, List<Entry> entries) {}

  private static final Coefficient ONE = Coefficient.of(1);

  /** The groups in which a model is block triangular. With anything that varies it is one. */
  public static List<GainPencil> of(Model model) {
    Map<Monomial, List<Entry>> all = new LinkedHashMap<>();
    Model.Symbolic symbolic = model.symbolic();
    collect(model, symbolic.a(), all, (row, column, value) -> new Entry(row, column, false, value));
    collect(
        model,
        symbolic.e(),
        all,
        (row, column, value) -> new Entry(row, column, true, value.negated()));
    int n = model.partition().stateCount();
    if (model.uncertainty().varies()) {
      return List.of(new Border(model, all).pencil());
    }
    List<int[]> groups =
        Graph.of(
                n,
                edges ->
                    all.values()
                        .forEach(own -> own.forEach(entry -> edges.add(entry.row, entry.column))))
            .loops();
    int[] group = new int[n];
    int[] place = new int[n];
    List<Map<Monomial, List<Entry>>> parts = new ArrayList<>();
    for (int[] states : groups) {
      for (int k = 0; k < states.length; k++) {
        group[states[k]] = parts.size();
        place[states[k]] = k;
      }
      parts.add(new LinkedHashMap<>());
    }
    all.forEach(
        (product, entries) ->
            entries.stream()
                .filter(entry -> group[entry.row] == group[entry.column])
                .forEach(
                    entry ->
                        add(
                            parts.get(group[entry.row]),
                            product,
                            entry.at(place[entry.row], place[entry.column]))));
    int[] none = new int[0];
    return IntStream.range(0, groups.size())
        .mapToObj(
            g ->
                new GainPencil(
                    model, groups.get(g).length, terms(model, parts.get(g)), none, none, none))
        .toList();
  }

  private interface Placing {
    Entry entry(int row, int column, Coefficient value);
  }

  private static void add(Map<Monomial, List<Entry>> all, Monomial product, Entry entry) {
    all.computeIfAbsent(product, key -> new ArrayList<>()).add(entry);
  }

  /** Products are of axes, of which the first is the magnitude of ξ. */
  private static void collect(
      Model model, Terms matrix, Map<Monomial, List<Entry>> all, Placing placing) {
    for (Monomial product : matrix.products()) {
      matrix
          .of(product)
          .forEach(
              (row, column, power, value) ->
                  add(
                      all,
                      Monomial.of(
                          IntStream.concat(
                              Arrays.stream(new int[power]), product.factors().map(k -> k + 1))),
                      placing.entry(
                          row,
                          column,
                          model.coupling().side() < 0 && power % 2 == 1
                              ? value.negated()
                              : value)));
    }
  }

  /** The q of a delay is that delay less 1, so each product of those is multiplied out. */
  private static List<Term> terms(Model model, Map<Monomial, List<Entry>> all) {
    IntPredicate isDelay = axis -> model.uncertainty().kindOf(axis) == Uncertainty.Kind.DELAY;
    List<Term> terms = new ArrayList<>();
    all.forEach(
        (product, entries) -> {
          int[] constants = product.factors().filter(isDelay.negate()).toArray();
          int[] delays = product.factors().filter(isDelay).toArray();
          List<Entry> negated =
              entries.stream()
                  .map(own -> new Entry(own.row, own.column, own.dynamic, own.value.negated()))
                  .toList();
          for (int bits = 0; bits < 1 << delays.length; bits++) {
            int[] taken = BitSet.valueOf(new long[] {bits}).stream().map(k -> delays[k]).toArray();
            terms.add(
                new Term(
                    constants, taken, (delays.length - taken.length) % 2 == 0 ? entries : negated));
          }
        });
    return terms;
  }

  /** The values of all that depends on the gains. */
  public static double[] registers(Model model, double[] gains) {
    Tape tape = model.symbolic().tape();
    double[] registers = new double[tape.registers()];
    tape.run(gains, registers);
    return registers;
  }

  /** Whether neither ξ nor a parameter stands in it. */
  public boolean isConstant() {
    return terms.stream().allMatch(term -> term.constants.length + term.delays.length == 0);
  }

  /**
   * Gives each cone its B and C, and each varying parameter a port for each row or column that it
   * stands in.
   */
  private static final class Border {
    private final Model model;
    private final int n;
    private final Map<Monomial, List<Entry>> plain;
    private final Map<Monomial, List<Entry>> all = new LinkedHashMap<>();
    private final List<Integer> inputs = new ArrayList<>();
    private final List<Integer> outputs = new ArrayList<>();
    private final List<Integer> ports = new ArrayList<>();

    Border(Model model, Map<Monomial, List<Entry>> plain) {
      this.model = model;
      this.plain = plain;
      n = model.partition().stateCount();
      plain.forEach((product, entries) -> all.put(product, new ArrayList<>(entries)));
    }

    GainPencil pencil() {
      List<Uncertainty.Parameter> parameters = model.uncertainty().parameters();
      IntStream.rangeClosed(1, parameters.size())
          .filter(axis -> parameters.get(axis - 1).varying())
          .forEach(this::open);
      List<Perturbations.Cone> cones = model.symbolic().cones();
      for (int c = 0; c < cones.size(); c++) {
        collect(
            model,
            cones.get(c).b(),
            all,
            (row, column, value) -> new Entry(row, n + inputs.size() + column, false, value));
        collect(
            model,
            cones.get(c).transposedC(),
            all,
            (state, row, value) -> new Entry(n + outputs.size() + row, state, false, value));
        addPort(-1 - c, cones.get(c).inputs(), cones.get(c).outputs());
      }
      Function<List<Integer>, int[]> array = list -> list.stream().mapToInt(k -> k).toArray();
      return new GainPencil(
          model,
          n,
          terms(model, all),
          array.apply(inputs),
          array.apply(outputs),
          array.apply(ports));
    }

    private void addPort(int block, int columns, int rows) {
      inputs.addAll(Collections.nCopies(columns, ports.size()));
      outputs.addAll(Collections.nCopies(rows, ports.size()));
      ports.add(block);
    }

    /** A power of the parameter is opened to first order. */
    private void open(int axis) {
      Map<Monomial, List<Entry>> own = new LinkedHashMap<>();
      plain.forEach(
          (product, entries) -> {
            int[] factors = product.factors().toArray();
            IntStream.range(0, factors.length)
                .filter(k -> factors[k] == axis)
                .mapToObj(
                    k ->
                        Monomial.of(
                            IntStream.range(0, factors.length)
                                .filter(j -> j != k)
                                .map(j -> factors[j])))
                .forEach(rest -> entries.forEach(entry -> add(own, rest, entry)));
          });
      Function<ToIntFunction<Entry>, List<Integer>> lines =
          side ->
              own.values().stream().flatMap(List::stream).map(side::applyAsInt).distinct().toList();
      ToIntFunction<Entry> signal = entry -> entry.column + (entry.dynamic ? n : 0);
      boolean byRows = lines.apply(Entry::row).size() <= lines.apply(signal).size();
      ToIntFunction<Entry> side = byRows ? Entry::row : signal;
      for (int line : lines.apply(side)) {
        int input = n + inputs.size();
        int output = n + outputs.size();
        add(
            all,
            Monomial.ONE,
            byRows
                ? new Entry(line, input, false, ONE)
                : new Entry(output, line % n, line >= n, ONE));
        own.forEach(
            (rest, entries) ->
                entries.stream()
                    .filter(entry -> side.applyAsInt(entry) == line)
                    .forEach(
                        entry ->
                            add(
                                all,
                                rest,
                                byRows
                                    ? entry.at(output, entry.column)
                                    : new Entry(entry.row, input, false, entry.value))));
        addPort(axis, 1, 1);
      }
    }
  }
}
