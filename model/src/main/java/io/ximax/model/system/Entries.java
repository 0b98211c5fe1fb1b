package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.Heap;
import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.linalg.Blocks;
import io.ximax.work.Once;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * E or A as a list of terms coefficient · ξ^power at a row and a column. Terms at the same place
 * add up. It is filled while the model is read, and does not change once it is evaluated.
 */
@Internal
public final class Entries {
  /** Of the heap, what analyzing and certifying a model takes for each number of its blocks. */
  private static final int BYTES_A_NUMBER = 90;

  private static final int BYTES_A_BLOCK = 110;
  private static final int BYTES_A_SUBSYSTEM = 4000;

  private final Partition partition;
  private final Supplier<Placement> placement = new Once<>(this::place);
  private int[] rows = new int[16];
  private int[] columns = new int[16];
  private byte[] powers = new byte[16];
  private double[] factors = new double[16];
  private int[] registers = new int[16];

  /** By their numbers, the terms that come of expanding. */
  private final Map<Integer, Coefficient.Exact> exact = new HashMap<>();

  private int count;
  private int degree;

  /** The blocks, with every diagonal one, and each term's place among their numbers. */
  private record Placement(BlockLayout layout, int[] places) {}

  public Entries(Partition partition) {
    this.partition = partition;
  }

  public void add(int row, int column, int power, Coefficient coefficient) {
    if (power > Limits.DEGREE) {
      throw new InputException(
          "the closed loop's degree in the coupling is above the limit of " + Limits.DEGREE);
    }
    if (count == rows.length) {
      resize(2 * count);
    }
    degree = Math.max(degree, power);
    rows[count] = row;
    columns[count] = column;
    powers[count] = (byte) power;
    factors[count] = coefficient.factor();
    if (coefficient.exact() != null) {
      exact.put(count, coefficient.exact());
    }
    registers[count++] = coefficient.register();
  }

  private void resize(int length) {
    rows = Arrays.copyOf(rows, length);
    columns = Arrays.copyOf(columns, length);
    powers = Arrays.copyOf(powers, length);
    factors = Arrays.copyOf(factors, length);
    registers = Arrays.copyOf(registers, length);
  }

  /**
   * Where its blocks lie, whatever the gains.
   *
   * @throws InputException if they hold too many numbers
   */
  public BlockLayout layout() {
    return placement.get().layout;
  }

  private Placement place() {
    resize(count);
    Graph graph =
        Graph.of(
            partition.count(),
            edges -> {
              IntStream.range(0, partition.count()).forEach(i -> edges.add(i, i));
              forEachPlace(
                  (row, column) -> edges.add(partition.owner(row), partition.owner(column)));
            });
    long[] numbers = {0};
    graph.forEach((i, j) -> numbers[0] += (long) partition.size(i) * partition.size(j));
    if (numbers[0] > Limits.ENTRIES) {
      throw new InputException(
          "the nonzero blocks hold more numbers than the limit of " + Limits.ENTRIES);
    }
    Heap.require("this model", heap(numbers[0], graph));
    BlockLayout layout = new BlockLayout(partition.sizes(), graph);
    int[] places = new int[count];
    for (int k = 0; k < count; k++) {
      places[k] =
          layout.place(partition.owner(rows[k]), partition.owner(columns[k]), rows[k], columns[k]);
    }
    return new Placement(layout, places);
  }

  private double heap(long numbers, Graph graph) {
    return 0.5 * (degree + 1) * BYTES_A_NUMBER * numbers
        + (double) BYTES_A_BLOCK * graph.edgeCount()
        + (double) BYTES_A_SUBSYSTEM * partition.count();
  }

  /** About the bytes that analyzing a model with this matrix takes. */
  double heap() {
    return heap(layout().length(), layout().graph());
  }

  /** Visits the row and the column of each term. */
  void forEachPlace(Graph.Edges edges) {
    for (int k = 0; k < count; k++) {
      edges.add(rows[k], columns[k]);
    }
  }

  /** Receives the terms. */
  public interface Visitor {
    void visit(int row, int column, int power, Coefficient coefficient);
  }

  public void forEach(Visitor visitor) {
    for (int k = 0; k < count; k++) {
      visitor.visit(
          rows[k],
          columns[k],
          powers[k],
          new Coefficient(factors[k], registers[k], exact.isEmpty() ? null : exact.get(k)));
    }
  }

  int degree() {
    return degree;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Whether any term comes of expanding. */
  boolean isExpanded() {
    return !exact.isEmpty();
  }

  /** The constants at one place, which are rounded together, and the rest. */
  private record Total(double constant, Dyadic expanded) {
    Total plus(Total other) {
      return new Total(constant + other.constant, expanded.plus(other.expanded));
    }
  }

  /**
   * The matrix of each power of ξ that it has, with exact entries. Takes the number of columns.
   *
   * @throws InputException if an entry is beyond the range of doubles
   */
  SortedMap<Integer, Triplets> exactly(Registers at, int width) {
    Map<Integer, Map<Long, Total>> totals = new HashMap<>();
    forEach(
        (row, column, power, value) ->
            totals
                .computeIfAbsent(power, key -> new TreeMap<>())
                .merge(
                    (long) row * width + column,
                    value.exact() == null
                        ? new Total(value.value(at.values()), Dyadic.ZERO)
                        : new Total(0, at.exact(value.exact())),
                    Total::plus));
    SortedMap<Integer, Triplets> matrices = new TreeMap<>();
    totals.forEach(
        (power, own) ->
            matrices.put(
                power,
                new Triplets(
                    partition.stateCount(),
                    width,
                    own.entrySet().stream()
                        .map(
                            total ->
                                entry(
                                    (int) (total.getKey() / width),
                                    (int) (total.getKey() % width),
                                    total.getValue()))
                        .toList())));
    return matrices;
  }

  private Triplets.Entry entry(int row, int column, Total total) {
    Triplets.Entry entry =
        Double.isFinite(total.constant)
            ? Triplets.Entry.of(row, column, Dyadic.of(total.constant).plus(total.expanded))
            : new Triplets.Entry(row, column, total.constant);
    if (!Double.isFinite(entry.value())) {
      throw new InputException(
          "a coefficient in the row of %s is %s, which is not a finite number"
              .formatted(partition.states().get(row), entry.value()));
    }
    return entry;
  }

  /** The registers that some term depends on. */
  Set<Integer> registers() {
    return Arrays.stream(registers, 0, count)
        .filter(register -> register != Coefficient.NO_REGISTER)
        .boxed()
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The matrix at some values of the registers, with the constant terms weighted. */
  Blocks evaluate(double[] values, double constantWeight) {
    Placement placed = placement.get();
    double[][] coefficients = new double[degree + 1][placed.layout.length()];
    for (int k = 0; k < count; k++) {
      double value =
          factors[k]
              * (registers[k] == Coefficient.NO_REGISTER ? constantWeight : values[registers[k]]);
      if (!Double.isFinite(value)) {
        throw new InputException(
            "the coefficient of %s in the row of %s is %s, which is not a finite number"
                .formatted(
                    partition.states().get(columns[k]), partition.states().get(rows[k]), value));
      }
      coefficients[powers[k]][placed.places[k]] += value;
    }
    return Blocks.of(placed.layout, coefficients);
  }
}
