package io.ximax.model.frequency;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Pulls the variables of a group's equations out into few channels: Horner's scheme for several
 * orders of the variables, by rows and by columns, and then the reduction of one variable at a time
 * (as in Hecker and Varga 2006).
 */
public final class Realization {
  private static final int SHUFFLES = 6;

  /** An entry of the polynomial matrix, in a line that is a row or a column. */
  private record Term(int line, int input, List<Integer> variables, double value) {
    Term transposed() {
      return new Term(input, line, variables, value);
    }

    Term without(Integer variable) {
      List<Integer> rest = new ArrayList<>(variables);
      rest.remove(variable);
      return new Term(line, input, rest, value);
    }
  }

  private Realization() {}

  /** There is none if it would have more channels than their limit. */
  public static Optional<Interconnection> of(LoopEquations loop) {
    int n = loop.order();
    List<Term> terms = new ArrayList<>();
    loop.terms()
        .forEach(
            (product, matrix) -> {
              List<Integer> variables = product.factors().boxed().toList();
              matrix.entries().stream()
                  .filter(entry -> entry.value() != 0 && !variables.isEmpty())
                  .forEach(e -> terms.add(new Term(e.row(), e.column(), variables, e.value())));
            });
    List<Term> transposed = terms.stream().map(Term::transposed).toList();
    return orders(loop.terms().keySet()).stream()
        .<Supplier<SignalFlow>>flatMap(
            order ->
                Stream.of(
                    () -> flow(terms, n, loop.inputs(), order),
                    () -> flow(transposed, loop.inputs(), n, order).transposed()))
        .flatMap(Realization::withinLimit)
        .min(Comparator.comparingLong(SignalFlow::entries))
        .map(flow -> interconnection(flow, loop.inputs()));
  }

  private static Stream<SignalFlow> withinLimit(Supplier<SignalFlow> flow) {
    try {
      return Stream.of(flow.get().merged());
    } catch (ArithmeticException tooMany) {
      return Stream.empty();
    }
  }

  /** The first takes out the highest powers first. Without products there is no other. */
  private static Set<List<Integer>> orders(Set<Monomial> products) {
    Map<Integer, Integer> powers = new TreeMap<>();
    products.forEach(
        product -> product.factors().forEach(k -> powers.merge(k, product.powerOf(k), Math::max)));
    List<Integer> order = new ArrayList<>(powers.keySet());
    order.sort(Comparator.comparingInt(k -> -powers.getOrDefault(k, 0)));
    Set<List<Integer>> orders = new LinkedHashSet<>(Set.of(List.copyOf(order)));
    if (products.stream().anyMatch(product -> product.factors().distinct().count() > 1)) {
      Collections.reverse(order);
      Random random = new Random(0);
      for (int k = 0; k <= SHUFFLES; k++) {
        orders.add(List.copyOf(order));
        Collections.shuffle(order, random);
      }
    }
    return orders;
  }

  private static SignalFlow flow(List<Term> terms, int lines, int inputs, List<Integer> order) {
    SignalFlow flow = new SignalFlow(inputs);
    Map<Integer, List<Term>> byLine = terms.stream().collect(Collectors.groupingBy(Term::line));
    for (int line = 0; line < lines; line++) {
      flow.outputs().add(horner(flow, byLine.getOrDefault(line, List.of()), order));
    }
    return flow;
  }

  private static LinearForm horner(SignalFlow flow, List<Term> terms, List<Integer> order) {
    LinearForm sum = new LinearForm();
    Map<Integer, List<Term>> quotients = new TreeMap<>(Comparator.comparingInt(order::indexOf));
    for (Term term : terms) {
      term.variables.stream()
          .min(Comparator.comparingInt(order::indexOf))
          .ifPresentOrElse(
              k -> quotients.computeIfAbsent(k, key -> new ArrayList<>()).add(term.without(k)),
              () -> sum.add(term.input, term.value));
    }
    quotients.forEach((k, rest) -> sum.add(1, flow.product(k, horner(flow, rest, order))));
    return sum;
  }

  private static Interconnection interconnection(SignalFlow flow, int inputs) {
    int m = flow.channels().size();
    return new Interconnection(
        flow.channels().stream().mapToInt(SignalFlow.Channel::variable).toArray(),
        matrix(flow.channels().stream().map(SignalFlow.Channel::read).toList(), 0, inputs + m),
        matrix(flow.outputs(), inputs, m));
  }

  private static Triplets matrix(List<LinearForm> rows, int firstSignal, int width) {
    List<Triplets.Entry> entries = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      int row = i;
      rows.get(i)
          .forEach(
              (signal, weight) ->
                  entries.add(new Triplets.Entry(row, signal - firstSignal, weight)));
    }
    return new Triplets(rows.size(), width, entries);
  }
}
