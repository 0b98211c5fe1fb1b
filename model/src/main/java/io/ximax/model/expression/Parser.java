package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Names;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Reads one expression by recursive descent, and expands it on the way.
 *
 * <pre>
 * equation = sum ["=" sum]
 * sum      = product {("+" | "-") product}
 * product  = signed {("*" | "/") signed}
 * signed   = ("+" | "-") signed | atom ["^" signed]
 * atom     = number | name | function "(" sum ")" | "(" sum ")"
 * </pre>
 */
final class Parser {
  static final String COMPLEX =
      "numbers are real. Write a pair of complex poles or zeros as one quadratic in s";

  private static final Map<String, Operation> FUNCTIONS = Operation.functions();

  private final Lexer lexer;
  private final Scope scope;
  private final Tape tape;
  private final Place place;
  private final String what;
  private int depth;
  private boolean transfer;

  Parser(String text, Scope scope, Place place, String what) {
    lexer = new Lexer(text);
    this.scope = scope;
    tape = scope.tape();
    this.place = place;
    this.what = what;
  }

  Form expression() {
    return finish(sum());
  }

  Scope.Sides equation() {
    Form left = sum();
    if (!lexer.accept("=")) {
      finish(left);
      throw error("there is no '='; end the equation with '= 0' if that is meant");
    }
    transfer = false;
    Form right = finish(sum());
    return new Scope.Sides(finish(left), right, transfer);
  }

  private Form finish(Form form) {
    if (lexer.kind() != Lexer.Kind.END) {
      throw unexpected();
    }
    for (Coefficient coefficient : form.terms().values()) {
      finite(coefficient);
    }
    scope.poles().watch(form);
    return form;
  }

  private Form negated(Form form) {
    return form.times(Form.of(-1), tape);
  }

  private Form sum() {
    List<Form> terms = new ArrayList<>(List.of(product()));
    while (true) {
      if (lexer.accept("+")) {
        terms.add(product());
      } else if (lexer.accept("-")) {
        terms.add(negated(product()));
      } else {
        return terms.size() == 1 ? terms.get(0) : total(terms);
      }
    }
  }

  private Form total(List<Form> terms) {
    return placed(() -> scope.poles().sum(terms));
  }

  private Form product() {
    Form first = signed();
    Product product = null;
    while (true) {
      boolean dividing = lexer.accept("/");
      if (!dividing && !lexer.accept("*")) {
        return product == null ? first : product.value();
      }
      product = product == null ? new Product().times(first) : product;
      product = dividing ? product.over(signed()) : product.times(signed());
    }
  }

  /** Keeps the constant factors apart from the rest, so that they are rounded together. */
  private final class Product {
    private Form constant = Form.of(1);
    private Form rest = Form.of(1);

    Product times(Form factor) {
      checkLinear(constant.hasVariables() ? constant : rest, factor);
      if (factor.isConstant()) {
        constant = multiply(constant, factor);
      } else {
        rest = multiply(rest, factor);
      }
      return this;
    }

    /** Each factor of a divisor is a denominator of its own, so that 1/m and 1/(m l) share one. */
    Product over(Form divisor) {
      boolean factored = isDivisor(divisor);
      if (factored) {
        divisor.poles().forEach(this::times);
      }
      for (Form factor : factored ? divisor.factors() : List.of(divisor)) {
        if (factored && factor.isTransfer()) {
          rest = multiply(rest, placed(() -> scope.poles().reciprocal(factor)));
          continue;
        }
        if (isOfParametersAlone(factor)) {
          rest = multiply(rest, placed(() -> scope.denominators().reciprocal(factor, place, what)));
          continue;
        }
        Coefficient value = coefficient(factor, "in a denominator");
        if (value.factor() == 0) {
          throw error("it divides by zero, which is not a finite number");
        }
        constant = constant.over(value, tape);
      }
      return this;
    }

    Form value() {
      return multiply(rest, constant).settled(tape);
    }
  }

  private static boolean isOfParametersAlone(Form form) {
    return form.isUncertain() && !form.hasVariables() && form.degree() == 0 && !form.isTransfer();
  }

  /** Whether it is no number, and may still be divided by. */
  private static boolean isDivisor(Form form) {
    return isOfParametersAlone(form) || (form.isTransfer() && !form.hasVariables());
  }

  private Form placed(Supplier<Form> expansion) {
    try {
      return expansion.get();
    } catch (InputException cause) {
      throw error(String.valueOf(cause.getMessage()));
    }
  }

  private void checkLinear(Form a, Form b) {
    if (a.hasVariables() && b.hasVariables()) {
      throw error(
          "it is not linear in the states: "
              + scope.firstVariable(a)
              + " is multiplied by "
              + scope.firstVariable(b)
              + scope.whySignal(scope.firstVariable(a)));
    }
  }

  private Form multiply(Form a, Form b) {
    checkLinear(a, b);
    for (Form varying : List.of(a, b)) {
      if (scope.operators().varies(varying) && (varying.equals(a) ? b : a).isTransfer()) {
        throw error(String.valueOf(scope.operators().misplaced(varying).getMessage()));
      }
    }
    checkDegree(a.degree() + b.degree());
    int uncertain = a.uncertainDegree() + b.uncertainDegree();
    if (uncertain > Limits.DEGREE) {
      throw error("its degree in the uncertain parameters is above the limit of " + Limits.DEGREE);
    }
    return placed(
        () -> {
          Form product = a.times(b, tape);
          Poles.checkOrder(
              Math.max(
                  product.order(),
                  product.poles().stream().mapToInt(pole -> Math.max(1, pole.order())).sum() / 2));
          Poles.checkOrder(product.poles().stream().mapToInt(Form::order).sum());
          return product;
        });
  }

