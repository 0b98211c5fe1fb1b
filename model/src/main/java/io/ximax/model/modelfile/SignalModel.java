package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.declared.Probe;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.signals.Equation;
import io.ximax.model.signals.FirstOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The signals of a model and their equations, as they are read. One thread's. */
final class SignalModel {
  private final Scope scope;
  private final List<String> names = new ArrayList<>();

  /** For each signal, the one that the user can list and that its states go with. */
  private final List<Integer> hosts = new ArrayList<>();

  private final List<Equation> equations = new ArrayList<>();

  SignalModel(Scope scope) {
    this.scope = scope;
  }

  /** Adds signals that the user can list, and returns the number of the first. */
  int add(List<String> own) {
    int first = names.size();
    own.forEach(name -> addFor(names.size(), name));
    return first;
  }

  /** Adds one whose states go with another signal, and returns its number. */
  int addFor(int host, String name) {
    hosts.add(host);
    names.add(name);
    return names.size() - 1;
  }

  void add(Equation equation) {
    equations.add(equation);
  }

  /** The names of one signal, or of several. */
  static List<String> numbered(String name, int count) {
    return count == 1
        ? List.of(name)
        : IntStream.rangeClosed(1, count).mapToObj(k -> name + k).toList();
  }

  String hostOf(int signal) {
    return names.get(hosts.get(signal));
  }

  /** The signals that the user can list. */
  List<String> listable() {
    return IntStream.range(0, names.size())
        .filter(k -> hosts.get(k) == k)
        .mapToObj(names::get)
        .toList();
  }

  /** The signals that an equation defines, but for those that ximax has made up. */
  List<String> defined() {
    return equations.stream()
        .filter(Equation::isDefinition)
        .map(equation -> names.get(equation.defines()))
        .filter(name -> !name.contains("."))
        .toList();
  }

  /** Puts a block between what each of some signals is defined as and all its uses. */
  void insert(Probe probe) {
    for (String name : probe.at()) {
      int k =
          IntStream.range(0, equations.size())
              .filter(
                  i ->
                      equations.get(i).isDefinition()
                          && names.get(equations.get(i).defines()).equals(name))
              .findFirst()
              .orElseThrow();
      Equation old = equations.get(k);
      int signal = old.defines();
      int before = addFor(hosts.get(signal), name + ".0");
      equations.set(
          k,
          new Equation(
              old.left().moved(term -> term.on(before, term.order())),
              old.right(),
              before,
              old.transfer(),
              old.place(),
              old.what()));
      Form block = scope.operators().add(probe.parameter(name));
      DoubleFunction<Form> affine = slope -> sum(Form.of(1), times(block, Form.of(slope)));
      List<Form> quotient =
          switch (probe.margin()) {
            case UPPER_GAIN -> List.of(affine.apply(1), Form.of(1));
            case LOWER_GAIN -> List.of(Form.of(1), affine.apply(1));
            case PHASE, DELAY -> List.of(block, Form.of(1));
            case DISK, GAIN -> List.of(affine.apply(0.5), affine.apply(-0.5));
            case PEAK -> List.of(Form.of(1), Form.of(1));
          };
      Probe.Output output = probe.output();
      add(
          new Equation(
              times(quotient.get(1), Form.variable(signal, 0)),
              sum(
                  times(quotient.get(0), Form.variable(before, 0)),
                  output == null ? Form.ZERO : times(block, weighted(output, old))),
              signal,
              false,
              old.place(),
              old.what()));
    }
  }

  /** The output of a peak gain, divided by its bound if that is a function. */
  private Form weighted(Probe.Output output, Equation beside) {
    String root = names.contains(output.to()) ? output.to() : output.to().replace("'", "");
    if (!names.contains(root)) {
      throw new InputException(
          Names.unknown(
              "signal", output.to(), names.stream().filter(name -> !name.contains(".")).toList()));
    }
    Form to = Form.variable(names.indexOf(root), output.to().length() - root.length());
    if (output.below().isEmpty()) {
      return to;
    }
    Form weight = Requirements.weight(new Node.Scalar(output.below(), beside.place()), scope);
    int weighted = addFor(hosts.get(beside.defines()), root + ".w");
    add(
        new Equation(
            times(scope.poles().product(weight.poles()), Form.variable(weighted, 0)),
            times(weight.numerator(), to),
            weighted,
            true,
            beside.place(),
            "the bound of a peak"));
    return Form.variable(weighted, 0);
  }

  private Form sum(Form first, Form second) {
    return Form.sum(List.of(first, second), scope.tape());
  }

  private Form times(Form first, Form second) {
    return first.times(second, scope.tape());
  }

  FirstOrder firstOrder(boolean keepsRows) {
    return FirstOrder.of(names, equations, scope, keepsRows);
  }
}
