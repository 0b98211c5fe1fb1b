package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A matrix that is polynomial in ξ and in the uncertain parameters: {@link Entries} for each
 * product of their deviations.
 */
@Internal
public final class Terms {
  private final Partition partition;
  private final Entries nominal;
  private final Map<Monomial, Entries> uncertain = new LinkedHashMap<>();

  public Terms(Partition partition) {
    this.partition = partition;
    nominal = new Entries(partition);
  }

  /** The matrix where every parameter is nominal. */
  public Entries nominal() {
    return nominal;
  }

  /** What a product of deviations multiplies, for adding to it. */
  public Entries of(Monomial deviations) {
    return deviations.degree() == 0
        ? nominal
        : uncertain.computeIfAbsent(deviations, key -> new Entries(partition));
  }

  /** The products that it has, beginning with the empty one. */
  public List<Monomial> products() {
    return Stream.concat(Stream.of(Monomial.ONE), uncertain.keySet().stream()).toList();
  }

  public boolean isEmpty() {
    return uncertain.isEmpty() && nominal.isEmpty();
  }

  /** The registers that some term depends on. */
  Stream<Integer> registers() {
    return products().stream().flatMap(product -> of(product).registers().stream());
  }

  /** The terms that hold a parameter, at some values of the registers. */
  List<Uncertainty.Term> deviations(Registers registers) {
    List<Uncertainty.Term> terms = new ArrayList<>();
    for (Monomial product : uncertain.keySet()) {
      terms.addAll(evaluate(product, partition.stateCount(), registers));
    }
    return terms;
  }

  /** The terms of one product, one for each power of ξ that it has. Takes the number of columns. */
  List<Uncertainty.Term> evaluate(Monomial product, int width, Registers registers) {
    return of(product).exactly(registers, width).entrySet().stream()
        .map(own -> new Uncertainty.Term(own.getKey(), product, own.getValue()))
        .toList();
  }

  /** The nominal matrix by powers of ξ, or nothing if its doubles are exact as they stand. */
  SortedMap<Integer, Triplets> expanded(Registers registers) {
    return nominal.isExpanded()
        ? nominal.exactly(registers, partition.stateCount())
        : new TreeMap<>();
  }
}
