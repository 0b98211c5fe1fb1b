package io.ximax.model.certificate.subject;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.algebra.Triplets.Entry;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.declared.Uncertainty.Term;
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
public record Link(List<Term> b, Triplets c, int into, int from) implements Channel {
  /** By rows. */
  static Stream<Link> all(Subject subject, Uncertainty uncertainty) {
    if (!uncertainty.hasLinks()) {
      return Stream.empty();
    }
    int[] owners = owners(uncertainty);
    Map<Long, Map<Monomial, List<Entry>>> blocks = new TreeMap<>();
    for (Term term : terms(subject.a(), uncertainty.a())) {
      for (Entry entry : term.matrix().entries()) {
        if (uncertainty.isOfLink(term) && entry.exact().signum() != 0) {
          long place = (long) owners[entry.row()] * owners.length + owners[entry.column()];
          var block = blocks.computeIfAbsent(place, key -> new LinkedHashMap<>());
          block.computeIfAbsent(term.deviations(), key -> new ArrayList<>()).add(entry);
        }
      }
    }
    return blocks.values().stream().map(block -> of(block, owners));
  }

  private static List<Term> terms(List<CompressedMatrix> nominal, List<Term> added) {
    return Stream.concat(CompressedMatrix.terms(nominal), added.stream()).toList();
  }

  /** The subsystem of each state of a system with independent links. */
  private static int[] owners(Uncertainty uncertainty) {
    int[] sizes = uncertainty.linked().stream().mapToInt(size -> size).toArray();
    return new BlockLayout(sizes, Graph.diagonal(sizes.length)).owners();
  }

  private static Link of(Map<Monomial, List<Entry>> block, int[] owners) {
    int n = owners.length;
    List<Entry> all = block.values().stream().flatMap(List::stream).toList();
    int[] used = all.stream().mapToInt(Entry::column).distinct().sorted().toArray();
    List<Term> b = new ArrayList<>();
    for (var term : block.entrySet()) {
      Stream<Entry> moved =
          term.getValue().stream().map(e -> e.at(e.row(), Arrays.binarySearch(used, e.column())));
      b.add(new Term(0, term.getKey(), new Triplets(n, used.length, moved.toList())));
    }
    List<Entry> c =
        IntStream.range(0, used.length).mapToObj(k -> new Entry(k, used[k], 1)).toList();
    return new Link(b, new Triplets(used.length, n, c), owners[all.get(0).row()], owners[used[0]]);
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
    List<Term> all = new ArrayList<>(terms(subject.e(), uncertainty.e()));
    all.addAll(terms(subject.a(), uncertainty.a()));
    for (Term term : all) {
      for (Entry e : term.matrix().entries()) {
        Shapes.require(
            (owners[e.row()] != owners[e.column()]) == (term.power() > 0),
            "with independent links the coupling, and nothing else, stands between subsystems");
      }
    }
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
