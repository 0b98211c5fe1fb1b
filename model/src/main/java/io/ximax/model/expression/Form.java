package io.ximax.model.expression;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An expanded expression: a sum of coefficient · ξ^power · variable, where a variable is a state or
 * a derivative, and may be absent. Immutable.
 */
public final class Form {
  public static final int NO_VARIABLE = -1;
  public static final Form ZERO = new Form(Map.of());
  private static final Term UNIT = new Term(NO_VARIABLE, 0);

  /** What a coefficient multiplies. */
  public record Term(int variable, int power) {
    // Written out: a record's own versions cost a short process tens of milliseconds to link.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Term term && term.variable == variable && term.power == power;
    }

    @Override
    public int hashCode() {
      return 31 * variable + power;
    }
  }

  private final Map<Term, Coefficient> terms;

  private Form(Map<Term, Coefficient> terms) {
    this.terms = terms;
  }

  public static Form of(double value) {
    return of(Coefficient.of(value));
  }

  public static Form of(Coefficient value) {
    return value.factor() == 0 ? ZERO : new Form(Map.of(UNIT, value));
  }

  public static Form variable(int index) {
    return new Form(Map.of(new Term(index, 0), Coefficient.of(1)));
  }

  public static Form coupling() {
    return new Form(Map.of(new Term(NO_VARIABLE, 1), Coefficient.of(1)));
  }

  /** The terms that are not zero, in the order in which they were written. */
  public Map<Term, Coefficient> terms() {
    return Collections.unmodifiableMap(terms);
  }

  /** The value, or null if the form holds a variable or the coupling. */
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

  int degree() {
    int degree = 0;
    for (Term term : terms.keySet()) {
      degree = Math.max(degree, term.power);
    }
    return degree;
  }

  public static Form sum(List<Form> forms, Tape tape) {
    Map<Term, Coefficient> sum = new LinkedHashMap<>();
    for (Form form : forms) {
      for (var term : form.terms.entrySet()) {
        add(sum, term.getKey(), term.getValue(), tape);
      }
    }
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
                a.getKey().power + b.getKey().power);
        add(product, term, tape.apply(Operation.MULTIPLY, a.getValue(), b.getValue()), tape);
      }
    }
    return new Form(product);
  }

  Form over(Coefficient divisor, Tape tape) {
    Map<Term, Coefficient> quotient = new LinkedHashMap<>();
    for (var term : terms.entrySet()) {
      add(quotient, term.getKey(), tape.apply(Operation.DIVIDE, term.getValue(), divisor), tape);
    }
    return new Form(quotient);
  }

  private static void add(Map<Term, Coefficient> sum, Term term, Coefficient value, Tape tape) {
    Coefficient earlier = sum.get(term);
    Coefficient total = earlier == null ? value : tape.apply(Operation.ADD, earlier, value);
    if (total.factor() == 0) {
      sum.remove(term);
    } else {
      sum.put(term, total);
    }
  }
}
