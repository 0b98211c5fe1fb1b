package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.FreeNames;
import io.ximax.model.expression.MatlabLiteral;
import io.ximax.model.expression.Poles;
import io.ximax.model.expression.Scope;
import io.ximax.model.signals.Equation;
import io.ximax.model.signals.StateSpace;
import io.ximax.model.signals.TransferMatrix;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys {@code plant} and {@code controller}, which stand for y = plant · u and u = −controller
 * · y.
 */
final class LoopForm {
  static final List<String> KEYS = List.of("plant", "controller");

  /** One of the two, once its size is known. */
  private record Part(int outputs, int inputs, Wiring wiring) {}

  /** Adds the equations of a part, given its first output and its first input. */
  private interface Wiring {
    void connect(int output, int input);
  }

  private final Scope scope;
  private final SignalModel model;
  private final String key;
  private final Node node;

  private LoopForm(Node node, String key, Scope scope, SignalModel model) {
    this.scope = scope;
    this.model = model;
    this.key = key;
    this.node = node;
  }

  /** Says how to write what other programs take as lists of coefficients. */
  static void refuseOtherKeys(Node.Mapping model) {
    for (Node node :
        Stream.concat(Stream.of(model), KEYS.stream().flatMap(key -> model.find(key).stream()))
            .toList()) {
      for (String key : List.of("num", "den", "delay")) {
        if (node instanceof Node.Mapping mapping && mapping.find(key).isPresent()) {
          throw mapping
              .find(key)
              .get()
              .error(
                  "there is no key '%s'; write a transfer function as an expression, as in 'plant: (s + 2)/(s^2 + 3*s + 1)*exp(-0.1*s)' with 'controller: 1'"
                      .formatted(key));
        }
      }
    }
  }

  private static void requireBoth(Fields fields) {
    if (KEYS.stream().anyMatch(key -> fields.optional(key) == null)) {
      throw fields
          .place()
          .error(
              "a loop needs both 'plant' and 'controller'; for a loop gain by itself, write"
                  + " 'controller: 1'");
    }
  }

  /** The numbers of its outputs and of its inputs. Takes the sampling period, or 0. */
  static int[] sizeOfPlant(Fields fields, Scope scope, double period) {
    requireBoth(fields);
    Part plant =
        new LoopForm(fields.required("plant"), "plant", scope, new SignalModel(scope))
            .part(period, 0);
    return new int[] {plant.outputs, plant.inputs};
  }

  /** Takes the sampling period, or 0, and the structure of a controller that is not written out. */
  static SignalModel read(
      Fields fields, Scope scope, double period, @Nullable ControllerStructure structure) {
    requireBoth(fields);
    SignalModel model = new SignalModel(scope);
    Part plant = new LoopForm(fields.required("plant"), "plant", scope, model).part(period, 0);
    Node written = structure == null ? fields.required("controller") : structure.node();
    Part controller = new LoopForm(written, "controller", scope, model).part(0, plant.outputs);
    if (controller.outputs != plant.inputs || controller.inputs != plant.outputs) {
      throw fields
          .required("controller")
          .error(
              "controller is %s x %s, but must be %s x %s, for a row for each input of the plant and a column for each output"
                  .formatted(controller.outputs, controller.inputs, plant.inputs, plant.outputs));
    }
    int y = model.add(SignalModel.numbered("y", plant.outputs));
    int u = model.add(SignalModel.numbered("u", plant.inputs));
    plant.wiring.connect(y, u);
    controller.wiring.connect(u, y);
    return model;
  }

  /**
   * Takes the period at which a function of s is sampled, and the number of inputs if that is
   * known.
   */
  private Part part(double period, int inputs) {
    if (node instanceof Node.Mapping) {
      return matrices();
    }
    if (NamedMatrices.namesFile(node)) {
      throw node.error(
          "%s names a file; give its matrices as in {A: plant.mat, B: plant.mat, C: plant.mat}"
              .formatted(key));
    }
    boolean held = period > 0 && !scope.knows("s") && mentions(node, "s");
    return held ? scope.inContinuousTime(() -> functions(period, inputs)) : functions(0, inputs);
  }

  private static boolean mentions(Node node, String name) {
    return node instanceof Node.Scalar text
        ? FreeNames.holds(text.value(), name)
        : node instanceof Node.Sequence list
            && list.items().stream().anyMatch(item -> mentions(item, name));
  }

  private Part functions(double period, int length) {
    List<List<Form>> entries = entries(length);
    try {
      TransferMatrix matrix = new TransferMatrix(entries, scope);
      Optional<StateSpace> states =
          period > 0 || matrix.isReducible() ? matrix.realization() : Optional.empty();
      if (period > 0) {
        states =
            Optional.of(
                states
                    .orElseThrow(
                        () ->
                            new InputException(
                                "under dt, a plant in s is sampled only if it is proper and has"
                                    + " nothing uncertain, no gain and no delay; otherwise write it"
                                    + " in z"))
                    .sampled(period));
      }
      int inputs = entries.get(0).size();
      return new Part(
          entries.size(),
          inputs,
          states
              .map(found -> wiring(found.order(), entries.size(), inputs, found::row))
              .orElse(matrix.isByColumns() ? byColumns(matrix.lines()) : byRows(matrix.lines())));
    } catch (InputException cause) {
      throw node.error(key + ": " + cause.getMessage());
    }
  }