  private void checkDegree(double degree) {
    if (degree > Limits.DEGREE) {
      throw error(
          "its degree in " + scope.couplingName() + " is above the limit of " + Limits.DEGREE);
    }
  }

  private Form signed() {
    if (++depth > Limits.NESTING + 1) {
      throw error("it is nested deeper than the limit of " + Limits.NESTING + " levels");
    }
    scope.descend(place);
    Form form;
    if (lexer.accept("-")) {
      form = negated(signed());
    } else if (lexer.accept("+")) {
      form = signed();
    } else {
      form = atom();
      if (lexer.accept("^")) {
        form = power(form, coefficient(signed(), "in an exponent"));
      }
    }
    scope.ascend();
    depth--;
    return form;
  }

  private Form power(Form base, Coefficient exponent) {
    double count = exponent.factor();
    if (isDivisor(base) && exponent.isConstant() && count < 0 && count == Math.rint(count)) {
      return power(new Product().over(base).value(), Coefficient.of(-count));
    }
    if (base.asCoefficient() != null
        || !exponent.isConstant()
        || count < 0
        || count != Math.rint(count)) {
      Coefficient value =
          coefficient(base, "under a power that is not a fixed whole number from 0 up");
      return Form.of(finite(tape.apply(Operation.POWER, value, exponent)));
    }
    checkDegree(count * base.degree());
    Form result = Form.of(1);
    for (int k = 0; k < count; k++) {
      result = multiply(result, base);
    }
    return result;
  }

  private Form atom() {
    String token = lexer.token();
    Lexer.Kind kind = lexer.kind();
    if (lexer.accept("(")) {
      return closed(sum());
    }
    if (kind != Lexer.Kind.NUMBER && kind != Lexer.Kind.NAME) {
      throw unexpected();
    }
    lexer.advance();
    if (kind == Lexer.Kind.NUMBER) {
      return Form.of(finite(Coefficient.of(Numbers.parse(token))));
    }
    if (lexer.accept("(")) {
      return call(token);
    }
    Form value = scope.resolve(token, place, what);
    transfer |= value.isTransfer();
    return value;
  }

  /** A function, or a signal at an earlier time. */
  private Form call(String token) {
    Operation function = FUNCTIONS.get(token);
    if (function == null
        && lexer.token().equals("t")
        && scope.resolve(token, place, what).hasVariables()) {
      lexer.advance();
      Form shift = lexer.token().matches("[-+]") ? sum() : Form.ZERO;
      return closed(multiply(delay(shift.negated()), scope.resolve(token, place, what)));
    }
    if (function == null) {
      throw error(
          scope.knows(token)
              ? "'*' is missing between " + token + " and '('"
              : Names.unknown("function", token, FUNCTIONS.keySet()));
    }
    Form inner = closed(sum());
    if (function == Operation.EXP
        && inner.isTransfer()
        && inner.poles().isEmpty()
        && inner.terms().keySet().stream()
            .allMatch(term -> term.order() == 1 && term.variable() == Form.NO_VARIABLE)) {
      return delay(inner.moved(term -> term.on(Form.NO_VARIABLE, 0)).negated());
    }
    Coefficient argument = coefficient(inner, "inside " + token + "()");
    return Form.of(finite(tape.apply(function, argument, Coefficient.of(0))));
  }

  private Form delay(Form time) {
    if (scope.isDiscrete()) {
      throw error(
          "with dt, write a delay of k samples as z^-k; a plant in s is sampled only without a"
              + " delay");
    }
    return placed(() -> scope.operators().delay(time));
  }

  private Form closed(Form inner) {
    if (!lexer.accept(")")) {
      throw lexer.kind() == Lexer.Kind.END ? error("a ')' is missing") : unexpected();
    }
    return inner;
  }

  private Coefficient coefficient(Form form, String where) {
    Coefficient value = form.asCoefficient();
    if (value != null) {
      return finite(value);
    }
    if (isOfParametersAlone(form)) {
      throw error(
          "the uncertain parameter %s stands %s, but may enter only as a polynomial or in a denominator; declare that quantity itself as uncertain"
              .formatted(scope.firstUncertain(form), where.replace(" from 0 up", "")));
    }
    if (form.isTransfer() && !form.hasVariables()) {
      throw error(
          "s, z or a dynamic block stands %s, but may enter only as a quotient of polynomials, or as in exp(-T*s)"
              .formatted(where.replace(" from 0 up", "")));
    }
    throw error(
        form.hasVariables()
            ? "it is not linear in the states: "
                + scope.firstVariable(form)
                + " stands "
                + where
                + scope.whySignal(scope.firstVariable(form))
            : "it is not polynomial in " + scope.couplingName() + ", which stands " + where);
  }

  private Coefficient finite(Coefficient value) {
    if (!Double.isFinite(value.factor())) {
      throw error("it comes to " + value.factor() + ", which is not a finite number");
    }
    return value;
  }

  private InputException unexpected() {
    String token = Names.quote(lexer.token());
    return error(
        switch (lexer.kind()) {
          case END -> "a number or a name is missing at the end";
          case SYMBOL ->
              "unexpected "
                  + token
                  + switch (lexer.token()) {
                    case "," -> "; write decimals with a point";
                    case "(" -> "; a '*' may be missing before it";
                    case "." ->
                        "; NaN and infinity are not allowed, and a point belongs in a number";
                    default -> "";
                  };
          case NAME, NUMBER ->
              lexer.token().matches("[ij]")
                      && (!scope.knows(lexer.token()) || !scope.whySignal(lexer.token()).isEmpty())
                  ? COMPLEX
                  : "an operator such as '*' or a comma is missing before " + token;
        });
  }

  private InputException error(String message) {
    return place.error(what + ": " + message);
  }
}
