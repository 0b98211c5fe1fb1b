package io.ximax.search.design.margin.functions;

import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.model.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/** The term that a matrix Y of unknowns has as a Lyapunov matrix. */
final class Dissipations {
  private Dissipations() {}

  /** Adds −Tᵀ(MᵀY + Y M) T. */
  static void add(Sdp.Constraint constraint, DMatrixRMaj m, MatrixVariable y, DMatrixRMaj t) {
    constraint.add(
        Matrices.scaled(-1, Matrices.transpose(Matrices.times(m, t))), y, Matrices.transpose(t));
  }
}
