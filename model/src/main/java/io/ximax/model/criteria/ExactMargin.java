package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.linalg.Schur;
import io.ximax.model.system.CoupledSystem;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The first magnitude of ξ at which an eigenvalue of P has a real part of −σ or more, or E is
 * singular. No criterion can prove more.
 *
 * <p>A sweep of eigenvalues could step over a narrow unstable window. So each step is proved by a
 * full Lyapunov matrix W that moves linearly from one end's solution to the other's. Where a system
 * is too stiff or too lightly damped for that, a sweep does take over, and what it finds is a
 * ceiling still.
 */
public final class ExactMargin {

  private MatrixPolynomial e;
  private MatrixPolynomial a;

  /** P at a stable point, with the E⁻¹E⁻ᵀ that makes A W Eᵀ + E W Aᵀ = −I. */
  private record Point(Schur schur, DMatrixRMaj source) {
    DMatrixRMaj w() {
      DMatrixRMaj w = schur.transposed().solveLyapunov(source);
      return Matrices.scaled(1 / CommonOps_DDRM.trace(w), w);
    }
  }

  private ExactMargin(MatrixPolynomial e, MatrixPolynomial a) {
    this.e = e;
    this.a = a;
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
    MatrixPolynomial e = system.interaction().denseE();
    MatrixPolynomial a =
        system
            .interaction()
            .denseA(
                IntStream.range(0, system.partition().count())
                    .mapToObj(system::subsystem)
                    .toList());
    OptionalDouble first = OptionalDouble.empty();
    ArithmeticException doubt = null;
    for (int[] states :
        IrreducibleBlocks.of(
            Stream.concat(e.coefficients().stream(), a.coefficients().stream()).toList())) {
      UnaryOperator<DMatrixRMaj> part = matrix -> IrreducibleBlocks.part(matrix, states);
      try {
        OptionalDouble own =
            new ExactMargin(e.map(part), a.map(part))
                .march(first.orElse(system.coupling().limit()));
        first = own.isPresent() ? own : first;
      } catch (ArithmeticException unproved) {
        doubt = unproved;
      }
    }
    if (doubt != null && first.isEmpty()) {
      throw doubt;
    }
    return first;
  }

  private OptionalDouble march(double limit) {
    Point origin = at(0);
    if (origin == null || limit == 0) {
      return OptionalDouble.of(0);
    }
    rescale(origin.schur().scales());
    DMatrixRMaj w = rebalanced(0, Objects.requireNonNullElse(at(0), origin));
    double reached = 0;
    double unstable = Double.POSITIVE_INFINITY;
    double width = limit / 128;
    // Large systems get fewer of their costly steps before the sweep takes over.
    double mostSteps = Math.max(300, Math.min(5000, 5e8 / Math.pow(w.numRows, 3)));
    for (int steps = 0; steps < mostSteps && width > 1e-9 * reached + 1e-290; steps++) {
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

  /** Locates the boundary by eigenvalues, from where the proved steps have ended. */
  private double boundaryAfter(double reached, double limit) {
    double low = reached;
    boolean touches = touchesAt(reached);
    for (double gap = Math.max(1e-9 * reached, 1e-15 * limit);
        low < limit;
        gap = Math.min(2 * gap, 0.05 * low + 1e-15 * limit)) {
      if (touches && low > 1.02 * reached) {
        break;
      }
      double high = Math.min(limit, low + gap);
      if (at(high) == null) {
        double boundary = bisect(low, high);
        if (isClearlyStable(0.99 * boundary)) {
          return boundary;
        }
        break;
      }
      low = high;
    }
    if (touches) {
      return reached;
    }
    throw new ArithmeticException(
        "stability is proved up to "
            + Numbers.format(reached)
            + ", and a sweep of eigenvalues finds no instability beyond");
  }

  /** Whether an eigenvalue has all but reached the axis, or E singularity, within the last 1%. */
  private boolean touchesAt(double xi) {
    Point here = at(xi);
    Point before = at(0.99 * xi);
    return here == null
        || before == null
        || here.schur().abscissa() > 1e-3 * before.schur().abscissa()
        || Matrices.frobenius(here.source()) > 1e4 * Matrices.frobenius(before.source());
  }

  /** Tells a crossing of the axis from an eigenvalue that only fades into rounding. */
  private boolean isClearlyStable(double xi) {
    Point point = at(xi);
    return point != null && point.schur().abscissa() < -8 * Matrices.EPSILON * point.schur().size();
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
        && new Dissipation(
                x, e.degree() == 0 ? null : e.substitute(from, to - from), /* guarded= */ true)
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
