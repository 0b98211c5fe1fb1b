package io.ximax.model.certificate.subject;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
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

/**
 * An independent link: h is C x times a number from −|ξ| to |ξ|. That commutes with any matrix, so
 * its multiplier is a full one. B is the columns of its block of A₁ that are not 0, and C picks
 * their states.
 *
 * @param into the subsystem that it leads into
 * @param from the one that it comes from
 */
public record Link(List<Uncertainty.Term> b, Triplets c, int into, int from) implements Channel {
  /** By rows. */
  static Stream<Link> all(Subject subject, Uncertainty uncertainty) {
    if (!uncertainty.hasLinks()) {
      return Stream.empty();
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
    return blocks.values().stream().map(block -> of(block, owners));
  }

  /** The subsystem of each state of a system with independent links. */
  private static int[] owners(Uncertainty uncertainty) {
    int[] sizes = uncertainty.linked().stream().mapToInt(size -> size).toArray();
    return new BlockLayout(sizes, Graph.diagonal(sizes.length)).owners();
  }

  private static Link of(Map<Monomial, List<Triplets.Entry>> block, int[] owners) {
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
    return new Link(b, c, owners[all.get(0).row()], owners[used[0]]);
  }

  static void checkShape(Subject subject, Uncertainty uncertainty) {
    if (!uncertainty.hasLinks()) {
      return;
    }
    Shapes.require(
        uncertainty.linked().stream().allMatch(size -> size > 0)
            && uncertainty.linked().stream().mapToLong(size -> size).sum() == subject.order(),
        "the sizes under links must add up to the number of states");
    Shapes.require(
        subject.e().size() == 1
            && subject.a().size() <= 2
            && uncertainty.e().stream().allMatch(term -> term.power() == 0)
            && uncertainty.a().stream().allMatch(term -> term.power() <= 1),
        "independent links need an E without the coupling, and an A that is linear in it");
    int[] owners = owners(uncertainty);
    Stream.of(
            CompressedMatrix.terms(subject.e()),
            CompressedMatrix.terms(subject.a()),
            uncertainty.e().stream(),
            uncertainty.a().stream())
        .flatMap(terms -> terms)
        .forEach(
            term ->
                Shapes.require(
                    term.matrix().entries().stream()
                        .allMatch(
                            e -> (owners[e.row()] != owners[e.column()]) == (term.power() > 0)),
                    "with independent links the coupling, and nothing else, stands between"
                        + " subsystems"));
  }

  @Override
  public double rate() {
    return 1;
  }

  @Override
  public int order() {
    return c.height();
  }
}
