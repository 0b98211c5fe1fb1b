package io.ximax.model.certificate.subject;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * The inputs h of a system through which all acts that is not linear or varies in time. A varying
 * parameter has one for each entry of (x, y) that it multiplies. A cone has as many as the longer
 * of its h and its C x.
 *
 * @param blocks for each, the axis of its parameter, or −1 − c for cone c. Like ones are adjacent
 * @param reads for each, the row of (x, y) that it acts on
 */
public record Ports(int[] blocks, Triplets reads) {
  public static Ports none(int states) {
    return new Ports(new int[0], new Triplets(0, 2 * states, List.of()));
  }

  public int count() {
    return blocks.length;
  }

  /** The ports of each block. */
  public List<int[]> groups() {
    return Arrays.stream(blocks)
        .distinct()
        .mapToObj(block -> IntStream.range(0, count()).filter(i -> blocks[i] == block).toArray())
        .toList();
  }

  /** The range of each port's gain at a magnitude of ξ, rounded outwards. */
  public Region ranges(Uncertainty uncertainty, double coupling) {
    Region hull = Region.of(uncertainty, coupling, coupling, /* absolute= */ true);
    double nominal = Math.abs(uncertainty.nominal());
    Region ranges = new Region(new double[count()], new double[count()]);
    for (int i = 0; i < count(); i++) {
      ranges.high()[i] =
          blocks[i] > 0
              ? hull.high()[blocks[i]]
              : Dyadic.of(uncertainty.cones().get(-1 - blocks[i]).bound())
                  .times(Dyadic.of(uncertainty.probe() == null ? coupling : nominal))
                  .quotientAbove(nominal);
      ranges.low()[i] = blocks[i] > 0 ? hull.low()[blocks[i]] : -ranges.high()[i];
    }
    return ranges;
  }

  /** Whether no term holds two varying parameters, nor a cone's B any. Links have no ports. */
  public static boolean canTake(Uncertainty uncertainty) {
    ToLongFunction<Uncertainty.Term> varying =
        term ->
            term.deviations()
                .factors()
                .filter(k -> uncertainty.parameters().get(k).varying())
                .count();
    return !uncertainty.hasLinks()
        && uncertainty.terms().allMatch(term -> varying.applyAsLong(term) <= 1)
        && uncertainty.cones().stream()
            .flatMap(cone -> cone.b().stream())
            .allMatch(term -> varying.applyAsLong(term) == 0);
  }

  /** The axis of the parameter that varies in a product, or 0. */
  private static int varying(Monomial product, Uncertainty uncertainty) {
    return product
        .factors()
        .filter(axis -> axis > 0 && uncertainty.parameters().get(axis - 1).varying())
        .findFirst()
        .orElse(0);
  }

  /** Each such axis with each column that it multiplies, rising. */
  private static List<List<Integer>> pairs(LoopEquations loop, Uncertainty uncertainty) {
    return loop.terms().entrySet().stream()
        .filter(term -> varying(term.getKey(), uncertainty) > 0)
        .flatMap(
            term ->
                term.getValue().entries().stream()
                    .map(entry -> List.of(varying(term.getKey(), uncertainty), entry.column())))
        .distinct()
        .sorted(
            Comparator.<List<Integer>>comparingInt(pair -> pair.get(0))
                .thenComparingInt(pair -> pair.get(1)))
        .toList();
  }

  /** The equations of all the states, in order, with their varying terms and the cones as ports. */
  public static LoopEquations opened(LoopEquations loop, Uncertainty uncertainty) {
    int n = loop.order();
    List<Integer> blocks = new ArrayList<>();
    List<Triplets.Entry> reads = new ArrayList<>();
    Map<Monomial, List<Triplets.Entry>> terms = new LinkedHashMap<>();
    Function<Monomial, List<Triplets.Entry>> of =
        product -> terms.computeIfAbsent(product, key -> new ArrayList<>());
    List<List<Integer>> pairs = pairs(loop, uncertainty);
    for (List<Integer> pair : pairs) {
      reads.add(new Triplets.Entry(blocks.size(), pair.get(1), 1));
      blocks.add(pair.get(0));
    }
    for (var term : loop.terms().entrySet()) {
      int own = varying(term.getKey(), uncertainty);
      List<Triplets.Entry> entries =
          of.apply(Monomial.of(term.getKey().factors().filter(axis -> own == 0 || axis != own)));
      for (Triplets.Entry entry : term.getValue().entries()) {
        entries.add(
            own == 0
                ? entry
                : entry.at(entry.row(), 2 * n + pairs.indexOf(List.of(own, entry.column()))));
      }
    }
    for (int c = 0; c < uncertainty.cones().size(); c++) {
      Uncertainty.Cone cone = uncertainty.cones().get(c);
      int first = blocks.size();
      cone.c().entries().forEach(entry -> reads.add(entry.at(first + entry.row(), entry.column())));
      for (Uncertainty.Term term : cone.b()) {
        Dyadic sign = LoopEquations.sign(uncertainty, term);
        for (Triplets.Entry entry : term.matrix().entries()) {
          of.apply(LoopEquations.variables(term))
              .add(
                  Triplets.Entry.of(
                      entry.row(), 2 * n + first + entry.column(), entry.exact().times(sign)));
        }
      }
      blocks.addAll(Collections.nCopies(Math.max(cone.inputs(), cone.c().height()), -1 - c));
    }
    Map<Monomial, Triplets> sums = new LinkedHashMap<>();
    terms.forEach(
        (product, own) -> sums.put(product, Triplets.summed(n, 2 * n + blocks.size(), own)));
    return new LoopEquations(
        n,
        sums,
        new Ports(
            blocks.stream().mapToInt(block -> block).toArray(),
            new Triplets(blocks.size(), 2 * n, reads)));
  }
}
