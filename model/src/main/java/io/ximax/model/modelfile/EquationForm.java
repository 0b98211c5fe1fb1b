package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Derivatives;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.system.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns equations, written as in a paper, into the rows of E and A. */
final class EquationForm {
  private final Scope scope;
  private final List<String> states;

  /** For each variable past the states, the state whose derivative it is. */
  private final List<Integer> derivatives = new ArrayList<>();

  /** The states whose derivative is a state too, with that state. Their rows are implied. */
  private final Map<Integer, Integer> links = new LinkedHashMap<>();

  EquationForm(Scope scope, Partition partition, int equations, Place place) {
    this.scope = scope;
    states = spelled(partition.states(), equations);
    Map<String, Integer> numbers = new HashMap<>();
    for (String state : states) {
      numbers.put(state, numbers.size());
      scope.defineVariable(state, place);
    }
    for (int i = 0; i < states.size(); i++) {
      String derivative = states.get(i) + "'";
      Integer linked = numbers.get(derivative);
      if (linked == null) {
        scope.defineVariable(derivative, place);
        derivatives.add(i);
      } else {
        links.put(i, linked);
      }
    }
  }

  /** A listed ẋ is x', unless it has an equation of its own and so is just a name. */
  private static List<String> spelled(List<String> listed, int equations) {
    Set<String> names = new HashSet<>(listed);
    if (listed.stream().filter(state -> !names.contains(state + "'")).count() == equations) {
      return listed;
    }
    return listed.stream()
        .map(
            state -> {
              String primed = Derivatives.undotted(state);
              return names.contains(primed.replace("'", "")) ? primed : state;
            })
        .toList();
  }

  void read(Node node, Dynamics dynamics) {
    List<Node> written = node.asList();
    if (written.size() != derivatives.size()) {
      String needed =
          derivatives.stream()
              .limit(20)
              .map(i -> states.get(i) + "'")
              .collect(Collectors.joining(", "));
      throw node.error(
          "there are "
              + written.size()
              + " equations, but the states need "
              + derivatives.size()
              + ": one for each of "
              + needed
              + dotHint());
    }
    List<Form> equations = new ArrayList<>();
    for (Node equation : written) {
      String what = "equation " + (equations.size() + 1);
      Form form = scope.equation(equation, what);
      for (Form.Term term : form.terms().keySet()) {
        if (term.variable() == Form.NO_VARIABLE) {
          throw equation.error(
              what + ": it is not linear in the states: a term has no state in it");
        }
      }
      equations.add(form);
    }
    links.forEach(
        (state, derivative) -> {
          dynamics.add(dynamics.e(), state, state, Form.UNIT, Coefficient.of(1));
          dynamics.add(dynamics.a(), state, derivative, Form.UNIT, Coefficient.of(1));
        });
    int[] equationOf = match(equations, written);
    if (dynamics.isCouplingImplied() && equations.size() <= Limits.DENSE_STATES) {
      equationOf = dominant(equations);
    }
    for (int d = 0; d < equationOf.length; d++) {
      addRow(derivatives.get(d), equations.get(equationOf[d]), dynamics);
    }
  }

  private String dotHint() {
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

  private void addRow(int row, Form equation, Dynamics dynamics) {
    for (var entry : equation.terms().entrySet()) {
      Form.Term term = entry.getKey();
      int variable = term.variable();
      Coefficient value = entry.getValue();
      if (variable < states.size()) {
        dynamics.add(dynamics.a(), row, variable, term, value.negated());
      } else {
        dynamics.add(dynamics.e(), row, derivatives.get(variable - states.size()), term, value);
      }
    }
  }

  /**
   * Gives each derivative an equation that holds it at ξ = 0, by augmenting paths. That sorts the
   * rows into their subsystems, in whatever order the user wrote them.
   */
  private int[] match(List<Form> equations, List<Node> written) {
    int[] equationOf = new int[equations.size()];
    Arrays.fill(equationOf, -1);
    for (int k = 0; k < equations.size(); k++) {
      if (!augment(k, equations, equationOf, new BitSet())) {
        throw written
            .get(k)
            .error(
                "E is singular: at zero coupling, equation "
                    + (k + 1)
                    + " determines no derivative that the equations before it leave open");
      }
    }
    return equationOf;
  }

  /**
   * An implied coupling scales what lies outside an equation's own subsystem, so with a mass matrix
   * the choice matters. The largest product of coefficients depends on neither units nor order. In
   * a tie, the equations go with the states in the order written.
   */
  private int[] dominant(List<Form> equations) {
    double[][] cost = new double[equations.size()][equations.size()];
    for (int k = 0; k < cost.length; k++) {
      Arrays.fill(cost[k], Double.POSITIVE_INFINITY);
      for (var term : equations.get(k).terms().entrySet()) {
        int d = term.getKey().variable() - states.size();
        if (d >= 0 && term.getKey().isNominal()) {
          cost[k][d] =
              -StrictMath.log(
                      Math.abs(scope.denominators().nominalFactor(term.getKey(), term.getValue())))
                  + (d == k ? 0 : 1e-9);
        }
      }
    }
    return Assignment.cheapest(cost);
  }

  private boolean augment(int equation, List<Form> equations, int[] equationOf, BitSet tried) {
    for (boolean displacing : new boolean[] {false, true}) {
      for (Form.Term term : equations.get(equation).terms().keySet()) {
        int d = term.variable() - states.size();
        if (d < 0
            || term.power() > 0
            || !term.isNominal()
            || tried.get(d)
            || (equationOf[d] >= 0 && !displacing)) {
          continue;
        }
        tried.set(d);
        if (equationOf[d] < 0 || augment(equationOf[d], equations, equationOf, tried)) {
          equationOf[d] = equation;
          return true;
        }
      }
    }
    return false;
  }
}
