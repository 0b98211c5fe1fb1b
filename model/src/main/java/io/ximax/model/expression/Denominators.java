package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The polynomials in uncertain parameters that a model divides by, each scaled by a power of two to
 * be near 1 at the nominal values. The reciprocal of each is a symbol until {@link #cleared}
 * multiplies it away.
 */
public final class Denominators {
  /**
   * A polynomial in the deviations, with the place and the name of the expression that first
   * divides by it.
   */
  public record Denominator(Form polynomial, Place place, String what) {}

  private final Tape tape;
  private final List<Denominator> all = new ArrayList<>();

  Denominators(Tape tape) {
    this.tape = tape;
  }

  /** Symbols below the limit on parameters are their deviations. */
  static boolean isReciprocal(int symbol) {
    return symbol >= Limits.PARAMETERS;
  }

  public List<Denominator> all() {
    return List.copyOf(all);
  }

  Form polynomial(int symbol) {
    return all.get(symbol - Limits.PARAMETERS).polynomial;
  }

  Form reciprocal(Form divisor, Place place, String what) {
    List<Form> fraction = cleared(List.of(divisor, Form.of(1)));
    Coefficient nominal = fraction.get(0).constantTerm();
    if (nominal.isZero()) {
      throw new InputException("it divides by something that is 0 at the nominal values");
    }
    Form scale =
        Form.of(
            Coefficient.exactly(
                nominal.isConstant()
                    ? Dyadic.of(Math.signum(nominal.factor()))
                        .shifted(-Math.getExponent(nominal.factor()))
                    : Dyadic.ONE));
    Form numerator = fraction.get(1).times(scale, tape);
    Form polynomial = fraction.get(0).times(scale, tape);
    return Coefficient.exactly(Dyadic.ONE).equals(polynomial.asCoefficient())
        ? numerator
        : numerator.times(Form.symbol(symbolOf(new Denominator(polynomial, place, what))), tape);
  }

  /**
   * About what a term comes to at the nominal values, if it is left there, and without any gain.
   */
  public double nominalFactor(Form.Term term, Coefficient value) {
    return term.monomial()
        .factors()
        .mapToObj(symbol -> polynomial(symbol).constantTerm())
        .filter(Coefficient::isConstant)
        .mapToDouble(Coefficient::factor)
        .reduce(value.factor(), (factor, divisor) -> factor / divisor);
  }

  private int symbolOf(Denominator wanted) {
    int index = 0;
    while (index < all.size()
        && !all.get(index).polynomial.terms().equals(wanted.polynomial.terms())) {
      index++;
    }
    if (index == all.size()) {
      all.add(wanted);
    }
    return Limits.PARAMETERS + index;
  }

  /**
   * Some forms, all multiplied by the least product of denominators that leaves no reciprocal in
   * any.
   */
  public List<Form> cleared(List<Form> forms) {
    Map<Integer, Integer> powers = new TreeMap<>();
    for (Form form : forms) {
      for (Form.Term term : form.terms().keySet()) {
        term.monomial()
            .factors()
            .filter(Denominators::isReciprocal)
            .forEach(symbol -> powers.merge(symbol, term.monomial().powerOf(symbol), Math::max));
      }
    }
    if (powers.values().stream().mapToInt(power -> power).sum() > Limits.DEGREE) {
      throw new InputException(
          "its denominators together have a degree above the limit of " + Limits.DEGREE);
    }
    return powers.isEmpty() ? forms : forms.stream().map(form -> cleared(form, powers)).toList();
  }

  private Form cleared(Form form, Map<Integer, Integer> powers) {
    List<Form> parts = new ArrayList<>();
    for (var entry : form.terms().entrySet()) {
      Form.Term term = entry.getKey();
      Monomial deviations =
          Monomial.of(term.monomial().factors().filter(symbol -> !isReciprocal(symbol)));
      Form part =
          Form.of(
              new Form.Term(term.variable(), term.power(), deviations, term.order()),
              entry.getValue());
      for (var power : powers.entrySet()) {
        for (int k = term.monomial().powerOf(power.getKey()); k < power.getValue(); k++) {
          part = part.times(polynomial(power.getKey()), tape);
        }
      }
      parts.add(part);
    }
    return Form.sum(parts, tape);
  }
}
