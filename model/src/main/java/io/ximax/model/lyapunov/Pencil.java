package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The dense E(ξ) x' = A(ξ) x, in which a constant E is the identity. */
record Pencil(MatrixPolynomial e, MatrixPolynomial a) {
  /** P at a stable point, with the E⁻¹E⁻ᵀ that makes A W Eᵀ + E W Aᵀ = −I. */
  record Point(Schur schur, DMatrixRMaj source) {
    /** That W, scaled to a trace of 1. */
    DMatrixRMaj w() {
      DMatrixRMaj w = schur.transposed().solveLyapunov(source);
      return Matrices.scaled(1 / CommonOps_DDRM.trace(w), w);
    }
  }

  /** Returns null where E is singular or P is not stable. */
  @Nullable Point at(double xi) {
    DMatrixRMaj inverse = e.degree() == 0 ? e.coefficient(0) : Matrices.inverse(e.at(xi));
    if (inverse == null) {
      return null;
    }
    Schur schur = Schur.of(e.degree() == 0 ? a.at(xi) : Matrices.times(inverse, a.at(xi)));
    return schur.isStable()
        ? new Point(schur, e.degree() == 0 ? inverse : Matrices.gram(Matrices.transpose(inverse)))
        : null;
  }

  /** The same system with each state in a unit of about this size: the nearest power of two. */
  Pencil rescaled(double[] scales) {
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
    return new Pencil(e.map(similar), a.map(similar));
  }
}
