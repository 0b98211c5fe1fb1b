package io.ximax.model.modelfile;

import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Derivatives;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.FreeNames;
import io.ximax.model.expression.Scope;
import io.ximax.model.signals.Equation;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The key {@code equations} of a model file. */
final class EquationForm {
  private final Node node;
  private final Scope scope;

  EquationForm(Node node, Scope scope) {
    this.node = node;
    this.scope = scope;
  }

  /** A listed ẋ is x', unless it has an equation of its own and so is just a name. */
  static List<String> spelled(List<String> listed, int equations) {
    if (roots(listed).size() == equations) {
      return listed;
    }
    Set<String> names = new HashSet<>(listed);
    return listed.stream()
        .map(
            state -> {
              String primed = Derivatives.undotted(state);
              return names.contains(primed.replace("'", "")) ? primed : state;
            })
        .toList();
  }

  /** The listed states that are not the derivative of another. */
  private static List<String> roots(List<String> states) {
    Set<String> derivatives = states.stream().map(state -> state + "'").collect(Collectors.toSet());
    return states.stream().filter(state -> !derivatives.contains(state)).toList();
  }

  /** Takes the states that the file lists. */
  SignalModel read(List<String> states, Place place) {
    List<String> signals = roots(states);
    if (signals.size() != node.asList().size()) {
      Set<String> names = new HashSet<>(states);
      throw node.error(
          "there are %s equations, but the states need %s: one for each of %s%s"
              .formatted(
                  node.asList().size(),
                  signals.size(),
                  Names.some(
                      states.stream()
                          .map(state -> state + "'")
                          .filter(next -> !names.contains(next))
                          .toList()),
                  dotHint(states)
                      + (signals.size() < node.asList().size()
                          ? ". List each signal, also one that has no derivative, or list none"
                          : "")));
    }
    scope.defineSignals(signals, /* found= */ false, place);
    return equations(signals);
  }

  /**
   * The names that are not declared. What is wrong within an equation is said before their count
   * is.
   */
  List<String> signals() {
    Map<String, Integer> uses =
        FreeNames.of(
            node.asList().stream().map(equation -> equation.text("an equation")).toList(),
            scope::knows,
            scope.isDiscrete());
    List<String> signals = List.copyOf(uses.keySet());
    scope.defineSignals(signals, /* found= */ true, node.place());
    equations(signals);
    int count = node.asList().size();
    if (signals.size() != count) {
      List<String> lone = signals.stream().filter(name -> uses.getOrDefault(name, 0) == 1).toList();
      throw node.error(
          "there must be one equation for each signal, which is any name that is not declared. There are %s for %s: %s%s%s"
              .formatted(
                  count,
                  signals.size(),
                  Names.some(signals),
                  signals.size() < count || lone.isEmpty()
                      ? ""
                      : ". What stands only once may be misspelt, or an input, which you can leave"
                          + " out: "
                          + Names.some(lone),
                  dotHint(signals)));
    }
    return signals;
  }

  private static String dotHint(List<String> states) {
    Set<String> names = new HashSet<>(states);
    return states.stream()
        .filter(
            state ->
                !names.contains(Derivatives.spelledOut(state))
                    && names.contains(Derivatives.spelledOut(state).replace("'", "")))
        .findFirst()
        .map(
            state ->
                ". If %s is a derivative, write it as %s"
                    .formatted(state, Derivatives.spelledOut(state)))
        .orElse("");
  }

  /**
   * A signal is defined by the first equation {@code u = …}, unless another begins with its
   * derivative.
   */
  private SignalModel equations(List<String> signals) {
    List<Node> written = node.asList();
    List<Scope.Sides> all =
        IntStream.range(0, written.size())
            .mapToObj(k -> scope.equation(written.get(k), "equation " + (k + 1)))
            .toList();
    BitSet taken = new BitSet();
    all.stream()
        .flatMap(sides -> sides.left().terms().keySet().stream().limit(1))
        .filter(term -> term.order() > 0 && term.variable() != Form.NO_VARIABLE)
        .forEach(term -> taken.set(term.variable()));
    SignalModel model = new SignalModel(scope);
    model.add(signals);
    for (int k = 0; k < all.size(); k++) {
      Scope.Sides sides = all.get(k);
      int signal =
          sides.left().terms().keySet().stream()
              .mapToInt(Form.Term::variable)
              .findFirst()
              .orElse(Form.NO_VARIABLE);
      boolean defines =
          signal != Form.NO_VARIABLE
              && !taken.get(signal)
              && sides.left().poles().isEmpty()
              && sides.left().terms().equals(Form.variable(signal, 0).terms());
      if (defines) {
        taken.set(signal);
      }
      model.add(
          new Equation(
              sides.left(),
              sides.right(),
              defines ? signal : Form.NO_VARIABLE,
              defines && sides.transfer(),
              written.get(k).place(),
              "equation " + (k + 1)));
    }
    return model;
  }
}
