package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.linalg.Schur;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A dense system E(ξ) x' = A(ξ) x whose stability is in question. A system in discrete time takes
 * this form with A − E and A + E, which has the same Lyapunov matrices.
 */
public record Pencil(MatrixPolynomial e, MatrixPolynomial a) {
  /** The system at one ξ, with the E⁻¹E⁻ᵀ that makes A W Eᵀ + E W Aᵀ = −I. */
  public record Point(DMatrixRMaj p, Schur schur, DMatrixRMaj source) {
    /**
     * That W, after a step of refinement where the residual calls for one, scaled to a largest
     * entry of 1.
     */
    public DMatrixRMaj w() {
      Schur transposed = schur.transposed();
      DMatrixRMaj w = transposed.solveLyapunov(source);
      DMatrixRMaj residual = Matrices.plus(source, 2, Matrices.symmetricPart(Matrices.times(p, w)));
      double least = CommonOps_DDRM.elementMin(CommonOps_DDRM.extractDiag(source, null));
      if (!(CommonOps_DDRM.elementMaxAbs(residual) <= HARMLESS * least)) {
        CommonOps_DDRM.addEquals(w, transposed.solveLyapunov(residual));
      }
      return Matrices.scaled(1 / CommonOps_DDRM.elementMaxAbs(w), w);
    }

    /**
     * Units in which both Gramians have like diagonals, or null if they about do. That undoes the
     * exponential grading of a chain, which row and column norms do not reveal.
     */
    public double @Nullable [] evenUnits(DMatrixRMaj w) {
      DMatrixRMaj h = schur.solveLyapunov(Matrices.identity(w.numRows));
      double[] scales = new double[w.numRows];
      Arrays.setAll(scales, i -> Math.sqrt(Math.sqrt(Math.abs(w.get(i, i) / h.get(i, i)))));
      var range = Arrays.stream(scales).summaryStatistics();
      double middle = Math.sqrt(range.getMin()) * Math.sqrt(range.getMax());
      return range.getMax() > UNEVEN * range.getMin() && middle > 0 && Double.isFinite(middle)
          ? Balancing.powersOfTwo(Arrays.stream(scales).map(scale -> scale / middle).toArray())
          : null;
    }
  }

  /** A residual of this share of the source's diagonal costs a step next to nothing. */
  private static final double HARMLESS = 1e-8;

  /** The ratio of the states' scales above which they are evened out. */
  private static final double UNEVEN = 3;

  /** Takes a system whose decay rate is in its A already. */
  public static Pencil of(TimeBase time, MatrixPolynomial e, MatrixPolynomial a) {
    return time.isDiscrete() ? new Pencil(a.plus(1, e), a.plus(-1, e)) : new Pencil(e, a);
  }

  private boolean isExplicit() {
    return e.degree() == 0 && MatrixFeatures_DDRM.isIdentity(e.coefficient(0), 0);
  }

  /**
   * Returns null where E is singular. It is meant for {@link WorkingUnits}, which are all but
   * balanced.
   */
  public @Nullable Point at(double xi) {
    DMatrixRMaj inverse = isExplicit() ? e.coefficient(0) : Matrices.inverse(e.at(xi));
    DMatrixRMaj p =
        inverse == null ? null : isExplicit() ? a.at(xi) : Matrices.times(inverse, a.at(xi));
    if (inverse == null || p == null || !Matrices.isFinite(p)) {
      return null;
    }
    return new Point(
        p,
        Schur.of(p, Balancing::quickScales),
        isExplicit() ? inverse : Matrices.gram(Matrices.transpose(inverse)));
  }

  /**
   * The same with its equations combined so that E is I at one ξ, or null if it is singular there.
   */
  public @Nullable Pencil explicitAt(double xi) {
    DMatrixRMaj inverse = isExplicit() ? e.coefficient(0) : Matrices.inverse(e.at(xi));
    if (inverse == null || isExplicit()) {
      return inverse == null ? null : this;
    }
    return new Pencil(
        e.degree() == 0
            ? MatrixPolynomial.of(Matrices.identity(inverse.numRows))
            : e.map(c -> Matrices.times(inverse, c)),
        a.map(c -> Matrices.times(inverse, c)));
  }

  /** The same with each state in a unit of this size. */
  public Pencil rescaled(double[] scales) {
    return new Pencil(
        e.map(c -> Balancing.similar(c, scales)), a.map(c -> Balancing.similar(c, scales)));
  }

  /** The Lyapunov inequality for W = I. */
  public Dissipation dissipation(boolean guarded) {
    return new Dissipation(a, isExplicit() ? null : e, guarded);
  }

  /** The same as ξ runs between two values, and W from one matrix to another. */
  public Dissipation dissipation(double from, DMatrixRMaj first, double to, DMatrixRMaj last) {
    MatrixPolynomial w = MatrixPolynomial.of(first, Matrices.plus(last, -1, first));
    return new Dissipation(
        a.substitute(from, to - from).times(w),
        isExplicit() ? null : e.substitute(from, to - from),
        /* guarded= */ true);
  }
}
