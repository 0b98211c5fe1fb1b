package io.ximax.model.signals;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Operators;
import io.ximax.model.expression.Scope;
import io.ximax.model.expression.Tape;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Combines rows without a division, so that nothing is rounded. Each result is freed of the common
 * factor of its numbers, which keeps them as short as in Bareiss's method (1968). One thread's.
 */
final class Elimination {
  /** Products of two 64-bit words, which take a few seconds. */
  private static final double MOST_WORK = 1e9;

  private final Tape tape;
  private final Operators operators;
  private final boolean keepsRows;
  private double work;

  /**
   * Takes whether rows with derivatives are to stay apart even where that raises the degree in the
   * parameters.
   */
  Elimination(Scope scope, boolean keepsRows) {
    tape = scope.tape();
    operators = scope.operators();
    this.keepsRows = keepsRows;
  }

  static boolean isNumber(Form form) {
    Coefficient value = form.asCoefficient();
    return value != null && value.isConstant() && value.factor() != 0;
  }

  /** The pivot times a row, less a multiple of another. */
  Row combined(Row row, Form pivot, Form multiple, Row other) {
    try {
      Form unit = unit(pivot);
      Form own = exact(pivot).times(unit, tape);
      Form form =
          Form.sum(
              List.of(
                  exact(row.form()).times(own, tape),
                  exact(other.form()).times(exact(multiple).times(unit, tape).negated(), tape)),
              tape);
      return reduced(new Row(form, row.input().times(own, tape), row.source()));
    } catch (InputException tooLarge) {
      throw row.source().error("once other signals are put into it, " + tooLarge.getMessage());
    }
  }

  private Form exact(Form form) {
    return form.mapped(tape::exact);
  }

  /** The signed power of two that takes a pivot near 1. */
  private static Form unit(Form pivot) {
    double first = pivot.terms().values().iterator().next().factor();
    return Form.exactly(
        Dyadic.of(first < 0 ? -1 : 1).shifted(first == 0 ? 0 : -Math.getExponent(first)));
  }

  private Row reduced(Row row) {
    BigInteger content = BigInteger.ZERO;
    for (Form form : List.of(row.input(), row.form())) {
      for (Coefficient value : form.terms().values()) {
        BigInteger whole = Objects.requireNonNull(value.exact()).factor().mantissa();
        work += Math.pow(whole.bitLength() / 64.0 + 16, 2);
        if (work > MOST_WORK || whole.bitLength() > Limits.COEFFICIENT_BITS) {
          throw new InputException(
              "its exact coefficients are above the limit on their length; eliminate some signals"
                  + " beforehand");
        }
        content = content.signum() == 0 ? whole.abs() : content.gcd(whole.remainder(content));
      }
    }
    Dyadic divisor = new Dyadic(content, 1 - content.bitLength());
    return content.bitLength() <= 1
        ? row
        : new Row(
            row.form().mapped(value -> over(value, divisor)),
            row.input().mapped(value -> over(value, divisor)),
            row.source());
  }

  private static Coefficient over(Coefficient value, Dyadic divisor) {
    Coefficient.Exact exact = Objects.requireNonNull(value.exact());
    Dyadic quotient =
        new Dyadic(
            exact.factor().mantissa().divide(divisor.mantissa()),
            exact.factor().exponent() - divisor.exponent());
    return value.isConstant()
        ? Coefficient.exactly(quotient)
        : new Coefficient(
            value.factor() / divisor.toDouble(),
            value.register(),
            new Coefficient.Exact(quotient, exact.register()));
  }

  /**
   * Takes a signal out of all rows but one, in which it has no derivative. Returns how many held
   * it.
   */
  int substitute(List<Row> rows, int pivotRow, int signal) {
    Row source = rows.get(pivotRow);
    Form pivot = source.factorOf(signal);
    int count = 0;
    checkOrder(rows, pivotRow, signal);
    for (int i = 0; i < rows.size(); i++) {
      Form multiple = i == pivotRow ? Form.ZERO : rows.get(i).factorOf(signal);
      if (!multiple.terms().isEmpty()) {
        Row rest = combined(rows.get(i), pivot, multiple, source);
        // It cancels exactly, but products of gains are not seen to be alike.
        rows.set(
            i,
            new Row(
                rest.form().moved(term -> term.variable() == signal ? null : term),
                rest.input(),
                rest.source()));
        count++;
      }
    }
    return count;
  }

  /** Whether something varies in time beside a delay or a dynamic block. */
  boolean mustKeepOrder(List<Row> rows) {
    return !operators.isEmpty() && rows.stream().anyMatch(this::varies);
  }

  boolean varies(Row row) {
    return operators.varies(row.form());
  }

  /**
   * In a product, what varies in time is taken to act first. Where it acts on a delayed signal
   * instead, that is the same if this signal is all that it acts on, and is delayed as a whole.
   */
  private void checkOrder(List<Row> rows, int pivotRow, int signal) {
    Row source = rows.get(pivotRow);
    for (int i = 0; !operators.isEmpty() && i < rows.size(); i++) {
      Row row = rows.get(i);
      Form multiple = i == pivotRow ? Form.ZERO : row.factorOf(signal);
      boolean byPivot =
          !multiple.terms().isEmpty()
              && operators.varies(source.factorOf(signal))
              && !blocks(row.form()).equals(Set.of(List.<Integer>of()));
      if (byPivot || (operators.varies(multiple) && !passes(rows, multiple, source, signal))) {
        throw row.source()
            .error(
                "what varies in time here acts on the output of a dynamic block, or on signals with"
                    + " different delays, and that is not supported. Let it act on states, or on"
                    + " one signal that is delayed as a whole");
      }
    }
  }

