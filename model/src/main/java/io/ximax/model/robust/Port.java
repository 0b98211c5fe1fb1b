package io.ximax.model.robust;

import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;

/**
 * One group's share of a channel's B, or of the transpose of its C, without the columns that it has
 * no entry in.
 */
record Port(int channel, List<Uncertainty.Term> terms) {
  /** The ports of one side of a channel, by their groups. */
  static Map<Integer, Port> of(int channel, List<Uncertainty.Term> terms, Grouping grouping) {
    Map<Integer, List<Uncertainty.Term>> parts = new TreeMap<>();
    terms.forEach(
        term ->
            grouping
                .split(term, /* square= */ false)
                .forEach(
                    (g, part) -> parts.computeIfAbsent(g, key -> new ArrayList<>()).add(part)));
    Map<Integer, Port> ports = new TreeMap<>();
    parts.forEach((g, own) -> ports.put(g, new Port(channel, narrowed(own))));
    return ports;
  }

  private static List<Uncertainty.Term> narrowed(List<Uncertainty.Term> terms) {
    int[] used =
        terms.stream()
            .flatMap(term -> term.matrix().entries().stream())
            .mapToInt(Triplets.Entry::column)
            .distinct()
            .sorted()
            .toArray();
    return terms.stream()
        .map(
            term ->
                new Uncertainty.Term(
                    term.power(),
                    term.deviations(),
                    new Triplets(
                        term.matrix().height(),
                        used.length,
                        term.matrix().entries().stream()
                            .map(e -> e.at(e.row(), Arrays.binarySearch(used, e.column())))
                            .toList())))
        .toList();
  }

  int width() {
    return terms.get(0).matrix().width();
  }

  DMatrixRMaj at(Family.Point point) {
    return Family.sum(terms.get(0).matrix().height(), width(), terms, point, product -> true);
  }
}
