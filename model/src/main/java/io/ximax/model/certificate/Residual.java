package io.ximax.model.certificate;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What an interconnection leaves out of a group's equations, once its channels are multiplied out
 * exactly. It is counted against each cell, so a proof is about the equations themselves.
 */
final class Residual {
  /** The products that multiplying out may take. */
  private static final long MOST_PRODUCTS = 5_000_000;

  /** A product of the variables, times one entry of (x, y, h). */
  private record Term(Monomial product, int column) {}

  private final int order;
  private final int inputs;
  private final List<Map<Term, Dyadic>> rows = new ArrayList<>();
  private long products;

  Residual(LoopEquations equations, Interconnection channels) {
    order = equations.order();
    inputs = equations.inputs();
    List<Map<Term, Dyadic>> signals = new ArrayList<>();
    for (int column = 0; column < inputs; column++) {
      signals.add(Map.of(new Term(Monomial.ONE, column), Dyadic.ONE));
    }
    Map<Integer, List<Triplets.Entry>> reads =
        channels.reads().entries().stream().collect(Collectors.groupingBy(Triplets.Entry::row));
    for (int i = 0; i < channels.channels(); i++) {
      Monomial variable = Monomial.of(IntStream.of(channels.axes()[i]));
      Map<Term, Dyadic> w = new HashMap<>();
      for (Triplets.Entry entry : reads.getOrDefault(i, List.of())) {
        add(w, entry.exact(), variable, signals.get(entry.column()));
      }
      signals.add(w);
    }
    IntStream.range(0, order).forEach(row -> rows.add(new HashMap<>()));
    for (Triplets.Entry entry : channels.feeds().entries()) {
      Map<Term, Dyadic> w = signals.get(inputs + entry.column());
      add(rows.get(entry.row()), entry.exact().negated(), Monomial.ONE, w);
    }
    for (var term : equations.terms().entrySet()) {
      if (term.getKey().degree() > 0) {
        for (Triplets.Entry entry : term.getValue().entries()) {
          add(rows.get(entry.row()), entry.exact(), term.getKey(), signals.get(entry.column()));
        }
      }
    }
  }

  private void add(Map<Term, Dyadic> sum, Dyadic factor, Monomial product, Map<Term, Dyadic> row) {
    products += row.size();
    row.forEach(
        (term, value) -> {
          Rejection.unless(
              products <= MOST_PRODUCTS
                  && term.product.degree() + product.degree() <= 4 * Limits.DEGREE
                  && Math.abs(value.exponent()) <= Limits.COEFFICIENT_BITS,
              "its channels have too many terms, or too long ones, to be multiplied out");
          Term place = new Term(term.product.times(product), term.column);
          if (sum.merge(place, factor.times(value), Dyadic::plus).signum() == 0) {
            sum.remove(place);
          }
        });
  }

  /**
   * For each equation and each entry of (x, y, h), a bound on its size, given one on each variable.
   */
  Dyadic[][] bounds(IntFunction<Dyadic> ofAxis) {
    Map<Monomial, Dyadic> sizes = new HashMap<>();
    Function<Monomial, Dyadic> size =
        product -> product.factors().mapToObj(ofAxis).reduce(Dyadic.ONE, Dyadic::times);
    Dyadic[][] bounds = new Dyadic[order][inputs];
    for (int i = 0; i < order; i++) {
      Dyadic[] row = bounds[i];
      Arrays.fill(row, Dyadic.ZERO);
      rows.get(i)
          .forEach(
              (term, value) ->
                  row[term.column] =
                      row[term.column].plus(
                          value.abs().times(sizes.computeIfAbsent(term.product, size))));
    }
    return bounds;
  }
}
