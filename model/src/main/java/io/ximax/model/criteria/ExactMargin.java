package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.linalg.Schur;
import io.ximax.model.system.CoupledSystem;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The first magnitude of ξ at which an eigenvalue of P has a real part of −σ or more, or E is
 * singular. No criterion can prove more.
 *
 * <p>A sweep of eigenvalues could step over a narrow unstable window. So each step is proved by a
 * full Lyapunov matrix W that moves linearly from one end's solution to the other's.
 */
public final class ExactMargin {
  private static final int MOST_STEPS = 5000;

  private MatrixPolynomial e;
  private MatrixPolynomial a;

  /** P at a stable point, with the E⁻¹E⁻ᵀ that makes A W Eᵀ + E W Aᵀ = −I. */
  private record Point(Schur schur, DMatrixRMaj source) {
    DMatrixRMaj w() {
      DMatrixRMaj w = schur.transposed().solveLyapunov(source);
      return Matrices.scaled(1 / CommonOps_DDRM.trace(w), w);
    }
  }

  private ExactMargin(CoupledSystem system) {
    e = system.interaction().denseE();
    a =
        system
            .interaction()
            .denseA(
                IntStream.range(0, system.partition().count())
                    .mapToObj(system::subsystem)
                    .toList());
  }

  /**
   * Returns the exact margin, or nothing if the system is stable up to the coupling's limit. The
   * work is cubic in the number of states.
   *
   * @throws ArithmeticException if the system is too ill-conditioned to tell
   */
  public static OptionalDouble of(CoupledSystem system) {
    if (system.partition().stateCount() > Limits.FORCED_STATES) {
      throw new InputException(
          "the exact margin is limited to " + Limits.FORCED_STATES + " states");
    }
    return new ExactMargin(system).march(system.coupling().limit());
  }

  private OptionalDouble march(double limit) {
    Point origin = at(0);
    if (origin == null) {
      return OptionalDouble.of(0);
    }
    rescale(origin.schur().scales());
    DMatrixRMaj w = rebalanced(0, Objects.requireNonNullElse(at(0), origin));
    double reached = 0;
    double unstable = Double.POSITIVE_INFINITY;
    double width = limit / 128;
    for (int steps = 0; steps < MOST_STEPS && width > 1e-9 * reached + 1e-290; steps++) {
      double to = Math.min(limit, reached + width);
      Point next = at(to);
      unstable = next == null ? to : unstable;
      if (next == null || !joins(reached, w, to, next.w())) {
        width = (to - reached) / (reached == 0 ? 8 : 2);
      } else if (to == limit) {
        return OptionalDouble.empty();
      } else {
        reached = to;
        w = rebalanced(to, next);
        width = Math.min(1.6 * width, 0.5 * (unstable - reached));
      }
      if (unstable - reached < 1e-7 * reached) {
        break;
      }
    }
    return OptionalDouble.of(boundaryAfter(reached, limit));
  }

  /** Locates the boundary, which the proved steps have come close to, by eigenvalues alone. */
  private double boundaryAfter(double reached, double limit) {
    double low = reached;
    for (double gap = 1e-9 * reached; gap > 0 && gap < 0.02 * reached && low < limit; gap *= 2) {
      double high = Math.min(limit, reached + gap);
      if (at(high) == null) {
        return bisect(low, high);
      }
      low = high;
    }
    // An eigenvalue may touch the axis, or E turn singular, with stability again beyond.
    Point last = at(reached);
    if (last == null
        || last.schur().abscissa() > -1e-9 * last.schur().size()
        || Matrices.frobenius(last.source()) > 1e10) {
      return reached;
    }
    throw new ArithmeticException(
        "the system is stable up to "
            + Numbers.format(reached)
            + ", and too ill-conditioned to follow further");
  }

  private double bisect(double stable, double unstable) {
    double low = stable;
    double high = unstable;
    while (high - low > 1e-13 * high) {
      double middle = 0.5 * (low + high);
      if (at(middle) == null) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  private @Nullable Point at(double xi) {
    DMatrixRMaj inverse = e.degree() == 0 ? e.coefficient(0) : Matrices.inverse(e.at(xi));
    if (inverse == null) {
      return null;
    }
    Schur schur = Schur.of(e.degree() == 0 ? a.at(xi) : Matrices.times(inverse, a.at(xi)));
    return schur.isStable()
        ? new Point(schur, e.degree() == 0 ? inverse : Matrices.gram(Matrices.transpose(inverse)))
        : null;
  }

  private boolean joins(double from, DMatrixRMaj first, double to, DMatrixRMaj last) {
    MatrixPolynomial w = MatrixPolynomial.of(first, Matrices.plus(last, -1, first));
    MatrixPolynomial x = a.substitute(from, to - from).times(w);
    return Matrices.cholesky(last) != null
        && new Dissipation(x, e.degree() == 0 ? null : e.substitute(from, to - from))
            .holdsOn(0, 1, 2);
  }

  /**
   * Returns W at a point, after scaling the states so that both Gramians have like diagonals. That
   * undoes the exponential grading of a chain, which row and column norms do not reveal.
   */
  private DMatrixRMaj rebalanced(double xi, Point point) {
    int n = point.source().numRows;
    DMatrixRMaj w = point.w();
    DMatrixRMaj h = point.schur().solveLyapunov(Matrices.identity(n));
    double[] scales = new double[n];
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int i = 0; i < n; i++) {
      scales[i] = Math.sqrt(Math.sqrt(w.get(i, i) / h.get(i, i)));
      least = Math.min(least, scales[i]);
      greatest = Math.max(greatest, scales[i]);
    }
    if (!(greatest > 3 * least && least > 0 && Double.isFinite(greatest))) {
      return w;
    }
    rescale(scales);
    Point again = at(xi);
    return again == null ? w : again.w();
  }

  private void rescale(double[] scales) {
    double[] exact =
        Arrays.stream(scales)
            .map(scale -> Math.scalb(1.0, Math.getExponent(scale * Math.sqrt(2))))
            .toArray();
    UnaryOperator<DMatrixRMaj> similar =
        matrix -> {
          DMatrixRMaj result = matrix.copy();
          CommonOps_DDRM.multCols(result, exact);
          CommonOps_DDRM.divideRows(exact, result);
          return result;
        };
    e = e.map(similar);
    a = a.map(similar);
  }
}