  private Set<List<Integer>> blocks(Form form) {
    return form.terms().keySet().stream().map(operators::withMemory).collect(Collectors.toSet());
  }

  private boolean passes(List<Row> rows, Form multiple, Row source, int signal) {
    Set<List<Integer>> ofRest =
        blocks(source.form().moved(term -> term.variable() == signal ? null : term));
    Set<Integer> own =
        multiple.terms().keySet().stream()
            .flatMapToInt(operators::varying)
            .boxed()
            .collect(Collectors.toSet());
    return blocks(source.form()).stream().allMatch(List::isEmpty)
        || (blocks(source.factorOf(signal)).stream().allMatch(List::isEmpty)
            && ofRest.size() == 1
            && ofRest.iterator().next().stream().allMatch(operators::letsPass)
            && rows.stream()
                .flatMap(row -> row.form().terms().keySet().stream())
                .allMatch(
                    term ->
                        term.variable() == signal
                            || operators.varying(term).noneMatch(own::contains)));
  }

  /**
   * Takes signals that have no derivative out of some rows, and with each of them one row. Their
   * numbers have been shifted.
   */
  void remove(List<Row> rows, Collection<Integer> algebraic, int shift) {
    Set<Integer> left = new TreeSet<>(algebraic);
    while (!left.isEmpty()) {
      Pivot best = bestPivot(rows, left, shift);
      Form pivot = rows.get(best.row).factorOf(best.signal);
      if (!keepsRows && !isNumber(pivot)) {
        gather(rows, best);
      }
      int users = substitute(rows, best.row, best.signal);
      Row dropped = rows.remove(best.row);
      if (dropped.form().order() > 0 && !dropped.source().isDefinition()) {
        rows.replaceAll(row -> row.with(row.form()));
      }
      // Where the pivot is 0 the system is ill-posed, even if nothing reads that signal.
      if (users == 0 && !isNumber(pivot)) {
        rows.set(0, combined(rows.get(0), pivot, Form.ZERO, dropped));
      }
      left.remove(best.signal);
    }
  }

  /**
   * Each row that a pivot multiplies gets a channel for each of its parameters. So of the rows that
   * hold a signal alike but for a number, all but the first are rid of it.
   */
  private void gather(List<Row> rows, Pivot pivot) {
    int[] users =
        IntStream.range(0, rows.size())
            .filter(i -> i != pivot.row && !rows.get(i).factorOf(pivot.signal).terms().isEmpty())
            .toArray();
    for (int k = 1; k < users.length; k++) {
      Row first = rows.get(users[0]);
      Row row = rows.get(users[k]);
      var term = first.factorOf(pivot.signal).terms().entrySet().iterator().next();
      Form own = Form.of(term.getValue());
      Form multiple =
          Form.of(
              row.factorOf(pivot.signal).terms().getOrDefault(term.getKey(), Coefficient.of(0)));
      Row rest = isNumber(own) && isNumber(multiple) ? combined(row, own, multiple, first) : row;
      if (rest.factorOf(pivot.signal).terms().isEmpty()) {
        rows.set(users[k], rest.with(rest.form()));
      }
    }
  }

  /** A lower rank is better. */
  private record Pivot(int row, int signal, double rank) {}

  /**
   * A number is best, since other pivots raise the degree in the parameters. Then comes a row that
   * has no derivative, which leaves the others as the user wrote them. What a varying parameter
   * acts on goes last, once it is known as a whole.
   */
  private Pivot bestPivot(List<Row> rows, Set<Integer> signals, int shift) {
    Set<Integer> late =
        operators.isEmpty()
            ? Set.of()
            : rows.stream()
                .flatMap(row -> row.form().terms().keySet().stream())
                .filter(term -> operators.varying(term).findAny().isPresent())
                .map(Form.Term::variable)
                .collect(Collectors.toSet());
    Pivot best = null;
    for (int i = 0; i < rows.size() && (best == null || best.rank > 0); i++) {
      Row row = rows.get(i);
      for (int signal : row.orders().keySet()) {
        if (signals.contains(signal)) {
          double rank = (late.contains(signal) ? 16 : 0) + rank(row, signal, shift);
          best = best == null || rank < best.rank ? new Pivot(i, signal, rank) : best;
        }
      }
    }
    if (best == null) {
      throw rows.get(0)
          .source()
          .place()
          .error("the equations are ill-posed: a signal cancels out of all of them");
    }
    return best;
  }

  /** Of the rows with a derivative, the one that the signal weighs most in cancels least. */
  private double rank(Row row, int signal, int shift) {
    double weight = largest(row.factorOf(signal)) / largest(row.form());
    return (isNumber(row.factorOf(signal)) ? 0 : 4)
        + (row.form().order() == 0
            ? 0
            : (keepsRows || varies(row) ? 8 : 2) + 1 - 1 / (1 - StrictMath.log(weight)))
        + (row.source().defines() + shift == signal ? 0 : 1);
  }

  private static double largest(Form form) {
    return form.terms().values().stream()
        .mapToDouble(value -> Math.abs(value.factor()))
        .reduce(Double.MIN_NORMAL, Math::max);
  }
}
