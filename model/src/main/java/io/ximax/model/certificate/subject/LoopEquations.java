package io.ximax.model.certificate.subject;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equations A x − E y = 0 of a group of states, as one polynomial matrix [A, −E]. Its variables
 * are the axes of an absolute {@link Region}: the magnitude of ξ, and the parameters' deviations.
 *
 * @param terms none of which is 0. They have one more column for each port
 */
public record LoopEquations(int order, Map<Monomial, Triplets> terms, Ports ports) {
  /** Takes a group in which the system is block triangular. */
  public static LoopEquations of(Subject subject, Uncertainty uncertainty, int[] states) {
    int n = states.length;
    Map<Integer, Integer> places = new HashMap<>();
    IntStream.range(0, n).forEach(k -> places.put(states[k], k));
    Map<Monomial, List<Triplets.Entry>> entries = new LinkedHashMap<>();
    for (boolean ofE : new boolean[] {false, true}) {
      Stream<Uncertainty.Term> terms =
          Stream.concat(
              CompressedMatrix.terms(ofE ? subject.e() : subject.a()),
              (ofE ? uncertainty.e() : uncertainty.a()).stream());
      for (Uncertainty.Term term : terms.toList()) {
        Dyadic sign = ofE ? sign(uncertainty, term).negated() : sign(uncertainty, term);
        for (Triplets.Entry entry : term.matrix().entries()) {
          Integer row = places.get(entry.row());
          Integer column = places.get(entry.column());
          if (row != null && column != null && entry.value() != 0) {
            Dyadic value = entry.exact().times(sign);
            entries
                .computeIfAbsent(variables(term), key -> new ArrayList<>())
                .add(Triplets.Entry.of(row, ofE ? n + column : column, value));
          }
        }
      }
    }
    Map<Monomial, Triplets> sums = new LinkedHashMap<>();
    entries.forEach((product, own) -> sums.put(product, Triplets.summed(n, 2 * n, own)));
    return new LoopEquations(n, sums, Ports.none(n));
  }

  /** The length of (x, y, h). */
  public int inputs() {
    return 2 * order + ports.count();
  }

  static Dyadic sign(Uncertainty uncertainty, Uncertainty.Term term) {
    return uncertainty.side() < 0 && term.power() % 2 == 1 ? Dyadic.MINUS_ONE : Dyadic.ONE;
  }

  static Monomial variables(Uncertainty.Term term) {
    return Monomial.of(
        IntStream.concat(
            Arrays.stream(new int[term.power()]), term.deviations().factors().map(k -> k + 1)));
  }

  /** The term that holds no variable. */
  public Triplets constant() {
    return terms.getOrDefault(Monomial.ONE, new Triplets(order, inputs(), List.of()));
  }

  /** The same without the terms that are 0 all over a box. */
  public LoopEquations on(Region box, Uncertainty uncertainty) {
    IntPredicate idle =
        axis ->
            switch (uncertainty.kindOf(axis)) {
              case REAL, PHASE -> box.size(axis) == 0;
              case DELAY ->
                  box.size(axis) == 0 && uncertainty.parameters().get(axis - 1).nominal() == 0;
              case DYNAMIC -> false;
            };
    Map<Monomial, Triplets> kept = new LinkedHashMap<>(terms);
    kept.keySet().removeIf(product -> product.factors().anyMatch(idle));
    return new LoopEquations(order, kept, ports);
  }

  public boolean isConstant() {
    return ports.count() == 0 && terms.keySet().stream().allMatch(Monomial.ONE::equals);
  }
}
