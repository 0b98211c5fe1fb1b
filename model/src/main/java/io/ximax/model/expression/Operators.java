package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The delays and the dynamic blocks of a model. They commute with s and with each other, so each is
 * a symbol in a {@link Form}: −1 − k for parameter k. What varies in time does not commute with
 * them, and always acts before them.
 */
public final class Operators {
  private final Tape tape;
  private final Denominators denominators;
  private final BitSet varying = new BitSet();
  private final Map<Integer, Uncertainty.Kind> kinds = new HashMap<>();
  private final Map<Integer, Form> weights = new HashMap<>();
  private final List<String> declared = new ArrayList<>();

  /** The value of each of those, once it is expanded. */
  private final Map<Integer, Form> values = new HashMap<>();

  /** They follow the declared ones. */
  private final List<Uncertainty.Parameter> added = new ArrayList<>();

  private boolean frozen;

  Operators(Tape tape, Denominators denominators) {
    this.tape = tape;
    this.denominators = denominators;
  }

  /**
   * From now on each dynamic block is 0, and each delay has its nominal value, so that those of one
   * length are one.
   */
  public void freeze() {
    frozen = true;
  }

  /** Returns its number. */
  int declare(String name, boolean varies) {
    varying.set(declared.size(), varies && !frozen);
    declared.add(name);
    return declared.size() - 1;
  }

  List<String> declared() {
    return declared;
  }

  /** A declared parameter as its nominal value plus its deviation. */
  Form real(int parameter, double nominal) {
    return values.computeIfAbsent(
        parameter, k -> Form.sum(List.of(Form.of(nominal), Form.symbol(k)), tape).settled(tape));
  }

  /** A declared parameter as its weight times a block whose gain is at most 1. */
  Form dynamic(int parameter, Form weight) {
    kinds.put(parameter, Uncertainty.Kind.DYNAMIC);
    weights.put(parameter, weight);
    return frozen ? Form.ZERO : weight.times(Form.symbol(-1 - parameter), tape);
  }

