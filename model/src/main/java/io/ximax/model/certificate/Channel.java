package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.Dyadic;
import io.ximax.model.Monomial;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cone or an independent link, as an input B h with ‖h‖ ≤ rate · |ξ| · ‖C x‖. A cone's h is any
 * such vector, so its multiplier is a number. A link's is a multiple of C x, so its multiplier is a
 * matrix with a row for each row of C.
 *
 * @param link the subsystems that a link leads into and comes from, or null for a cone
 */
@Internal
public record Channel(double rate, List<Uncertainty.Term> b, Triplets c, int @Nullable [] link) {
  /**
   * The cones, and then the links by rows. A link's B is the columns of its block that are not 0,
   * and its C picks their states.
   */
  public static List<Channel> of(Subject subject, Uncertainty uncertainty) {
    List<Channel> channels = new ArrayList<>();
    for (Uncertainty.Cone cone : uncertainty.cones()) {
      channels.add(
          new Channel(
              Dyadic.of(cone.bound()).quotientAbove(Math.abs(uncertainty.nominal())),
              cone.b(),
              cone.c(),
              null));
    }
    if (!uncertainty.hasLinks()) {
      return channels;
    }
    int[] owners = owners(uncertainty);
    Map<Long, Map<Monomial, List<Triplets.Entry>>> blocks = new TreeMap<>();
    Stream.concat(CompressedMatrix.terms(subject.a()), uncertainty.a().stream())
        .filter(uncertainty::isOfLink)
        .forEach(
            term ->
                term.matrix().entries().stream()
                    .filter(entry -> entry.exact().signum() != 0)
                    .forEach(
                        entry ->
                            blocks
                                .computeIfAbsent(
                                    (long) owners[entry.row()] * owners.length
                                        + owners[entry.column()],
                                    key -> new LinkedHashMap<>())
                                .computeIfAbsent(term.deviations(), key -> new ArrayList<>())
                                .add(entry)));
    blocks.values().forEach(block -> channels.add(link(block, owners)));
    return channels;
  }

  /** The subsystem of each state of a system with independent links. */
  static int[] owners(Uncertainty uncertainty) {
    int[] sizes = uncertainty.linked().stream().mapToInt(size -> size).toArray();
    return new BlockLayout(sizes, Graph.diagonal(sizes.length)).owners();
  }

  private static Channel link(Map<Monomial, List<Triplets.Entry>> block, int[] owners) {
    int n = owners.length;
    List<Triplets.Entry> all = block.values().stream().flatMap(List::stream).toList();
    int[] used = all.stream().mapToInt(Triplets.Entry::column).distinct().sorted().toArray();
    List<Uncertainty.Term> b = new ArrayList<>();
    block.forEach(
        (deviations, entries) ->
            b.add(
                new Uncertainty.Term(
                    0,
                    deviations,
                    new Triplets(
                        n,
                        used.length,
                        entries.stream()
                            .map(e -> e.at(e.row(), Arrays.binarySearch(used, e.column())))
                            .toList()))));
    Triplets c =
        new Triplets(
            used.length,
            n,
            IntStream.range(0, used.length)
                .mapToObj(k -> new Triplets.Entry(k, used[k], 1))
                .toList());
    return new Channel(1, b, c, new int[] {owners[all.get(0).row()], owners[used[0]]});
  }

  /** The order of its multiplier. */
  public int order() {
    return link == null ? 1 : c.height();
  }

  public int inputs() {
    return b.get(0).matrix().width();
  }
}
