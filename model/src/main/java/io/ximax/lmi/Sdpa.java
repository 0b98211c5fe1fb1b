package io.ximax.lmi;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** SDPA's sparse format. It has no equalities, so a balance is substituted. */
final class Sdpa {
  private final StringBuilder text = new StringBuilder();

  private Sdpa() {}

  static String of(List<Double> objective, List<Sdp.Constraint> constraints, Substitution balance) {
    Sdpa file = new Sdpa();
    int pivot = balance.pivot();
    int[] kept = IntStream.range(0, objective.size()).filter(k -> k != pivot).toArray();
    file.line(Stream.of(kept.length));
    file.line(Stream.of(constraints.size()));
    file.line(constraints.stream().map(Sdp.Constraint::order));
    file.line(Arrays.stream(kept).mapToObj(k -> -objective.get(k)));
    for (Sdp.Constraint constraint : constraints) {
      file.append(0, constraint, Term.of(constraint.constant()).times(-1));
      balance
          .applyTo(constraint.terms())
          .forEach((k, term) -> file.append(k < pivot ? k + 1 : k, constraint, term));
    }
    return file.text.toString();
  }

  private void line(Stream<? extends Number> numbers) {
    text.append(numbers.map(Object::toString).collect(Collectors.joining(" "))).append('\n');
  }

  private void append(int matrix, Sdp.Constraint constraint, Term term) {
    int n = constraint.order();
    for (int k = 0; k < term.places().length; k++) {
      int place = term.places()[k];
      line(
          Stream.of(
              matrix, constraint.index() + 1, place % n + 1, place / n + 1, term.values()[k]));
    }
  }
}