  /**
   * The delay by some time.
   *
   * @throws InputException unless that is a constant from 0 up, or an uncertain parameter by itself
   */
  Form delay(Form time) {
    Coefficient fixed = time.asCoefficient();
    if (fixed != null && fixed.isConstant()) {
      if (!(fixed.factor() >= 0)) {
        throw new InputException(
            "its delay of %s is negative; write a delay T as x(t - T) or exp(-T*s)"
                .formatted(Numbers.format(fixed.factor())));
      }
      var delay =
          new Uncertainty.Parameter(
                  "delay " + Numbers.exact(fixed.factor()),
                  fixed.factor(),
                  fixed.factor(),
                  fixed.factor(),
                  false)
              .as(Uncertainty.Kind.DELAY);
      return fixed.factor() == 0 ? Form.of(1) : add(delay);
    }
    int parameter =
        values.keySet().stream()
            .filter(
                k ->
                    Form.sum(List.of(time, values.getOrDefault(k, time).negated()), tape)
                        .terms()
                        .isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "a delay must be a constant, or an uncertain parameter by itself; declare"
                            + " the whole delay as uncertain"));
    if (varying.get(parameter)) {
      throw new InputException(
          "the delay %s is said to vary, but a delay is constant in time"
              .formatted(declared.get(parameter)));
    }
    return frozen
        ? delay(Form.of(time.constantTerm().factor()))
        : register(parameter, Uncertainty.Kind.DELAY);
  }

  /** Adds a parameter unless it has it, and returns its deviation, its block or its factor. */
  public Form add(Uncertainty.Parameter parameter) {
    if (!added.contains(parameter)) {
      added.add(parameter);
    }
    int index = declared.size() + added.indexOf(parameter);
    if (index >= Limits.PARAMETERS) {
      throw new InputException(
          "with its delays and margins, there are more uncertain parameters than the limit of "
              + Limits.PARAMETERS);
    }
    return parameter.kind() == Uncertainty.Kind.REAL
        ? Form.symbol(index)
        : register(index, parameter.kind());
  }

  private Form register(int parameter, Uncertainty.Kind kind) {
    kinds.put(parameter, kind);
    if (Collections.frequency(kinds.values(), Uncertainty.Kind.DELAY) > Limits.DELAYS) {
      throw new InputException(
          "there are more different delays than the limit of " + Limits.DELAYS);
    }
    return Form.symbol(-1 - parameter);
  }

  public boolean isEmpty() {
    return kinds.isEmpty();
  }

  /** The parameters that vary in time in a term. */
  public IntStream varying(Form.Term term) {
    return varying.isEmpty()
        ? IntStream.empty()
        : term.monomial()
            .factors()
            .flatMap(
                symbol ->
                    Denominators.isReciprocal(symbol)
                        ? denominators.polynomial(symbol).terms().keySet().stream()
                            .flatMapToInt(this::varying)
                        : IntStream.of(symbol).filter(k -> k >= 0 && varying.get(k)));
  }

  public boolean varies(Form form) {
    return !varying.isEmpty()
        && form.terms().keySet().stream().flatMapToInt(this::varying).findAny().isPresent();
  }

  /** The delays and the blocks of a term. */
  public static List<Integer> of(Form.Term term) {
    return term.monomial().factors().filter(symbol -> symbol < 0).boxed().toList();
  }

  /** Those of them that are no complex constants, as the phase and the disk of a margin are. */
  public List<Integer> withMemory(Form.Term term) {
    return of(term).stream()
        .filter(symbol -> !letsPass(symbol) || kinds.get(-1 - symbol) == Uncertainty.Kind.DELAY)
        .toList();
  }

  /**
   * Whether what varies in time may be moved past a symbol, and is then the same but for a shift in
   * time.
   */
  public boolean letsPass(int symbol) {
    return !weights.containsKey(-1 - symbol);
  }

  InputException misplaced(Form form) {
    String name =
        declared.get(
            form.terms().keySet().stream().flatMapToInt(this::varying).findFirst().orElseThrow());
    return new InputException(
        "%1$s varies in time, and so does not commute with s, a delay or a dynamic block; give it a signal of its own, as in 'v = %1$s*x'"
            .formatted(name));
  }

  /**
   * A term in the q of each parameter, for which a delay is 1 + q.
   *
   * @throws InputException if it holds the length of a delay
   */
  public Form expanded(Form.Term term, Coefficient value) {
    for (int k : term.monomial().factors().filter(kinds::containsKey).toArray()) {
      throw new InputException(
          "%s is a delay, and may be used for nothing else".formatted(declared.get(k)));
    }
    Form product =
        Form.of(
            new Form.Term(
                term.variable(),
                term.power(),
                Monomial.of(term.monomial().factors().filter(symbol -> symbol >= 0))),
            value);
    for (int symbol : of(term)) {
      Form q = Form.symbol(-1 - symbol);
      product =
          product.times(
              kinds.get(-1 - symbol) == Uncertainty.Kind.DYNAMIC
                  ? q
                  : Form.sum(List.of(Form.of(1), q), tape),
              tape);
    }
    return product;
  }

  /**
   * All the parameters, given the declared ones.
   *
   * @throws InputException if one does not fit its use
   */
  public List<Uncertainty.Parameter> parameters(List<Uncertainty.Parameter> given) {
    for (Denominators.Denominator denominator :
        isEmpty() ? List.<Denominators.Denominator>of() : denominators.all()) {
      denominator.polynomial().terms().forEach(this::expanded);
      if (varies(denominator.polynomial())) {
        throw new InputException(
            denominator.what()
                + ": beside a delay or a dynamic block, what varies in time may stand in no"
                + " denominator");
      }
    }
    List<Uncertainty.Parameter> all = new ArrayList<>();
    for (Uncertainty.Parameter p : given) {
      all.add(p.as(kinds.getOrDefault(all.size(), p.kind())));
      if (kinds.get(all.size() - 1) == Uncertainty.Kind.DELAY && p.min() < 0) {
        throw new InputException(
            "the delay %s reaches down to %s, but cannot be negative"
                .formatted(p.name(), Numbers.format(p.min())));
      }
    }
    all.addAll(added);
    return all;
  }

  /** The weight of each dynamic block, by the number of its parameter. */
  public Map<Integer, Form> weights() {
    return Map.copyOf(weights);
  }
}
