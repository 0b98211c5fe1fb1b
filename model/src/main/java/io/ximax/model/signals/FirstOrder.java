package io.ximax.model.signals;

import io.ximax.model.Limits;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some equations as a regular system of first order. A signal's derivatives are states up to its
 * {@link Offsets offset}. A row that has one gets as many states more, as in the observer form, and
 * signals that have none are eliminated.
 *
 * @param rows in which a variable is a state, with an order of 0 or 1. There is one for each state
 *     whose derivative is not the next state
 */
public record FirstOrder(List<State> states, List<Row> rows) {
  /**
   * A state.
   *
   * @param signal the one that it is a derivative of, or was added for
   * @param linked whether the next state is its derivative
   */
  public record State(String name, int signal, boolean linked) {}

  /**
   * Takes as many equations as signals, and whether it matters that those with derivatives stay
   * apart.
   *
   * @throws InputException if they are ill-posed or improper, or have an index above 1
   */
  public static FirstOrder of(
      List<String> signals, List<Equation> equations, Scope scope, boolean keepsRows) {
    List<Row> rows =
        equations.stream()
            .map(equation -> Row.of(equation, scope))
            .collect(Collectors.toCollection(ArrayList::new));
    Elimination elimination = new Elimination(scope, keepsRows);
    Offsets offsets = new Regularization(rows, signals, scope.sample(), elimination).offsets();
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).form().terms().keySet().stream()
          .anyMatch(
              term ->
                  term.order() > offsets.ofSignals()[term.variable()]
                      && scope.operators().varying(term).findAny().isPresent())) {
        throw rows.get(i)
            .source()
            .error("what varies in time multiplies a derivative that no equation gives");
      }
    }
    List<State> states = new ArrayList<>();
    int[] first = new int[signals.size()];
    for (int j = 0; j < first.length; j++) {
      first[j] = states.size();
      int own = offsets.ofSignals()[j];
      for (int k = 0; k < own; k++) {
        states.add(
            new State(
                scope.isDiscrete() && k > 0
                    ? "%s[+%s]".formatted(signals.get(j), k)
                    : signals.get(j) + "'".repeat(k),
                j,
                k + 1 < own));
      }
      for (int k = 1; k <= offsets.ofRows()[offsets.rowOf()[j]]; k++) {
        states.add(new State(signals.get(j) + "." + k, j, false));
      }
    }
    if (states.isEmpty()) {
      throw equations
          .get(0)
          .place()
          .error("the model has no states: no derivative is left once its signals are eliminated");
    }
    return new FirstOrder(
        List.copyOf(states),
        new Lowering(offsets, first, states.size(), scope.tape()).of(rows, elimination));
  }

  static void checkSize(List<Row> rows) {
    if (rows.size() > Limits.SIGNALS) {
      throw rows.get(0)
          .source()
          .place()
          .error(
              "E is singular, or the equations do not give each highest derivative. That is taken for up to %s signals, and there are %s"
                  .formatted(Limits.SIGNALS, rows.size()));
    }
  }

  /**
   * Writes rows in the states. Until it is eliminated, signal j has the number of states plus j.
   */
  private record Lowering(Offsets offsets, int[] first, int count, Tape tape) {
    List<Row> of(List<Row> rows, Elimination elimination) {
      int[] signalOf = new int[rows.size()];
      IntStream.range(0, rows.size()).forEach(j -> signalOf[offsets.rowOf()[j]] = j);
      List<Row> lowered = new ArrayList<>();
      for (int i = 0; i < rows.size(); i++) {
        lowered.addAll(
            observerForm(
                rows.get(i),
                offsets.ofRows()[i],
                first[signalOf[i]] + offsets.ofSignals()[signalOf[i]]));
      }
      List<Integer> algebraic =
          IntStream.range(0, rows.size())
              .filter(j -> offsets.ofSignals()[j] == 0)
              .mapToObj(j -> count + j)
              .toList();
      if (!algebraic.isEmpty()) {
        checkSize(rows);
        elimination.remove(lowered, algebraic, count);
      }
      return lowered;
    }

    /** Σ sᵏ f_k = 0 becomes ξ₁ = f_a, ξ₂ = ξ₁' + f_(a−1), and so on to 0 = ξ_a' + f₀. */
    private List<Row> observerForm(Row row, int added, int start) {
      List<Row> rows = new ArrayList<>();
      for (int k = 0; k <= added; k++) {
        int power = added - k;
        Form part = row.form().moved(term -> lowered(term, power));
        Form form =
            Form.sum(
                List.of(
                    k == 0 ? Form.ZERO : Form.variable(start + k - 1, 1),
                    part,
                    k == added ? Form.ZERO : Form.variable(start + k, 0).negated()),
                tape);
        rows.add(added == 0 ? new Row(part, row.input(), row.source()) : row.with(form));
      }
      return rows;
    }

    /** A term's place among the states, if just so many powers of s are left over. */
    private Form.@Nullable Term lowered(Form.Term term, int left) {
      int signal = term.variable();
      int own = offsets.ofSignals()[signal];
      if (Math.max(0, term.order() - own) != left) {
        return null;
      }
      int state = Math.min(term.order(), own - 1);
      return own == 0
          ? term.on(count + signal, 0)
          : term.on(first[signal] + state, term.order() - left - state);
    }
  }
}
