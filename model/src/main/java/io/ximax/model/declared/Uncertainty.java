package io.ximax.model.declared;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a system declares beside its coupling, at fixed gains. The system is (E + ΔE) x' = (A + ΔA)
 * x + Σ B h.
 *
 * @param nominal the signed nominal coupling, at which the ranges and the bounds have their stated
 *     sizes
 * @param e the terms of ΔE, each of which holds a parameter
 * @param a those of ΔA
 * @param probe the margin of a loop that it is about, if any. Only its last parameters, one for
 *     each signal of that, then grow with the coupling
 * @param linked the sizes of the subsystems if the links between them are independent, and else
 *     empty
 */
public record Uncertainty(
    double nominal,
    List<Parameter> parameters,
    List<Term> e,
    List<Term> a,
    List<Cone> cones,
    List<Integer> linked,
    @Nullable Probe probe) {
  /** One in which everything grows with the coupling. */
  public Uncertainty(
      double nominal,
      List<Parameter> parameters,
      List<Term> e,
      List<Term> a,
      List<Cone> cones,
      List<Integer> linked) {
    this(nominal, parameters, e, a, cones, linked, null);
  }

  /** What a parameter's q is in the terms, at a point λ of the complex plane. */
  public enum Kind {
    /** Its deviation from the nominal value. */
    REAL,
    /** exp(−λT) − 1, for its value T. */
    DELAY,
    /** exp(−jφ) − 1, for its value φ. */
    PHASE,
    /** Any stable system of a gain up to 1 at the nominal coupling. Its value is always 0. */
    DYNAMIC
  }

  public static final Uncertainty NONE =
      new Uncertainty(0, List.of(), List.of(), List.of(), List.of(), List.of());

  /**
   * An uncertain parameter, with its range at the nominal coupling.
   *
   * @param floor what its range never grows below, which may be infinite
   * @param ceiling the same above
   */
  public record Parameter(
      String name,
      double nominal,
      double min,
      double max,
      boolean varying,
      double floor,
      double ceiling,
      Kind kind) {
    /** A real one whose range grows without a limit. */
    public Parameter(String name, double nominal, double min, double max, boolean varying) {
      this(
          name,
          nominal,
          min,
          max,
          varying,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          Kind.REAL);
    }

    public Parameter within(double lowest, double highest) {
      return new Parameter(name, nominal, min, max, varying, lowest, highest, kind);
    }

    /** The same range for another kind. That of a delay stops at 0. */
    public Parameter as(Kind other) {
      return new Parameter(
          name,
          nominal,
          min,
          max,
          varying,
          other == Kind.DELAY ? Math.max(0, floor) : floor,
          ceiling,
          other);
    }

    public Parameter unlimited() {
      return new Parameter(name, nominal, min, max, varying).as(kind);
    }

    /** The same at its nominal value alone. */
    public Parameter frozen() {
      return new Parameter(name, nominal, nominal, nominal, false)
          .as(kind == Kind.DYNAMIC ? Kind.REAL : kind);
    }

    /** Whether it is a delay that is known, and so is no news to the user. */
    public boolean isFixedDelay() {
      return kind == Kind.DELAY && min == max;
    }

    public boolean isLimited() {
      return !equals(unlimited());
    }

    /** Where the end of its range lies once that is scaled by a factor. */
    public double scaled(double end, double factor) {
      return Math.max(floor, Math.min(ceiling, nominal + factor * (end - nominal)));
    }
  }

  /**
   * A matrix times a power of ξ and a product of the parameters' deviations from their nominal
   * values.
   */
  public record Term(int power, Monomial deviations, Triplets matrix) {
    public double factorAt(double xi, double[] values) {
      double factor = deviations.at(values);
      for (int k = 0; k < power; k++) {
        factor *= xi;
      }
      return factor;
    }

    /** The same without rounding. */
    public Dyadic factorAt(Dyadic xi, IntFunction<Dyadic> values) {
      return Stream.concat(
              Collections.nCopies(power, xi).stream(), deviations.factors().mapToObj(values))
          .reduce(Dyadic.ONE, Dyadic::times);
    }
  }

  /**
   * An input B h, for any h with ‖h‖ ≤ bound · ‖C x‖ at the nominal coupling. Only multiples of I
   * commute with that.
   */
  public record Cone(double bound, List<Term> b, Triplets c) implements Block {
    @Override
    public double rate(double nominal) {
      return bound / Math.abs(nominal);
    }

    @Override
    public int multiplierOrder() {
      return 1;
    }

    /** The length of h. */
    public int inputs() {
      return b.get(0).matrix().width();
    }
  }

  public boolean isEmpty() {
    return parameters.isEmpty() && cones.isEmpty() && linked.isEmpty();
  }

  /** Whether it is one system, which may have delays. */
  public boolean isCertain() {
    return cones.isEmpty()
        && linked.isEmpty()
        && parameters.stream().allMatch(Parameter::isFixedDelay);
  }

  /** Whether the range of some parameter has a limit. */
  public boolean isLimited() {
    return parameters.stream().anyMatch(Parameter::isLimited);
  }

  /** Whether a limit holds some range back at a magnitude of ξ. */
  public boolean isLimitedAt(double coupling) {
    double factor = coupling / Math.abs(nominal);
    return IntStream.range(0, parameters.size())
        .filter(this::grows)
        .mapToObj(parameters::get)
        .anyMatch(
            p ->
                p.unlimited().scaled(p.min(), factor) < p.floor()
                    || p.unlimited().scaled(p.max(), factor) > p.ceiling());
  }

  /** The same with ranges that grow without limits, which holds all that this does. */
  public Uncertainty unlimited() {
    return new Uncertainty(
        nominal,
        parameters.stream().map(Parameter::unlimited).toList(),
        e,
        a,
        cones,
        linked,
        probe);
  }

  /** Whether only a proof over frequency can take it. */
  public boolean needsFrequencies() {
    return probe != null || parameters.stream().anyMatch(p -> p.kind() != Kind.REAL);
  }

  /** Whether its nominal system has a delay, so that E and A alone are another system. */
  public boolean isDelayed() {
    return parameters.stream().anyMatch(p -> p.kind() == Kind.DELAY && p.nominal() > 0);
  }

  /** Whether a parameter's range grows with the coupling, and does not keep its stated size. */
  public boolean grows(int parameter) {
    return probe == null || parameter >= parameters.size() - probe.at().size();
  }

  /** The kind of an axis, where 0 is that of the coupling, and k + 1 that of parameter k. */
  public Kind kindOf(int axis) {
    return axis == 0 ? Kind.REAL : parameters.get(axis - 1).kind();
  }

  public boolean hasLinks() {
    return !linked.isEmpty();
  }

  /** Whether anything in it may change with time. */
  public boolean varies() {
    return hasLinks() || !cones.isEmpty() || parameters.stream().anyMatch(Parameter::varying);
  }

  /** The sign of the couplings that it is about. */
  public double side() {
    return nominal < 0 ? -1 : 1;
  }

  /** The terms of ΔE, of ΔA and of each B. */
  public Stream<Term> terms() {
    return Stream.concat(a.stream(), termsBesideA());
  }

  private Stream<Term> termsBesideA() {
    return Stream.concat(e.stream(), cones.stream().flatMap(cone -> cone.b().stream()));
  }

  /**
   * Whether a term of A belongs to the independent links, which all that ξ multiplies then does.
   */
  public boolean isOfLink(Term term) {
    return hasLinks() && term.power() > 0;
  }

  /**
   * Whether a parameter stands only in A, in no independent link, to the first power, and is
   * multiplied by no other.
   */
  public boolean isAffineIn(int parameter) {
    return Stream.concat(termsBesideA(), a.stream().filter(this::isOfLink))
            .noneMatch(term -> term.deviations().powerOf(parameter) > 0)
        && a.stream()
            .map(Term::deviations)
            .noneMatch(product -> product.powerOf(parameter) > 0 && product.degree() > 1);
  }

  /** Whether a parameter stands in any term. */
  public boolean uses(int parameter) {
    return terms().anyMatch(term -> term.deviations().powerOf(parameter) > 0);
  }

  /** Whether every entry of its matrices is a double. */
  public boolean fitsDoubles() {
    return Stream.concat(terms().map(Term::matrix), cones.stream().map(Cone::c))
        .allMatch(Triplets::fitsDoubles);
  }
}
