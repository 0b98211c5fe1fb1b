package io.ximax.model.system;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Block;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Block} is wired to some subsystems, which gives its {@link Channel} at any point.
 * Immutable.
 */
final class Wiring {
  /** The rows that one subsystem has in a group of columns. */
  private record Patch(int subsystem, int height, int width, TermSum sum) {}

  private final Block block;
  private final double rate;
  private final List<List<Patch>> into;
  private final Port from;

  /** The channel, if no parameter changes it. */
  private final @Nullable Channel constant;

  Wiring(Block block, double nominal, Partition partition) {
    this.block = block;
    rate = block.rate(nominal);
    into = patches(block.b(), partition);
    from =
        port(
            patches(
                List.of(new Uncertainty.Term(0, Monomial.ONE, block.c().transposed())), partition),
            Point.ORIGIN);
    constant =
        block.b().stream().allMatch(term -> term.deviations().degree() == 0)
            ? evaluated(Point.ORIGIN)
            : null;
  }

  /** Columns that touch the same subsystems form a group. A full multiplier joins them all. */
  private List<List<Patch>> patches(List<Uncertainty.Term> terms, Partition partition) {
    SortedMap<Integer, Set<Integer>> touched = new TreeMap<>();
    terms.forEach(
        term ->
            term.matrix()
                .entries()
                .forEach(
                    entry ->
                        touched
                            .computeIfAbsent(entry.column(), key -> new TreeSet<>())
                            .add(partition.owner(entry.row()))));
    Map<Set<Integer>, List<Integer>> groups = new LinkedHashMap<>();
    touched.forEach(
        (column, own) ->
            groups
                .computeIfAbsent(
                    block.multiplierOrder() > 1 ? Set.of() : own, key -> new ArrayList<>())
                .add(column));
    Map<Integer, List<Uncertainty.Term>> byColumn = new HashMap<>();
    terms.forEach(
        term ->
            term.matrix()
                .entries()
                .forEach(
                    entry ->
                        byColumn
                            .computeIfAbsent(entry.column(), key -> new ArrayList<>())
                            .add(
                                new Uncertainty.Term(
                                    term.power(),
                                    term.deviations(),
                                    new Triplets(
                                        term.matrix().height(),
                                        term.matrix().width(),
                                        List.of(entry))))));
    return groups.values().stream().map(columns -> group(columns, byColumn, partition)).toList();
  }

  /** Takes each column's terms, with one entry each. */
  private static List<Patch> group(
      List<Integer> columns, Map<Integer, List<Uncertainty.Term>> byColumn, Partition partition) {
    Map<Integer, List<Uncertainty.Term>> bySubsystem =
        columns.stream()
            .flatMap(column -> byColumn.getOrDefault(column, List.of()).stream())
            .collect(
                Collectors.groupingBy(
                    term -> partition.owner(term.matrix().entries().get(0).row())));
    int width = columns.size();
    List<Patch> patches = new ArrayList<>();
    bySubsystem.forEach(
        (i, own) ->
            patches.add(
                new Patch(
                    i,
                    partition.size(i),
                    width,
                    new TermSum(
                        own,
                        partition.size(i) * width,
                        (row, column) ->
                            (row - partition.offset(i)) * width
                                + Collections.binarySearch(columns, column)))));
    return patches;
  }

  private static Port port(List<List<Patch>> groups, Point point) {
    List<SortedMap<Integer, DMatrixRMaj>> values = new ArrayList<>();
    for (List<Patch> group : groups) {
      SortedMap<Integer, DMatrixRMaj> blocks = new TreeMap<>();
      group.forEach(
          patch ->
              blocks.put(
                  patch.subsystem,
                  DMatrixRMaj.wrap(
                      patch.height, patch.width, patch.sum.at(point, product -> true))));
      values.add(blocks);
    }
    return new Port(values);
  }

  Channel at(Point point) {
    return constant != null ? constant : evaluated(point);
  }

  private Channel evaluated(Point point) {
    return new Channel(rate, block.multiplierOrder(), port(into, point), from);
  }
}
