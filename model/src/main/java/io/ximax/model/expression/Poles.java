package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * The denominators of transfer functions, each kept as the factors that it was written with. A
 * numerator never cancels one, so a pole under a zero stays a mode of the system.
 */
public final class Poles {
  /** Some forms over the least common multiple of their denominators. */
  public record Common(List<Form> numerators, List<Form> poles) {
    public int order() {
      return poles.stream().mapToInt(Form::order).sum();
    }
  }

  private final Scope scope;
  private final Tape tape;
  private final Set<String> hidden = new LinkedHashSet<>();

  Poles(Scope scope) {
    this.scope = scope;
    tape = scope.tape();
  }

  /** The reciprocal of a polynomial in s. Each of its roots at 0 is a factor of its own. */
  Form reciprocal(Form divisor) {
    if (scope.operators().varies(divisor)) {
      throw scope.operators().misplaced(divisor);
    }
    int lowest = divisor.terms().keySet().stream().mapToInt(Form.Term::order).min().orElseThrow();
    List<Form> poles = new ArrayList<>(Collections.nCopies(lowest, Form.operator(1)));
    poles.add(
        divisor
            .moved(term -> term.on(Form.NO_VARIABLE, term.order() - lowest))
            .mapped(tape::exact));
    return Form.exactly(Dyadic.ONE).withPoles(List.copyOf(poles));
  }

  /** Returns a form, if it can be the weight of a dynamic block. */
  public Form weight(Form form, String name, Place place) {
    if (Stream.concat(Stream.of(form), form.poles().stream())
        .anyMatch(part -> RationalPolynomial.of(part).isEmpty())) {
      throw place.error("the weight of %s may hold nothing but numbers and s or z".formatted(name));
    }
    for (Complex pole :
        form.poles().stream().flatMap(factor -> scope.sample().roots(factor).stream()).toList()) {
      if (!Sample.isStable(pole, scope.isDiscrete())) {
        throw place.error(
            "the weight of %s must be stable, but has the pole %s"
                .formatted(name, Sample.text(pole)));
      }
    }
    return form;
  }

  /** Keeps those poles of a form that are not stable and lie under a zero. */
  void watch(Form form) {
    for (Form factor : form.poles()) {
      for (Complex pole : scope.sample().roots(factor)) {
        if (!Sample.isStable(pole, scope.isInShifts())
            && form.terms().keySet().stream()
                .mapToInt(Form.Term::variable)
                .distinct()
                .allMatch(
                    signal ->
                        scope
                            .sample()
                            .at(form.moved(term -> term.variable() == signal ? term : null), pole)
                            .equals(Complex.ZERO))) {
          hidden.add(Sample.text(pole));
        }
      }
    }
  }

  /** Those that it has kept, in the user's terms. */
  public List<String> hidden() {
    return List.copyOf(hidden);
  }

  public Form product(List<Form> factors) {
    return factors.stream().reduce(Form.exactly(Dyadic.ONE), (a, b) -> a.times(b, tape));
  }

  /** The sum of any forms. */
  public Form sum(List<Form> forms) {
    List<Form> parts = new ArrayList<>();
    List<Form> plain = new ArrayList<>();
    forms.forEach(form -> (form.poles().isEmpty() ? plain : parts).add(form));
    Form rest = Form.sum(plain, tape).settled(tape);
    if (parts.isEmpty()) {
      return rest;
    }
    parts.add(0, rest);
    Common common = common(parts);
    return Form.sum(common.numerators, tape).withPoles(common.poles);
  }

  /**
   * Puts some forms over one denominator.
   *
   * @throws InputException if two seem to share a pole that is not stable, but not exactly
   */
  public Common common(List<Form> forms) {
    List<Form> numerators = new ArrayList<>();
    List<Form> poles = new ArrayList<>();
    for (Form form : forms) {
      List<Form> missing = new ArrayList<>(poles);
      List<Form> extra = new ArrayList<>(form.poles());
      cancel(missing, extra);
      requireApart(missing, extra);
      requireApart(extra, missing);
      Form more = product(extra);
      numerators.replaceAll(numerator -> numerator.times(more, tape));
      numerators.add(form.numerator().times(product(missing), tape));
      poles.addAll(extra);
      checkOrder(new Common(numerators, poles).order());
    }
    for (Form form : poles.isEmpty() ? List.<Form>of() : forms) {
      if (scope.operators().varies(form)) {
        throw scope.operators().misplaced(form);
      }
    }
    return new Common(List.copyOf(numerators), List.copyOf(poles));
  }

  static void checkOrder(double order) {
    if (order > Limits.ORDER) {
      throw new InputException(
          "its degree in s or z is above the limit of %s; split it over several signals, or give {A, B, C, D}"
              .formatted(Limits.ORDER));
    }
  }

  /** Takes out of two products what they have in common. */
  private void cancel(List<Form> first, List<Form> second) {
    for (int i = first.size() - 1; i >= 0; i--) {
      int same = second.stream().map(Form::terms).toList().indexOf(first.get(i).terms());
      if (same >= 0) {
        first.remove(i);
        second.remove(same);
      }
    }
    for (int i = 0; i < first.size(); i++) {
      for (int j = 0; j < second.size(); j++) {
        RationalPolynomial a = RationalPolynomial.of(first.get(i)).orElse(null);
        RationalPolynomial b = RationalPolynomial.of(second.get(j)).orElse(null);
        if (a != null && b != null && a.degree() > 0 && b.degree() > 0) {
          RationalPolynomial divisor = a.gcd(b);
          first.set(i, a.dividedBy(divisor).get(0).toForm(tape));
          second.set(j, b.dividedBy(divisor).get(0).toForm(tape));
        }
      }
    }
  }

  /** A second copy of such a pole would be a mode that no feedback moves. */
  private void requireApart(List<Form> first, List<Form> second) {
    Sample sample = scope.sample();
    for (Form factor : second.isEmpty() ? List.<Form>of() : first) {
      for (Complex root : sample.roots(factor)) {
        if (!Sample.isStable(root, scope.isInShifts())
            && second.stream().anyMatch(other -> sample.at(other, root).equals(Complex.ZERO))) {
          throw new InputException(
              "two of its terms seem to share the pole %s, which is not stable, but their denominators have no exact factor in common; write that factor the same way in both, or give {A, B, C, D}"
                  .formatted(Sample.text(root)));
        }
      }
    }
  }
}
