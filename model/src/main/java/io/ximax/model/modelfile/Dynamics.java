package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Denominators;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Operators;
import io.ximax.model.system.Entries;
import io.ximax.model.system.Partition;
import io.ximax.model.system.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Collects the terms of E, of A and of each cone's B. It applies an implied coupling to the
 * off-diagonal blocks, and clears denominators.
 */
final class Dynamics {
  /** A term that waits until its row is whole. */
  private record Waiting(Terms matrix, int column, Form value) {}

  private final Partition partition;
  private final boolean couplingImplied;
  private final Place place;
  private final @Nullable Denominators denominators;
  private final @Nullable Operators operators;
  private final Terms e;
  private final Terms a;
  private final Map<Integer, List<Waiting>> rows = new TreeMap<>();

  /** The factors by which rows take in a cone, where those are not 1. */
  private final Map<Integer, Form> inputScales = new HashMap<>();

  /**
   * Takes the operators and the denominators if there may be any, and with the last needs {@link
   * #clearDenominators()}.
   */
  Dynamics(
      Partition partition,
      boolean couplingImplied,
      Place place,
      @Nullable Denominators denominators,
      @Nullable Operators operators) {
    this.operators = operators;
    this.partition = partition;
    this.couplingImplied = couplingImplied;
    this.place = place;
    this.denominators = denominators;
    e = new Terms(partition);
    a = new Terms(partition);
  }

  boolean isCouplingImplied() {
    return couplingImplied;
  }

  Partition partition() {
    return partition;
  }

  Terms e() {
    return e;
  }

  Terms a() {
    return a;
  }

  /** Refuses matrices that are too large, once all their terms are in. */
  void close() {
    try {
      List.of(a.nominal(), e.nominal()).forEach(Entries::layout);
    } catch (InputException tooLarge) {
      throw place.error(String.valueOf(tooLarge.getMessage()));
    }
  }

  /** Adds a term to {@link #e()}, to {@link #a()} or to a B. The term's variable does not count. */
  void add(Terms matrix, int row, int column, Form.Term term, Coefficient coefficient) {
    if (operators == null || term.monomial().degree() == 0) {
      addExpanded(matrix, row, column, term, coefficient);
      return;
    }
    Form expanded;
    try {
      expanded = operators.expanded(term, coefficient);
    } catch (InputException misused) {
      throw place.error(String.valueOf(misused.getMessage()));
    }
    expanded.terms().forEach((own, value) -> addExpanded(matrix, row, column, own, value));
  }

  private void addExpanded(
      Terms matrix, int row, int column, Form.Term term, Coefficient coefficient) {
    if (denominators != null) {
      rows.computeIfAbsent(row, key -> new ArrayList<>())
          .add(new Waiting(matrix, column, Form.of(term, coefficient)));
      return;
    }
    try {
      store(matrix, row, column, term, coefficient);
    } catch (InputException tooLarge) {
      throw place.error(String.valueOf(tooLarge.getMessage()));
    }
  }

  void scaleInputs(int row, Form factor) {
    if (!Coefficient.of(1).equals(factor.asCoefficient())) {
      inputScales.put(row, factor);
    }
  }

  Optional<Form> inputScale(int row) {
    return Optional.ofNullable(inputScales.get(row));
  }

  /** Multiplies each row by its denominators. */
  void clearDenominators() {
    rows.forEach(
        (row, terms) -> {
          try {
            List<Form> cleared =
                Objects.requireNonNull(denominators)
                    .cleared(terms.stream().map(Waiting::value).toList());
            for (int k = 0; k < terms.size(); k++) {
              Waiting own = terms.get(k);
              cleared
                  .get(k)
                  .terms()
                  .forEach((term, value) -> store(own.matrix, row, own.column, term, value));
            }
          } catch (InputException tooLarge) {
            throw place.error(
                "the row of %s: %s".formatted(partition.states().get(row), tooLarge.getMessage()));
          }
        });
    rows.clear();
  }

  private void store(Terms matrix, int row, int column, Form.Term term, Coefficient coefficient) {
    boolean scaled =
        couplingImplied
            && (matrix.equals(a) || matrix.equals(e))
            && partition.owner(row) != partition.owner(column);
    int power = scaled ? term.power() + 1 : term.power();
    Monomial product = term.monomial();
    if (product.degree() > 0
        && (power + product.degree() > Limits.DEGREE
            || product.factors().anyMatch(k -> product.powerOf(k) > Limits.PARAMETER_DEGREE))) {
      throw new InputException(
          "without its denominators, its degree is above the limit of %s in one uncertain parameter, or of %s in all and the coupling"
              .formatted(Limits.PARAMETER_DEGREE, Limits.DEGREE));
    }
    matrix.of(product).add(row, column, power, coefficient);
  }
}
