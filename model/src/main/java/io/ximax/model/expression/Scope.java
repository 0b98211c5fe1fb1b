package io.ximax.model.expression;

import io.ximax.model.Limits;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
  private final List<String> uncertain = new ArrayList<>();
  private final Denominators denominators;
  private final Set<String> expanding = new LinkedHashSet<>();
  private final List<String> variables = new ArrayList<>();
  private String couplingName = "the coupling";
  private int depth;

  private record Definition(Supplier<Form> value, Place place) {}

  public Scope(Tape tape) {
    this.tape = tape;
    denominators = new Denominators(tape);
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
  public void defineUncertain(String name, Node nominal, Place place) {
    checkNew(name, place);
    Form deviation = Form.symbol(uncertain.size());
    uncertain.add(name);
    pending.put(
        name,
        new Definition(
            () ->
                Form.sum(
                        List.of(
                            Form.of(constant(nominal, "the nominal value of " + name)), deviation),
                        tape)
                    .settled(tape),
            place));
  }

  public void defineCoupling(String name, Place place) {
    define(name, Form.coupling(), place);
    couplingName = name;
  }

  /** Defines a state or a derivative. Variables are numbered in the order of their definition. */
  public void defineVariable(String name, Place place) {
    define(name, Form.variable(variables.size()), place);
    variables.add(name);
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

  public Form equation(Node node, String what) {
    return new Parser(Derivatives.primed(node.text(what), this::knows), this, node.place(), what)
        .equation();
  }

  /** The value of an expression that is a plain number. */
  public double constant(Node node, String what) {
    Coefficient value = expression(node, what).asCoefficient();
    if (value == null || !value.isConstant()) {
      throw node.error(
          what
              + " must not depend on a gain, a state%s"
                  .formatted(
                      uncertain.isEmpty()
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
      Form derivative = values.get(Derivatives.undotted(name));
      return derivative != null && derivative.hasVariables()
          ? derivative
          : builtIn(name, place, what);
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

  private Form builtIn(String name, Place place, String what) {
    if (name.equals("pi") || name.equals("π")) {
      return Form.of(Math.PI);
    }
    if (Set.of("nan", "inf", "infinity").contains(name.toLowerCase(Locale.ROOT))) {
      throw place.error(what + ": " + name + " is not a finite number");
    }
    String meant = Derivatives.spelledOut(name);
    if (!meant.equals(name) && knows(meant)) {
      throw place.error(
          "%s: unknown name %s; write a derivative with primes, as %s"
              .formatted(what, Names.quote(name), meant));
    }
    Set<String> known = new LinkedHashSet<>(pending.keySet());
    known.addAll(values.keySet());
    String hint =
        name.endsWith("'") ? " (a term must be a listed state, or the derivative of one)" : "";
    throw place.error(what + hint + ": " + Names.unknown("name", name, known));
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
        : uncertain.get(symbol);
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
