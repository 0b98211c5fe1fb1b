package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expanded expression: a sum of coefficient · ξ^power · monomial · variable, where a variable is
 * a state or a derivative, and may be absent. The monomial holds deviations of uncertain
 * parameters, and reciprocals of {@link Denominators}. Immutable.
 *
 * <p>A form written with neither ξ nor an uncertain parameter is <i>constant</i>, and its
 * arithmetic is that of doubles. The coefficients of any other are exact: rounding those of (k₀ +
 * q)⁴ would give another system near k = 0.
 */
public final class Form {
  public static final int NO_VARIABLE = -1;
  public static final Form ZERO = new Form(Map.of());

  /** The term of a plain number. */
  public static final Term UNIT = new Term(NO_VARIABLE, 0, Monomial.ONE);

  /** What a coefficient multiplies. */
  public record Term(int variable, int power, Monomial monomial) {
    /** Whether it is left where every uncertain parameter is nominal. */
    public boolean isNominal() {
      return monomial.degree() == 0 || monomial.factors().allMatch(Denominators::isReciprocal);
    }

    // Written out: a record's own versions cost a short process tens of milliseconds to link.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Term term
          && term.variable == variable
          && term.power == power
          && term.monomial.equals(monomial);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * monomial.hashCode() + variable) + power;
    }
  }

  private final Map<Term, Coefficient> terms;

  /** What it is the product of, if it holds uncertain parameters and was written as one. */
  private final List<Form> factors;

  private Form(Map<Term, Coefficient> terms) {
    this(terms, List.of());
  }

  private Form(Map<Term, Coefficient> terms, List<Form> factors) {
    this.terms = terms;
    this.factors = factors;
  }

  public static Form of(Term term, Coefficient value) {
    return new Form(Map.of(term, value));
  }

  /** One variable of the monomials. */
  public static Form symbol(int index) {
    return of(
        new Term(NO_VARIABLE, 0, Monomial.of(IntStream.of(index))),
        Coefficient.exactly(Dyadic.ONE));
  }

  public static Form of(double value) {
    return of(Coefficient.of(value));
  }

  public static Form of(Coefficient value) {
    return value.isZero() ? ZERO : new Form(Map.of(UNIT, value));
  }

  public static Form variable(int index) {
    return new Form(Map.of(new Term(index, 0, Monomial.ONE), Coefficient.of(1)));
  }

  public static Form coupling() {
    return new Form(
        Map.of(new Term(NO_VARIABLE, 1, Monomial.ONE), Coefficient.exactly(Dyadic.ONE)));
  }

  /** The terms that are not zero, in the order in which they were written. */
  public Map<Term, Coefficient> terms() {
    return Collections.unmodifiableMap(terms);
  }

  /** The value, or null if the form holds a variable, the coupling or an uncertain parameter. */
  public @Nullable Coefficient asCoefficient() {
    return terms.isEmpty() ? Coefficient.of(0) : terms.size() == 1 ? terms.get(UNIT) : null;
  }

  boolean hasVariables() {
    for (Term term : terms.keySet()) {
      if (term.variable != NO_VARIABLE) {
        return true;
      }
    }
    return false;
  }

  boolean isConstant() {
    for (Coefficient value : terms.values()) {
      if (value.exact() != null) {
        return false;
      }
    }
    return true;
  }

  /** The same as the value of an expression, whose coefficients are all exact if any is. */
  public Form settled(Tape tape) {
    if (isConstant()) {
      return this;
    }
    Map<Term, Coefficient> settled = new LinkedHashMap<>(terms);
    settled.replaceAll((term, value) -> tape.exact(value));
    return new Form(settled, factors);
  }

  boolean isUncertain() {
    return uncertainDegree() > 0;
  }

  int uncertainDegree() {
    int degree = 0;
    for (Term term : terms.keySet()) {
      degree = Math.max(degree, term.monomial.degree());
    }
    return degree;
  }

  /** The term that holds nothing but a coefficient. */
  Coefficient constantTerm() {
    return terms.getOrDefault(UNIT, Coefficient.of(0));
  }

  List<Form> factors() {
    return factors.isEmpty() ? List.of(this) : factors;
  }

  /** The degree in the coupling. */
  int degree() {
    int degree = 0;
    for (Term term : terms.keySet()) {
      degree = Math.max(degree, term.power);
    }
    return degree;
  }

  /** The constants among like terms are added up first, so that they are rounded together. */
  public static Form sum(List<Form> forms, Tape tape) {
    Map<Term, Coefficient> sum = new LinkedHashMap<>();
    List<Map.Entry<Term, Coefficient>> exact = new ArrayList<>();
    for (Form form : forms) {
      for (var term : form.terms.entrySet()) {
        if (term.getValue().exact() == null) {
          add(sum, term.getKey(), term.getValue(), tape);
        } else {
          sum.putIfAbsent(term.getKey(), Coefficient.of(0));
          exact.add(term);
        }
      }
    }
    exact.forEach(term -> add(sum, term.getKey(), term.getValue(), tape));
    return new Form(sum);
  }

  /** The product. At most one of the two may hold variables. */
  public Form times(Form other, Tape tape) {
    Map<Term, Coefficient> product = new LinkedHashMap<>();
    for (var a : terms.entrySet()) {
      for (var b : other.terms.entrySet()) {
        Term term =
            new Term(
                Math.max(a.getKey().variable, b.getKey().variable),
                a.getKey().power + b.getKey().power,
                a.getKey().monomial.times(b.getKey().monomial));
        add(product, term, tape.times(a.getValue(), b.getValue()), tape);
      }
      if (product.size() > Limits.TERMS
          && other.terms.size() > 1
          && terms.size() > 1
          && isUncertain()) {
        throw new InputException(
            "it expands to more terms in the uncertain parameters than the limit of "
                + Limits.TERMS);
      }
    }
    return new Form(
        product,
        isUncertain() || other.isUncertain()
            ? Stream.concat(factors().stream(), other.factors().stream()).toList()
            : List.of());
  }

  /** The quotient of a constant form. */
  Form over(Coefficient divisor, Tape tape) {
    Map<Term, Coefficient> quotient = new LinkedHashMap<>();
    for (var term : terms.entrySet()) {
      add(quotient, term.getKey(), tape.apply(Operation.DIVIDE, term.getValue(), divisor), tape);
    }
    return new Form(quotient);
  }

  private static void add(Map<Term, Coefficient> sum, Term term, Coefficient value, Tape tape) {
    Coefficient earlier = sum.get(term);
    Coefficient total = earlier == null || earlier.isZero() ? value : tape.plus(earlier, value);
    if (total.isZero()) {
      sum.remove(term);
    } else {
      sum.put(term, total);
    }
  }
}
