package io.ximax.model.expression;

import io.ximax.model.Limits;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The names of one model. Parameters are expanded on first use, so their order does not matter. */
public final class Scope {
  /** Bounds the recursion through parameters that are defined by later ones. */
  private static final int DEEPEST = 3 * Limits.NESTING;

  private final Tape tape;
  private final Map<String, Form> values = new LinkedHashMap<>();
  private final Map<String, Definition> pending = new LinkedHashMap<>();
  private final Operators operators;
  private final Denominators denominators;
  private final Set<String> expanding = new LinkedHashSet<>();
  private final List<String> variables = new ArrayList<>();
  private String couplingName = "the coupling";
  private final Poles poles;
  private Sample sample;

  /** The name of the derivative or the shift, where there is one. */
  private String operator = "";

  private boolean discrete;
  private boolean signalsFound;
  private int depth;

  private record Definition(Supplier<Form> value, Place place) {}

  public Scope(Tape tape) {
    this.tape = tape;
    denominators = new Denominators(tape);
    operators = new Operators(tape, denominators);
    poles = new Poles(this);
    sample =
        new Sample(
            tape, denominators, new double[tape.registers()], new double[Limits.PARAMETERS], 1);
  }

  /** Lets s stand for the derivative, or in discrete time z for the shift. */
  public void defineOperator(boolean inDiscreteTime) {
    discrete = inDiscreteTime;
    operator = discrete ? "z" : "s";
  }

  /** Whether the model is in discrete time. */
  public boolean isDiscrete() {
    return discrete;
  }

  /** Whether what is being read is in z. */
  public boolean isInShifts() {
    return operator.equals("z");
  }

  /** Reads something in s, in a model that is in discrete time. */
  public <T> T inContinuousTime(Supplier<T> reading) {
    operator = "s";
    Map<String, Form> shifts = new LinkedHashMap<>(values);
    shifts.values().removeIf(value -> !value.isTransfer());
    values.keySet().removeAll(shifts.keySet());
    pending.keySet().removeAll(shifts.keySet());
    T read = reading.get();
    values.putAll(shifts);
    operator = "z";
    return read;
  }

  public Operators operators() {
    return operators;
  }

  public Poles poles() {
    return poles;
  }

  /** Takes the model's own gains, the width of each uncertain range, and a typical coupling. */
  public void sampleNear(double[] gains, double[] widths, double coupling) {
    sample =
        new Sample(tape, denominators, gains, Arrays.copyOf(widths, Limits.PARAMETERS), coupling);
  }

  public Sample sample() {
    return sample;
  }

  /**
   * Checks that a text is a name, with primes only where they are allowed, and spells it plainly.
   */
  public static String name(String text, boolean primes, Place place) {
    Lexer lexer = new Lexer(text);
    String name = lexer.token();
    boolean isName = lexer.kind() == Lexer.Kind.NAME && (primes || !name.endsWith("'"));
    lexer.advance();
    if (!isName || lexer.kind() != Lexer.Kind.END) {
      throw place.error(
          Names.quote(text)
              + " is not a name; use letters, digits and '_', and start with a letter");
    }
    return name;
  }

  public Tape tape() {
    return tape;
  }

  public Denominators denominators() {
    return denominators;
  }

  public boolean knows(String name) {
    return values.containsKey(name) || pending.containsKey(name);
  }

  public void define(String name, Form value, Place place) {
    checkNew(name, place);
    values.put(name, value);
  }

  /** Gives a name a new value as a script does, or with null takes its value away. */
  public void assign(String name, @Nullable Double value) {
    depth = 0;
    if (value == null) {
      values.remove(name);
    } else {
      values.put(name, Form.of(value));
    }
  }

  public void defineLazily(String name, Node expression, Place place) {
    checkNew(name, place);
    pending.put(
        name,
        new Definition(() -> expression(expression, "parameter " + name), expression.place()));
  }

  /**
   * Defines a name as its nominal value plus a deviation. Deviations are numbered in the order of
   * their definition.
   */
  public void defineUncertain(String name, Node nominal, boolean varying, Place place) {
    checkNew(name, place);
    int index = operators.declare(name, varying);
    pending.put(
        name,
        new Definition(
            () -> operators.real(index, constant(nominal, "the nominal value of " + name)), place));
  }

  /**
   * Defines a name as any stable system whose gain is at most that of a weight. It is numbered with
   * those.
   */
  public void defineDynamic(String name, Node weight, Place place) {
    checkNew(name, place);
    int index = operators.declare(name, false);
    pending.put(
        name,
        new Definition(
            () ->
                operators.dynamic(
                    index,
                    poles.weight(
                        expression(weight, "the weight of " + name), name, weight.place())),
            place));
  }

  public void defineCoupling(String name, Place place) {
    define(name, Form.coupling(), place);
    couplingName = name;
  }

  /**
   * Defines the signals, which are numbered in order. Primes on one give its derivatives.
   *
   * @param found whether they are just the names that are not declared
   */
  public void defineSignals(List<String> names, boolean found, Place place) {
    signalsFound = found;
    for (String name : names) {
      define(name, Form.variable(variables.size(), 0), place);
      variables.add(name);
    }
  }

  private void checkNew(String name, Place place) {
    if (knows(name)) {
      throw place.error(
          "the name '" + name + "' is used twice among the parameters, gains, coupling and states");
    }
  }

  /** Expands every parameter, so that an error in an unused one is found too. */
  public void expandAll() {
    for (var parameter : new ArrayList<>(pending.entrySet())) {
      resolve(parameter.getKey(), parameter.getValue().place(), "parameters");
    }
  }

