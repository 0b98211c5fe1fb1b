package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.InputException;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Block;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Blocks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * A system with all that it declares, at any coupling and any deviations of its parameters. Where
 * its blocks lie does not depend on the gains. Immutable.
 */
@Internal
public final class Family {
  private final CoupledSystem system;
  private final Partition partition;
  private final List<Block> blocks;

  /** Whether the links are among those, and so not in A. */
  private final boolean linksApart;

  private final List<Wiring> wirings;
  private final List<Uncertainty.Term> termsOfE;
  private final List<Uncertainty.Term> termsOfA;
  private final BlockLayout layoutOfE;
  private final BlockLayout layoutOfA;
  private final TermSum e;
  private final TermSum a;

  private Family(
      CoupledSystem system, Partition partition, List<Block> blocks, boolean linksApart) {
    this.system = system;
    this.partition = partition;
    Uncertainty uncertainty = system.uncertainty();
    if (uncertainty.needsFrequencies()) {
      throw new InputException("only the full criterion takes delays and dynamic blocks");
    }
    this.blocks = blocks;
    this.linksApart = linksApart;
    wirings =
        blocks.stream()
            .map(block -> new Wiring(block, system.coupling().nominal(), partition))
            .toList();
    termsOfE =
        Stream.concat(terms(system.blockE(), system.expanded().e()), uncertainty.e().stream())
            .toList();
    termsOfA =
        Stream.concat(terms(system.blockA(), system.expanded().a()), uncertainty.a().stream())
            .filter(term -> !linksApart || !uncertainty.isOfLink(term))
            .toList();
    Graph diagonal = Graph.diagonal(partition.count());
    boolean whole = partition.count() == 1;
    layoutOfE = layout(whole ? diagonal : system.blockE().graph(), termsOfE);
    layoutOfA =
        layout(
            whole || linksApart ? diagonal : system.blockA().graph().plus(layoutOfE.graph()),
            termsOfA);
    e = sum(termsOfE, layoutOfE);
    a = sum(termsOfA, layoutOfA);
  }

  static Family bySubsystems(CoupledSystem system) {
    return new Family(
        system,
        system.partition(),
        Stream.<Block>concat(system.uncertainty().cones().stream(), system.links().stream())
            .toList(),
        system.uncertainty().hasLinks());
  }

  /** The same with {@link Block#minimal()} blocks. */
  public Family minimal() {
    return blocks.isEmpty()
        ? this
        : new Family(
            system,
            partition,
            blocks.stream().flatMap(block -> block.minimal().stream()).toList(),
            linksApart);
  }

  /** As one subsystem, in which all its links have the same factor ξ. */
  public static Family whole(CoupledSystem system) {
    return new Family(
        system,
        new Partition(Map.of("whole", system.partition().states())),
        List.copyOf(system.uncertainty().cones()),
        /* linksApart= */ false);
  }

  private static Stream<Uncertainty.Term> terms(Blocks matrix, SortedMap<Integer, Triplets> exact) {
    SortedMap<Integer, Triplets> powers = new TreeMap<>(exact);
    for (int power = 0; exact.isEmpty() && power <= matrix.degree(); power++) {
      double[] values = matrix.values(power);
      List<Triplets.Entry> entries = new ArrayList<>();
      matrix
          .layout()
          .forEachEntry(
              (place, row, column) -> {
                if (values[place] != 0) {
                  entries.add(new Triplets.Entry(row, column, values[place]));
                }
              });
      powers.put(power, new Triplets(matrix.layout().order(), matrix.layout().order(), entries));
    }
    return powers.entrySet().stream()
        .map(power -> new Uncertainty.Term(power.getKey(), Monomial.ONE, power.getValue()));
  }

  /** Some blocks, and those in which parameters stand. */
  private BlockLayout layout(Graph nominal, List<Uncertainty.Term> terms) {
    Graph uncertain =
        Graph.of(
            partition.count(),
            edges ->
                terms.stream()
                    .filter(term -> term.deviations().degree() > 0)
                    .flatMap(term -> term.matrix().entries().stream())
                    .forEach(
                        entry ->
                            edges.add(
                                partition.owner(entry.row()), partition.owner(entry.column()))));
    return new BlockLayout(partition.sizes(), nominal.plus(uncertain));
  }

  private TermSum sum(List<Uncertainty.Term> terms, BlockLayout layout) {
    return new TermSum(
        terms,
        layout.length(),
        (row, column) -> layout.place(partition.owner(row), partition.owner(column), row, column));
  }

  public CoupledSystem system() {
    return system;
  }

  /** The states of each subsystem. */
  public int[] sizes() {
    return partition.sizes();
  }

  /** The cones, and then the independent links by rows. */
  public List<Block> blocks() {
    return blocks;
  }

  public Blocks e(Point point) {
    return Blocks.of(layoutOfE, e.at(point, product -> true));
  }

  /** Without the decay rate, and without the links that are blocks. */
  public Blocks a(Point point) {
    return Blocks.of(layoutOfA, a.at(point, product -> true));
  }

  public FrozenSystem at(Point point) {
    return at(point, product -> true);
  }

  /**
   * With only those terms of A that have some products of deviations. The decay rate goes with the
   * empty product.
   */
  public FrozenSystem at(Point point, Predicate<Monomial> taken) {
    TimeBase time = system.time();
    Blocks right = e(point);
    Blocks left = Blocks.of(layoutOfA, a.at(point, taken));
    List<Channel> channels = wirings.stream().map(wiring -> wiring.at(point)).toList();
    if (time.decay() > 0 && time.isDiscrete()) {
      left = left.scaled((i, j) -> 1 / time.radius());
      channels =
          channels.stream()
              .map(own -> own.with(own.into().scaled(1 / time.radius()), own.from()))
              .toList();
    } else if (time.decay() > 0 && taken.test(Monomial.ONE)) {
      left = left.plus(time.decay(), right);
    }
    return new FrozenSystem(Math.abs(point.xi()), right, left, channels);
  }

  /** Whether ξ stands in any term, other than through the ranges. */
  public boolean isCoupled() {
    return Stream.concat(termsOfE.stream(), termsOfA.stream()).anyMatch(term -> term.power() > 0);
  }

  /**
   * The degrees of E, of A and of the blocks' B along one of the coordinates of a {@link Point}.
   */
  public record Degrees(int e, int a, int b) {}

  public Degrees degrees(int axis, boolean absolute) {
    ToIntFunction<Stream<Uncertainty.Term>> degree =
        terms ->
            terms
                .mapToInt(
                    term ->
                        axis > 0
                            ? term.deviations().powerOf(axis - 1)
                            : term.power() + (absolute ? 0 : term.deviations().degree()))
                .max()
                .orElse(0);
    // A power of ξ may be missing at just these gains.
    boolean ofCoupling = axis == 0 && !linksApart && !absolute;
    return new Degrees(
        Math.max(
            ofCoupling ? system.pattern().degreeOfE() : 0, degree.applyAsInt(termsOfE.stream())),
        Math.max(
            ofCoupling ? system.pattern().degreeOfA() : 0, degree.applyAsInt(termsOfA.stream())),
        degree.applyAsInt(blocks.stream().flatMap(block -> block.b().stream())));
  }
}
