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
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expanded expression: a sum of coefficient · ξ^power · monomial · s^order · variable, over some
 * {@link Poles}. A variable is a signal, and may be absent. The monomial holds deviations of
 * uncertain parameters, and reciprocals of {@link Denominators}. Immutable.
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
  public record Term(int variable, int power, Monomial monomial, int order) {
    public Term(int variable, int power, Monomial monomial) {
      this(variable, power, monomial, 0);
    }

    /** The same factors, on another derivative of another variable. */
    public Term on(int otherVariable, int otherOrder) {
      return new Term(otherVariable, power, monomial, otherOrder);
    }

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
          && term.order == order
          && term.monomial.equals(monomial);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * (31 * monomial.hashCode() + variable) + power) + 8191 * order;
    }
  }

  private final Map<Term, Coefficient> terms;

  /**
   * What its numerator is the product of, if it was written as one and a divisor could use that.
   */
  private final List<Form> factors;

  private final List<Form> poles;

  private Form(Map<Term, Coefficient> terms) {
    this(terms, List.of(), List.of());
  }

  private Form(Map<Term, Coefficient> terms, List<Form> factors, List<Form> poles) {
    this.terms = terms;
    this.factors = factors;
    this.poles = poles;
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

  /** A derivative of a variable, which may be the 0th. */
  public static Form variable(int index, int order) {
    return of(new Term(index, 0, Monomial.ONE, order), Coefficient.of(1));
  }

  /** A number that is no constant of the model, and so is never rounded. */
  public static Form exactly(Dyadic value) {
    return of(Coefficient.exactly(value));
  }

  /** A power of s, or of z in discrete time. */
  public static Form operator(int order) {
    return of(UNIT.on(NO_VARIABLE, order), Coefficient.exactly(Dyadic.ONE));
  }

  public static Form coupling() {
    return new Form(
        Map.of(new Term(NO_VARIABLE, 1, Monomial.ONE), Coefficient.exactly(Dyadic.ONE)));
  }

  /** The terms that are not zero, in the order in which they were written. */
  public Map<Term, Coefficient> terms() {
    return Collections.unmodifiableMap(terms);
  }

  /** The factors of its denominator. */
  public List<Form> poles() {
    return poles;
  }

  public Form numerator() {
    return poles.isEmpty() ? this : withPoles(List.of());
  }

  Form withPoles(List<Form> others) {
    return new Form(terms, factors, others);
  }

  /**
   * Whether it holds s as a factor of its own or in a denominator, or one of the {@link Operators}.
   */
  public boolean isTransfer() {
    for (Term term : terms.keySet()) {
      if ((term.order > 0 && term.variable == NO_VARIABLE)
          || (term.monomial.degree() > 0 && !Operators.of(term).isEmpty())) {
        return true;
      }
    }
    return !poles.isEmpty();
  }

  /** The degree of its numerator in s. */
  public int order() {
    int order = 0;
    for (Term term : terms.keySet()) {
      order = Math.max(order, term.order);
    }
    return order;
  }

  /** Some terms of its numerator, moved to places that are apart. The rest get null. */
  public Form moved(Function<Term, @Nullable Term> place) {
    Map<Term, Coefficient> moved = new LinkedHashMap<>();
    for (var term : terms.entrySet()) {
      Term there = place.apply(term.getKey());
      if (there != null) {
        moved.put(there, term.getValue());
      }
    }
    return new Form(moved);
  }

  /** The same terms with other coefficients, none of which is 0. */
  public Form mapped(UnaryOperator<Coefficient> change) {
    Map<Term, Coefficient> mapped = new LinkedHashMap<>(terms);
    mapped.replaceAll((term, value) -> change.apply(value));
    return new Form(mapped, factors, poles);
  }

  public Form negated() {
    return new Form(mapped(Coefficient::negated).terms, List.of(), poles);
  }

  /** The value, or null if the form holds anything but numbers and gains. */
  public @Nullable Coefficient asCoefficient() {
    if (!poles.isEmpty()) {
      return null;
    }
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
    return poles.isEmpty();
  }

  /** The same as the value of an expression, whose coefficients are all exact if any is. */
  public Form settled(Tape tape) {
    return isConstant() ? this : mapped(tape::exact);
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
    return factors.isEmpty() ? List.of(numerator()) : factors;
  }

  /** The degree in the coupling. */
  int degree() {
    int degree = 0;
    for (Term term : terms.keySet()) {
      degree = Math.max(degree, term.power);
    }
    return degree;
  }

  /**
   * The sum of numerators. The constants among like terms are added up first, so that they are
   * rounded together.
   */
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
                a.getKey().monomial.times(b.getKey().monomial),
                a.getKey().order + b.getKey().order);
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
        isUncertain() || other.isUncertain() || isTransfer() || other.isTransfer()
            ? Stream.concat(factors().stream(), other.factors().stream()).toList()
            : List.of(),
        other.poles.isEmpty()
            ? poles
            : Stream.concat(poles.stream(), other.poles.stream()).toList());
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
