package io.ximax.model.certificate;

import io.ximax.model.Dyadic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides the Lyapunov inequality of one group of states as a dense matrix, for every ξ of an
 * interval.
 */
final class Inequality {
  private static final int MOST_HALVINGS = 20_000;
  private static final Dyadic HALF = Dyadic.of(0.5);

  private final ExactPencil pencil;
  private final boolean patient;

  Inequality(Subject subject, int[] states, double level, boolean patient) {
    this(ExactPencil.of(subject, states, level), patient);
  }

  Inequality(ExactPencil pencil, boolean patient) {
    this.pencil = pencil;
    this.patient = patient;
  }

  /** Returns why a matrix cannot be a W, or null if it is symmetric positive definite. */
  static @Nullable String checkDefinite(double[][] w, String name, boolean patient) {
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
            w.size() == 1 ? w : List.of(w.get(0), w.get(1).plus(Dyadic.MINUS_ONE, w.get(0))));
    return new Subdivision(
            MOST_HALVINGS, "the Lyapunov inequality does not hold at a coupling of %s")
        .check(new Dense(pencil.on(from, to).dissipation(line)), from, to);
  }

  private final class Dense implements Subdivision.Segment {
    private final ExactPolynomial polynomial;
    private final List<ExactMatrix> coefficients;

    Dense(ExactPolynomial polynomial) {
      this.polynomial = polynomial;
      coefficients = polynomial.bernstein();
    }

    @Override
    public int degree() {
      return coefficients.size() - 1;
    }

    @Override
    public boolean isPositive(int coefficient) {
      return Definiteness.isPositive(coefficients.get(coefficient), patient);
    }

    @Override
    public Dense half(boolean second) {
      return new Dense(polynomial.substitute(second ? HALF : Dyadic.ZERO, HALF));
    }
  }
}