  private List<List<Form>> entries(int length) {
    if (node instanceof Node.Scalar text && !MatlabLiteral.isOne(text.value().strip())) {
      return List.of(List.of(scope.expression(node, key)));
    }
    List<Node> items = node.asList();
    SymbolicMatrix matrix =
        SymbolicMatrix.written(
            node,
            "K",
            key,
            length > 0 || items.size() == 1 ? length : items.size(),
            scope::expression);
    if (matrix.rows().isEmpty() || matrix.columns() == 0) {
      throw node.error(key + " is empty");
    }
    return matrix.dense();
  }

  private Form signed(Form output) {
    return key.equals("controller") ? output.negated() : output;
  }

  /** Some forms times as many signals. */
  private Form combination(List<Form> factors, IntFunction<Form> signals) {
    return Form.sum(
        IntStream.range(0, factors.size())
            .mapToObj(k -> factors.get(k).times(signals.apply(k), scope.tape()))
            .toList(),
        scope.tape());
  }

  private void define(int signal, Form factor, Form value) {
    model.add(
        new Equation(
            factor.times(Form.variable(signal, 0), scope.tape()),
            value,
            signal,
            true,
            node.place(),
            key));
  }

  private Wiring byRows(List<Poles.Common> rows) {
    return (output, input) ->
        IntStream.range(0, rows.size())
            .forEach(
                i ->
                    define(
                        output + i,
                        scope.poles().product(rows.get(i).poles()),
                        signed(
                            combination(
                                rows.get(i).numerators(), j -> Form.variable(input + j, 0)))));
  }

  /** Each input passes through its denominator first, as in the controller form. */
  private Wiring byColumns(List<Poles.Common> columns) {
    return (output, input) -> {
      int[] inner =
          IntStream.range(0, columns.size())
              .map(j -> model.addFor(output, "%s.v%s".formatted(key, j + 1)))
              .toArray();
      IntStream.range(0, inner.length)
          .forEach(
              j ->
                  define(
                      inner[j],
                      scope.poles().product(columns.get(j).poles()),
                      Form.variable(input + j, 0)));
      for (int i = 0; i < columns.get(0).numerators().size(); i++) {
        int row = i;
        define(
            output + i,
            Form.of(1),
            signed(
                combination(
                    columns.stream().map(column -> column.numerators().get(row)).toList(),
                    j -> Form.variable(inner[j], 0))));
      }
    };
  }

  /** Takes each row of [A, B; C, D], followed by the factor of its left side. */
  private Wiring wiring(int order, int outputs, int inputs, IntFunction<List<Form>> rows) {
    return (output, input) -> {
      int[] states =
          IntStream.range(0, order)
              .map(k -> model.addFor(output, "%s.x%s".formatted(key, k + 1)))
              .toArray();
      for (int i = 0; i < order + outputs; i++) {
        List<Form> row = rows.apply(i);
        Form factor = row.get(order + inputs);
        Form right =
            combination(
                row.subList(0, order + inputs),
                j -> Form.variable(j < order ? states[j] : input + j - order, 0));
        if (i < order) {
          model.add(
              new Equation(
                  factor.times(Form.variable(states[i], 1), scope.tape()),
                  right,
                  Form.NO_VARIABLE,
                  false,
                  node.place(),
                  key));
        } else {
          define(output + i - order, factor, signed(right));
        }
      }
    };
  }

  private Part matrices() {
    Fields fields = Fields.of(node, key, "A", "B", "C", "D");
    BiFunction<String, Integer, SymbolicMatrix> read =
        (role, length) ->
            SymbolicMatrix.written(
                fields.required(role),
                role.equals("D") ? "K" : role,
                "%s of %s".formatted(role, key),
                length,
                scope);
    SymbolicMatrix a = read.apply("A", 0);
    int n = a.rows().size();
    a.expect(n, n, "since it is square");
    SymbolicMatrix b = read.apply("B", n);
    b.expect(n, b.columns(), "for a row for each state");
    SymbolicMatrix c =
        fields.optional("C") == null
            ? SymbolicMatrix.identity("C", node.place(), n)
            : read.apply("C", n);
    int outputs = c.rows().size();
    c.expect(outputs, n, "for a column for each state");
    SymbolicMatrix given = fields.optional("D") == null ? null : read.apply("D", b.columns());
    SymbolicMatrix d =
        given == null || given.rows().stream().allMatch(Map::isEmpty)
            ? new SymbolicMatrix(
                "D", node.place(), b.columns(), Collections.nCopies(outputs, Map.of()))
            : given;
    d.expect(outputs, b.columns(), "to fit the rows of C and the columns of B");
    return new Part(
        outputs,
        b.columns(),
        wiring(
            n,
            outputs,
            b.columns(),
            i ->
                Stream.of(
                        i < n ? a.row(i) : c.row(i - n),
                        i < n ? b.row(i) : d.row(i - n),
                        List.of(Form.of(1)))
                    .flatMap(List::stream)
                    .toList()));
  }
}
