package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Block;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.ColumnBasis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * An independent link: h = s C x for any number s from −|ξ| to |ξ|, which commutes with every Z. B
 * is the columns that its block of A has, whatever the gains, and C picks their states.
 *
 * @param into the subsystem that it leads into
 * @param from the one that it comes from
 */
@Internal
public record Link(int into, int from, List<Uncertainty.Term> b, Triplets c) implements Block {
  /** The links by rows, from the terms of A that ξ multiplies. */
  static List<Link> of(Partition partition, Stream<Uncertainty.Term> terms) {
    Map<Long, Map<Monomial, List<Triplets.Entry>>> blocks = new TreeMap<>();
    terms.forEach(
        term ->
            term.matrix()
                .entries()
                .forEach(
                    entry ->
                        blocks
                            .computeIfAbsent(
                                (long) partition.owner(entry.row()) * partition.count()
                                    + partition.owner(entry.column()),
                                key -> new LinkedHashMap<>())
                            .computeIfAbsent(term.deviations(), key -> new ArrayList<>())
                            .add(entry)));
    return blocks.values().stream().map(block -> of(partition, block)).toList();
  }

  private static Link of(Partition partition, Map<Monomial, List<Triplets.Entry>> block) {
    int n = partition.stateCount();
    List<Triplets.Entry> all = block.values().stream().flatMap(List::stream).toList();
    int[] used = all.stream().mapToInt(Triplets.Entry::column).distinct().sorted().toArray();
    return new Link(
        partition.owner(all.get(0).row()),
        partition.owner(used[0]),
        block.entrySet().stream()
            .map(
                term ->
                    new Uncertainty.Term(
                        0,
                        term.getKey(),
                        new Triplets(
                            n,
                            used.length,
                            term.getValue().stream()
                                .map(e -> e.at(e.row(), Arrays.binarySearch(used, e.column())))
                                .toList())))
            .toList(),
        new Triplets(
            used.length,
            n,
            IntStream.range(0, used.length)
                .mapToObj(k -> new Triplets.Entry(k, used[k], 1))
                .toList()));
  }

  @Override
  public double rate(double nominal) {
    return 1;
  }

  @Override
  public int multiplierOrder() {
    return c.height();
  }

  /** A certificate knows a link by its entries that are not 0 at its gains. */
  @Override
  public int[] certifiedRows() {
    return b.stream()
        .flatMap(term -> term.matrix().entries().stream())
        .filter(entry -> entry.exact().signum() != 0)
        .mapToInt(Triplets.Entry::column)
        .distinct()
        .sorted()
        .toArray();
  }

  /** Keeps independent columns of B, and adds the others' rows of C to theirs. */
  @Override
  public Optional<Block> minimal() {
    Map<List<Integer>, double[]> rows = new LinkedHashMap<>();
    IntStream.range(0, b.size())
        .forEach(
            k ->
                b.get(k)
                    .matrix()
                    .entries()
                    .forEach(
                        entry ->
                            rows.computeIfAbsent(
                                        List.of(k, entry.row()), key -> new double[c.height()])[
                                    entry.column()] =
                                entry.value()));
    ColumnBasis basis = ColumnBasis.of(new DMatrixRMaj(rows.values().toArray(double[][]::new)));
    int[] kept = basis.columns();
    List<Triplets.Entry> mixed = new ArrayList<>();
    IntStream.range(0, kept.length)
        .forEach(
            k ->
                c.entries()
                    .forEach(
                        entry ->
                            mixed.add(
                                new Triplets.Entry(
                                    k,
                                    entry.column(),
                                    basis.weights().get(k, entry.row()) * entry.value()))));
    return kept.length == 0
        ? Optional.empty()
        : Optional.of(
            new Link(
                into,
                from,
                b.stream()
                    .map(
                        term ->
                            new Uncertainty.Term(
                                term.power(),
                                term.deviations(),
                                new Triplets(
                                    term.matrix().height(),
                                    kept.length,
                                    term.matrix().entries().stream()
                                        .filter(e -> Arrays.binarySearch(kept, e.column()) >= 0)
                                        .map(
                                            e ->
                                                e.at(
                                                    e.row(), Arrays.binarySearch(kept, e.column())))
                                        .toList())))
                    .toList(),
                Triplets.summed(kept.length, c.width(), mixed)));
  }
}
