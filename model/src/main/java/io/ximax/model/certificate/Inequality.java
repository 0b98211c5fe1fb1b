package io.ximax.model.certificate;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Decides the Lyapunov inequality of one group of states, for every ξ of an interval.
 *
 * <p>There −F = −(L W Rᵀ + R W Lᵀ) is a convex combination of its Bernstein coefficients, so it is
 * positive definite if they all are. The first and last are its values at the ends, and refute the
 * claim if they fail. If an inner one fails, the interval is halved.
 */
final class Inequality {
  private static final int DEEPEST = 200;
  private static final int MOST_INTERVALS = 20_000;
  private static final Dyadic HALF = Dyadic.of(0.5);

  private final ExactPencil pencil;
  private final boolean patient;

  Inequality(Subject subject, int[] states, double level, boolean patient) {
    pencil = ExactPencil.of(subject, states, level);
    this.patient = patient;
  }

  /** Returns why a matrix cannot be a W, or null if it is symmetric positive definite. */
  @Nullable String checkDefinite(double[][] w, String name) {
    String asymmetry = checkSymmetric(w, name);
    return asymmetry != null || Definiteness.isPositive(ExactMatrix.of(w), patient)
        ? asymmetry
        : name + " is not positive definite";
  }

  static @Nullable String checkSymmetric(double[][] w, String name) {
    for (int i = 0; i < w.length; i++) {
      for (int j = 0; j < i; j++) {
        if (w[i][j] != w[j][i]) {
          return "%s is not symmetric at row %s, column %s".formatted(name, i + 1, j + 1);
        }
      }
    }
    return null;
  }

  /** Returns why no W exists at one ξ, or null if one does. */
  @Nullable String checkByRoots(double xi) {
    return Hurwitz.isStable(pencil.on(xi, xi)) ? null : "Routh's test fails at a coupling of " + xi;
  }

  /** Returns why it fails, or null if it holds. Takes one W, or one for each end. */
  @Nullable String check(double from, double to, List<ExactMatrix> w) {

    ExactPolynomial line =
        new ExactPolynomial(
            w.size() == 1 ? w : List.of(w.get(0), w.get(1).plus(Dyadic.ONE.negated(), w.get(0))));
    ExactPolynomial dissipation = pencil.on(from, to).dissipation(line);
    List<ExactMatrix> coefficients = dissipation.bernstein();
    if (!Definiteness.isPositive(coefficients.get(0), patient)) {
      return violation(from);
    }
    if (coefficients.size() > 1
        && !Definiteness.isPositive(coefficients.get(coefficients.size() - 1), patient)) {
      return violation(to);
    }
    return checkInside(dissipation, from, to, 0, new AtomicInteger());
  }

  /** Takes a polynomial on [0, 1] that holds at both ends. The values of ξ serve only messages. */
  private @Nullable String checkInside(
      ExactPolynomial polynomial, double from, double to, int depth, AtomicInteger intervals) {
    List<ExactMatrix> coefficients = polynomial.bernstein();
    if (coefficients.size() < 3
        || coefficients.subList(1, coefficients.size() - 1).stream()
            .allMatch(inner -> Definiteness.isPositive(inner, patient))) {
      return null;
    }
    double middle = 0.5 * from + 0.5 * to;
    if (depth == DEEPEST || intervals.incrementAndGet() > MOST_INTERVALS) {
      return "the Lyapunov inequality cannot be proved near a coupling of "
          + middle
          + ", where it is all but singular";
    }
    ExactPolynomial second = polynomial.substitute(HALF, HALF);
    if (!Definiteness.isPositive(second.coefficients().get(0), patient)) {
      return violation(middle);
    }
    String failure =
        checkInside(polynomial.substitute(Dyadic.ZERO, HALF), from, middle, depth + 1, intervals);
    return failure != null ? failure : checkInside(second, middle, to, depth + 1, intervals);
  }

  private static String violation(double xi) {
    return "the Lyapunov inequality does not hold at a coupling of " + xi;
  }
}
