package io.ximax.search.design.margin;

import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Lyapunov;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.BlockPencil;
import io.ximax.work.Parallel;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A system around reference functions, in coordinates and with its equations combined such that
 * both W and −F(0) = −(A W Eᵀ + E W Aᵀ) are the identity for them.
 */
final class QuadraticFrame {
  private final Blocks combination;
  private final Blocks a;
  private final Blocks e;
  private final List<DMatrixRMaj> own = new ArrayList<>();
  private final List<List<DMatrixRMaj>> bases;

  /**
   * Takes the reference's pencil.
   *
   * @param byEntries whether the unknowns are the entries of W, which gives the LMI its Kronecker
   *     form. Otherwise they are those of −F(0), which do not cancel on lightly damped modes
   */
  QuadraticFrame(BlockPencil pencil, boolean byEntries) {
    List<DMatrixRMaj> left = new ArrayList<>();
    for (int i = 0; i < pencil.a().graph().size(); i++) {
      DMatrixRMaj inverse = Matrices.inverse(pencil.e().block(0, i, i));
      if (inverse == null) {
        throw unproved();
      }
      own.add(Matrices.times(inverse, pencil.a().block(0, i, i)));
      left.add(Matrices.times(whitening(own.get(i)), inverse));
    }
    combination = Blocks.diagonal(left);
    a = combination.times(pencil.a());
    e = combination.times(pencil.e());
    bases =
        Parallel.map(own.size(), 2e4 * own.size(), i -> byEntries ? List.of() : basis(own.get(i)));
  }

  private static ArithmeticException unproved() {
    return new ArithmeticException("the reference functions do not prove a subsystem stable");
  }

  /** A D with D (−M − Mᵀ) Dᵀ = I. */
  static DMatrixRMaj whitening(DMatrixRMaj m) {
    return Matrices.transpose(Matrices.invertUpper(dissipationFactor(m)));
  }

  private static DMatrixRMaj dissipationFactor(DMatrixRMaj m) {
    DMatrixRMaj factor = Matrices.cholesky(Matrices.scaled(-2, Matrices.symmetricPart(m)));
    if (factor == null) {
      throw unproved();
    }
    return factor;
  }

  /** The blocks of W that each give −F(0) a single entry. */
  private static List<DMatrixRMaj> basis(DMatrixRMaj m) {
    Schur schur = Schur.of(m).transposed();
    DMatrixRMaj factor = dissipationFactor(m);
    return MatrixVariable.units(m.numRows).stream()
        .map(unit -> schur.solveLyapunov(Matrices.congruence(unit, factor)))
        .toList();
  }

  Blocks a() {
    return a;
  }

  Blocks e() {
    return e;
  }

  /** Another matrix, with its rows combined as those of A and E are. */
  Blocks combined(Blocks matrix) {
    return combination.times(matrix);
  }

  int count() {
    return own.size();
  }

  /** Adds the change of a subsystem's block of W to a problem. */
  MatrixVariable addUnknowns(Sdp problem, int subsystem) {
    return problem.addMatrix(own.get(subsystem).numRows, bases.get(subsystem));
  }

  /**
   * Whether ⟨Z, W⟩ &gt; 0 for every block W that passes at ξ = 0: the Y of MᵀY + YM = −Z is
   * definite.
   */
  boolean isPositiveOn(int subsystem, DMatrixRMaj z) {
    DMatrixRMaj m = own.get(subsystem);
    DMatrixRMaj y =
        Matrices.congruence(new Lyapunov(m).solve(z), Matrices.transpose(dissipationFactor(m)));
    return Matrices.leastEigenvalue(y) > 1e-12 * Matrices.frobenius(y);
  }
}
