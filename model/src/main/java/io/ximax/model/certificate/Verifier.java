package io.ximax.model.certificate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides a certificate in exact arithmetic, for every ξ of its interval.
 *
 * <p>On a piece, −F(ξ) = −(A + σE) W Eᵀ − E W (A + σE)ᵀ is a convex combination of its Bernstein
 * coefficients, so it is positive definite if they all are. The first and last are its values at
 * the ends, and refute the claim if they fail. If an inner one fails, the piece is halved.
 */
public final class Verifier {
  private static final int DEEPEST = 200;
  private static final int MOST_INTERVALS = 20_000;
  private static final Dyadic ONE = Dyadic.of(1);

  private final List<ExactMatrix> e;
  private final List<ExactMatrix> shifted = new ArrayList<>();
  private final int order;
  private int intervals;

  private Verifier(Certificate certificate) {
    e = certificate.e().stream().map(ExactMatrix::of).toList();
    order = e.get(0).order();
    for (int k = 0; k < Math.max(e.size(), certificate.a().size()); k++) {
      ExactMatrix a =
          k < certificate.a().size()
              ? ExactMatrix.of(certificate.a().get(k))
              : ExactMatrix.zero(order);
      shifted.add(k < e.size() ? a.plus(Dyadic.of(certificate.decay()), e.get(k)) : a);
    }
  }

  public static Verdict verify(Certificate certificate) {
    Verifier verifier = new Verifier(certificate);
    double reached = 0;
    double side = Math.signum(certificate.pieces().get(0).to());
    for (int k = 0; k < certificate.pieces().size(); k++) {
      Certificate.Piece piece = certificate.pieces().get(k);
      String failure;
      if (piece.from() != reached) {
        failure = "it must start at " + reached + " to adjoin, but leaves a gap or an overlap";
      } else if (!(side * piece.to() > side * piece.from())) {
        failure = "it does not lead away from 0";
      } else {
        failure = verifier.check(piece);
      }
      if (failure != null) {
        return new Verdict(
            false,
            "piece "
                + (k + 1)
                + ", from "
                + piece.from()
                + " to "
                + piece.to()
                + ", fails: "
                + failure);
      }
      reached = piece.to();
    }
    String rate = certificate.decay() > 0 ? " with a decay rate above " + certificate.decay() : "";
    return new Verdict(true, "stable" + rate + " for every coupling from 0 to " + reached);
  }

  /** Returns why a piece fails, or null if it holds. */
  private @Nullable String check(Certificate.Piece piece) {
    for (int b = 0; b < piece.w().size(); b++) {
      double[][] block = piece.w().get(b);
      for (int i = 0; i < block.length; i++) {
        for (int j = 0; j < i; j++) {
          if (block[i][j] != block[j][i]) {
            return "block "
                + (b + 1)
                + " of W is not symmetric at row "
                + (i + 1)
                + ", column "
                + (j + 1);
          }
        }
      }
      if (!Definiteness.isPositive(ExactMatrix.of(block))) {
        return "block " + (b + 1) + " of W is not positive definite";
      }
    }
    intervals = 0;
    return check(
        dissipation(ExactMatrix.blockDiagonal(piece.w())),
        Dyadic.of(piece.from()),
        Dyadic.of(piece.to()),
        0);
  }

  private @Nullable String check(List<ExactMatrix> polynomial, Dyadic from, Dyadic to, int depth) {
    List<ExactMatrix> coefficients = bernstein(polynomial, from, to);
    int last = coefficients.size() - 1;
    if (!Definiteness.isPositive(coefficients.get(0))) {
      return violation(from);
    }
    if (!Definiteness.isPositive(coefficients.get(last))) {
      return violation(to);
    }
    if (last < 2 || coefficients.subList(1, last).stream().allMatch(Definiteness::isPositive)) {
      return null;
    }
    Dyadic middle = from.plus(to).shifted(-1);
    if (depth == DEEPEST || ++intervals > MOST_INTERVALS) {
      return "the Lyapunov inequality cannot be proved near a coupling of "
          + middle.approximate()
          + ", where it is all but singular";
    }
    String failure = check(polynomial, from, middle, depth + 1);
    return failure != null ? failure : check(polynomial, middle, to, depth + 1);
  }

  private static String violation(Dyadic xi) {
    return "the Lyapunov inequality does not hold at a coupling of " + xi.approximate();
  }

  /** The coefficients of −F. */
  private List<ExactMatrix> dissipation(ExactMatrix w) {
    List<ExactMatrix> result =
        new ArrayList<>(
            Collections.nCopies(shifted.size() + e.size() - 1, ExactMatrix.zero(order)));
    for (int j = 0; j < e.size(); j++) {
      ExactMatrix right = w.times(e.get(j).transposed());
      for (int i = 0; i < shifted.size(); i++) {
        ExactMatrix product = shifted.get(i).times(right);
        result.set(
            i + j, result.get(i + j).plus(ONE.negated(), product.plus(ONE, product.transposed())));
      }
    }
    return result;
  }

  /**
   * The c_k with Σ c_k (1 − t)^(d − k) tᵏ equal to the polynomial at (1 − t) · from + t · to. They
   * are the Bernstein coefficients times binomials, which spares every division. Horner's rule
   * builds them, with each new coefficient raised to the degree reached by powers of (1 − t) + t.
   */
  private List<ExactMatrix> bernstein(List<ExactMatrix> polynomial, Dyadic from, Dyadic to) {
    int degree = polynomial.size() - 1;
    List<ExactMatrix> result = List.of(polynomial.get(degree));
    for (int d = 1; d <= degree; d++) {
      List<ExactMatrix> next = new ArrayList<>();
      long binomial = 1;
      for (int k = 0; k <= d; k++) {
        ExactMatrix sum =
            ExactMatrix.zero(order)
                .plus(new Dyadic(BigInteger.valueOf(binomial), 0), polynomial.get(degree - d));
        sum = k < d ? sum.plus(from, result.get(k)) : sum;
        next.add(k > 0 ? sum.plus(to, result.get(k - 1)) : sum);
        binomial = binomial * (d - k) / (k + 1);
      }
      result = next;
    }
    return result;
  }
}