  public Form expression(Node node, String what) {
    String text = node.text(what);
    if (text.isEmpty()) {
      throw node.error(what + " is empty");
    }
    double plain = Numbers.parse(text);
    return Double.isFinite(plain)
        ? Form.of(plain)
        : new Parser(text, this, node.place(), what).expression();
  }

  /**
   * The two sides of an equation.
   *
   * @param transfer whether s or z stands on the right
   */
  public record Sides(Form left, Form right, boolean transfer) {}

  public Sides equation(Node node, String what) {
    return new Parser(Derivatives.primed(node.text(what), this::knows), this, node.place(), what)
        .equation();
  }

  /** The same for an expression that is a number at any values, and no transfer function. */
  public Form number(Node node, String what) {
    Form form = expression(node, what);
    if (form.isTransfer()) {
      throw node.error(
          "%s holds %s or a dynamic block, which may stand only in equations, plant and controller"
              .formatted(what, operator));
    }
    return form;
  }

  /** The value of an expression that is a plain number. */
  public double constant(Node node, String what) {
    Coefficient value = number(node, what).asCoefficient();
    if (value == null || !value.isConstant()) {
      throw node.error(
          what
              + " must not depend on a gain, a state%s"
                  .formatted(
                      operators.declared().isEmpty()
                          ? " or the coupling"
                          : ", the coupling or an uncertain parameter"));
    }
    return value.factor();
  }

  Form resolve(String name, Place place, String what) {
    Form value = values.get(name);
    if (value != null) {
      return value;
    }
    Definition definition = pending.get(name);
    if (definition == null) {
      return derivative(name, place, what).orElseGet(() -> builtIn(name, place, what));
    }
    if (!expanding.add(name)) {
      throw place.error(
          "parameter "
              + name
              + " depends on itself: "
              + String.join(" -> ", expanding)
              + " -> "
              + name);
    }
    value = definition.value.get();
    expanding.remove(name);
    values.put(name, value);
    return value;
  }

  private Optional<Form> derivative(String name, Place place, String what) {
    String root = Derivatives.undotted(name);
    int order = 0;
    for (; !values.containsKey(root) && root.endsWith("'"); order++) {
      root = root.substring(0, root.length() - 1);
    }
    Form value = values.get(root);
    int signal =
        value == null || !value.hasVariables()
            ? -1
            : value.terms().keySet().iterator().next().variable();
    if (signal >= 0 && discrete) {
      throw place.error(
          "%s: %s is a derivative, but with dt the time is discrete; write z*%s for its next value"
              .formatted(what, name, root));
    }
    return signal < 0 ? Optional.empty() : Optional.of(Form.variable(signal, order));
  }

  private Form builtIn(String name, Place place, String what) {
    if (name.equals(operator)) {
      return Form.operator(1);
    }
    if (name.equals("pi") || name.equals("π")) {
      return Form.of(Math.PI);
    }
    if (Set.of("nan", "inf", "infinity").contains(name.toLowerCase(Locale.ROOT))) {
      throw place.error(what + ": " + name + " is not a finite number");
    }
    String meant = Derivatives.spelledOut(name);
    if (!meant.equals(name) && variables.contains(meant.replace("'", ""))) {
      throw place.error(
          "%s: unknown name %s; write a derivative with primes, as %s"
              .formatted(what, Names.quote(name), meant));
    }
    String hint = hint(name);
    if (!hint.isEmpty()) {
      throw place.error("%s: unknown name %s; %s".formatted(what, Names.quote(name), hint));
    }
    Set<String> known = declared();
    variables.forEach(signal -> known.addAll(List.of(signal, signal + "'")));
    throw place.error(what + ": " + Names.unknown("name", name, known));
  }

  private Set<String> declared() {
    Set<String> known = new LinkedHashSet<>(pending.keySet());
    known.addAll(values.keySet());
    variables.forEach(known::remove);
    return known;
  }

  private String hint(String name) {
    return operator.isEmpty() ? "" : FreeNames.hint(name);
  }

  /** What to say of a signal that stands where none can, if it may be a slip. */
  String whySignal(String name) {
    if (!signalsFound) {
      return "";
    }
    String meant =
        hint(name).isEmpty()
            ? Names.nearest(name, declared())
                .map(near -> "did you mean " + Names.quote(near) + "?")
                .orElse("declare it under 'parameters'")
            : hint(name);
    return ". %s is not declared, and so is taken for a signal; %s".formatted(name, meant);
  }

  void descend(Place place) {
    if (++depth > DEEPEST) {
      throw place.error(
          "parameters are nested deeper than the limit of "
              + DEEPEST
              + " levels; define each before its use");
    }
  }

  void ascend() {
    depth--;
  }

  String couplingName() {
    return couplingName;
  }

  /** The name of an uncertain parameter that a form holds. */
  String firstUncertain(Form form) {
    int symbol =
        form.terms().keySet().stream()
            .flatMapToInt(term -> term.monomial().factors())
            .min()
            .orElse(0);
    return Denominators.isReciprocal(symbol)
        ? firstUncertain(denominators.polynomial(symbol))
        : operators.declared().get(symbol);
  }

  String firstVariable(Form form) {
    for (Form.Term term : form.terms().keySet()) {
      if (term.variable() != Form.NO_VARIABLE) {
        return variables.get(term.variable());
      }
    }
    throw new IllegalArgumentException("the form has no variable");
  }
}
