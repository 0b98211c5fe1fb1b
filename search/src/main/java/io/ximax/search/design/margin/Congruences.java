package io.ximax.search.design.margin;

import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.model.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/** The two kinds of term that a symmetric matrix Y of unknowns has in most LMIs here. */
final class Congruences {
  private Congruences() {}

  /** Adds factor · TᵀY T. */
  static void add(Sdp.Constraint constraint, double factor, MatrixVariable y, DMatrixRMaj t) {
    DMatrixRMaj side = Matrices.transpose(t);
    constraint.add(Matrices.scaled(0.5 * factor, side), y, side);
  }

  /** Adds −Tᵀ(MᵀY + Y M) T. */
  static void addDissipation(
      Sdp.Constraint constraint, DMatrixRMaj m, MatrixVariable y, DMatrixRMaj t) {
    constraint.add(
        Matrices.scaled(-1, Matrices.transpose(Matrices.times(m, t))), y, Matrices.transpose(t));
  }
}
