package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Derivatives;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.system.Partition;
import io.ximax.model.system.Perturbations;
import io.ximax.model.system.Terms;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The key {@code cones} of a model file. */
final class ConeReader {
  private final Scope scope;
  private final Layout layout;
  private final Partition partition;
  private final Dynamics dynamics;

  /**
   * Whether the states are those that the file lists, so that positions mean what the user takes
   * them to.
   */
  private final boolean asListed;

  /** The states that are no signal of the user's, and no derivative of one. */
  private final Set<String> madeUp;

  /** The states that each name stands for. A subsystem comes before a state of the same name. */
  private final Map<String, int[]> named = new LinkedHashMap<>();

  ConeReader(Scope scope, DynamicsReader.Read read) {
    this.scope = scope;
    layout = read.layout();
    dynamics = read.dynamics();
    asListed = read.isAsListed();
    madeUp =
        read.hosts().keySet().stream()
            .filter(state -> state.contains("."))
            .collect(Collectors.toSet());
    partition = layout.partition();
    for (int i = 0; i < partition.count(); i++) {
      named.put(partition.names().get(i), partition.positionsOf(i));
    }
    for (int state = 0; state < partition.stateCount(); state++) {
      named.putIfAbsent(partition.states().get(state), new int[] {state});
    }
  }

  /** Reads one, and adds its B to the rows of the dynamics. */
  Perturbations.Cone read(Node node, String what) {
    Fields fields = Fields.of(node, what, "into", "from", "B", "C", "bound");
    double bound = scope.constant(fields.required("bound"), "the bound of " + what);
    if (bound < 0) {
      throw fields
          .required("bound")
          .error(
              "the bound of %s must be from 0 up, but is %s"
                  .formatted(what, Numbers.format(bound)));
    }
    Terms b = new Terms(dynamics.partition());
    Terms c = new Terms(dynamics.partition());
    int inputs =
        side(
            fields,
            what,
            "into",
            "B",
            (state, channel, term, value) ->
                scaled(Form.of(term, value), state, node, what)
                    .terms()
                    .forEach((own, factor) -> dynamics.add(b, state, channel, own, factor)));
    int outputs =
        side(
            fields,
            what,
            "from",
            "C",
            (state, channel, term, value) -> c.nominal().add(state, channel, 0, value));
    return new Perturbations.Cone(bound, b, inputs, c, outputs);
  }

  /** A row that signals were eliminated from has been multiplied by their factors. */
  private Form scaled(Form entry, int state, Node node, String what) {
    Form scale = dynamics.inputScale(state).orElse(null);
    if (scale != null
        && (scale.terms().isEmpty()
            || scale.terms().keySet().stream().anyMatch(term -> term.power() > 0))) {
      throw node.error(
          "%s goes into %s, whose equation is not the one that was written: it held a function of s, or was combined with others. Let the cone go into an equation that only gives a derivative, and give each function of s a signal of its own"
              .formatted(what, partition.states().get(state)));
    }
    return scale == null ? entry : entry.times(scale, scope.tape());
  }

  private interface Sink {
    void add(int state, int channel, Form.Term term, Coefficient value);
  }

  /**
   * Reads B or the transpose of C, which is given by states or as a matrix. Returns its columns.
   */
  private int side(Fields fields, String what, String key, String role, Sink sink) {
    Node matrix = fields.optional(role);
    Node chosen = fields.optional(key);
    if (matrix != null && chosen != null) {
      throw matrix.error("%s has both '%s' and %s; keep one".formatted(what, key, role));
    }
    if (matrix != null) {
      requireAsListed(matrix, what);
      return written(matrix, role, "%s of %s".formatted(role, what), sink);
    }
    int[] states =
        chosen == null
            ? IntStream.range(0, partition.stateCount()).toArray()
            : chosen.asList().stream()
                .flatMapToInt(item -> Arrays.stream(states(item, what)))
                .distinct()
                .toArray();
    if (states.length == 0) {
      throw fields
          .place()
          .error("'%s' of %s is empty; leave it out for all the states".formatted(key, what));
    }
    for (String state :
        Arrays.stream(states).mapToObj(partition.states()::get).filter(madeUp::contains).toList()) {
      throw fields
          .place()
          .error(
              "'%s' of %s takes in %s, a state that ximax has made up; name states of your own"
                  .formatted(key, what, state));
    }
    IntStream.range(0, states.length)
        .forEach(k -> sink.add(states[k], k, Form.UNIT, Coefficient.of(1)));
    return states.length;
  }

  private void requireAsListed(Node node, String what) {
    if (!asListed) {
      throw node.error(
          "%s goes by the positions of the states, but ximax has chosen those: %s. Name them under 'into' and 'from'"
              .formatted(what, Names.some(partition.states())));
    }
  }

  private int[] states(Node item, String what) {
    String name = item.text("a subsystem or a state of " + what);
    int[] states =
        named.getOrDefault(
            name, named.get(Derivatives.undotted(Derivatives.primed(name, known -> false))));
    if (states == null && Double.isNaN(Numbers.parse(name))) {
      throw item.error(
          what
              + (asListed ? "" : " takes only signals that stay states")
              + ": "
              + Names.unknown("subsystem or state", name, named.keySet()));
    }
    if (states == null) {
      requireAsListed(item, what);
    }
    return states != null
        ? states
        : new int[] {
          layout.state(
              (int) item.wholeNumber("a state's position in " + what, 1, partition.stateCount())
                  - 1)
        };
  }

  private int written(Node node, String role, String what, Sink sink) {

    int n = partition.stateCount();
    boolean input = role.equals("B");
    SymbolicMatrix matrix = SymbolicMatrix.written(node, role, what, n, scope);
    matrix.expect(
        input ? n : matrix.rows().size(), input ? matrix.columns() : n, "for the " + n + " states");
    if (matrix.rows().stream().allMatch(Map::isEmpty)) {
      throw node.error(what + " is 0, so the cone does nothing; remove it");
    }
    for (int i = 0; i < matrix.rows().size(); i++) {
      for (var entry : matrix.rows().get(i).entrySet()) {
        for (var term : entry.getValue().terms().entrySet()) {
          if (term.getKey().variable() != Form.NO_VARIABLE
              || term.getKey().power() > 0
              || (!input && term.getKey().monomial().degree() > 0)) {
            throw node.error(
                what
                    + " must not depend on a state or the coupling"
                    + (input ? "" : ", nor on an uncertain parameter"));
          }
          sink.add(
              layout.state(input ? i : entry.getKey()),
              input ? entry.getKey() : i,
              term.getKey(),
              term.getValue());
        }
      }
    }
    return input ? matrix.columns() : matrix.rows().size();
  }
}
