package io.ximax.model.control;

import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;

/** Finds, by the Hautus test, the mode that keeps a Riccati equation from having a solution. */
final class HiddenModes {
  private static final double TOLERANCE = 1e-7;
  private static final double ROUNDING = 1e3 * Matrices.EPSILON;

  private HiddenModes() {}

  /** Throws an {@link InputException} that names the mode, or returns if there is none. */
  static void explain(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj q) {
    double[] units = Balancing.scales(a);
    DMatrixRMaj forth = CommonOps_DDRM.diag(units);
    DMatrixRMaj back = CommonOps_DDRM.diag(Arrays.stream(units).map(unit -> 1 / unit).toArray());
    explainBalanced(
        Balancing.similar(a, units), Matrices.times(back, b), Matrices.congruence(q, forth));
  }

  /** A mode that is clearly stable needs no input, however slow it is beside the others. */
  private static void explainBalanced(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj q) {
    double size = Math.max(Matrices.frobenius(a), Double.MIN_NORMAL);
    List<Complex_F64> modes = Schur.of(a).eigenvalues();
    for (Complex_F64 mode : modes) {
      if (mode.real > -ROUNDING * size && isHidden(a, b, mode, size)) {
        throw new InputException(
            "the plant is not stabilizable: no input reaches its mode at " + describe(mode));
      }
    }
    for (Complex_F64 mode : modes) {
      if (Math.abs(mode.real) < TOLERANCE * size
          && isHidden(Matrices.transpose(a), q, mode, size)) {
        throw new InputException(
            "Q does not weigh the undamped mode at "
                + describe(mode)
                + ", so the optimal loop is not stable");
      }
    }
  }

  /** Whether [A − λI, B] loses rank, tested on its real form. */
  private static boolean isHidden(DMatrixRMaj a, DMatrixRMaj b, Complex_F64 mode, double size) {
    int n = a.numRows;
    DMatrixRMaj shifted =
        Matrices.scaled(1 / size, Matrices.plus(a, -mode.real, Matrices.identity(n)));
    DMatrixRMaj input = Matrices.isZero(b) ? b : Matrices.scaled(1 / Matrices.frobenius(b), b);
    DMatrixRMaj pencil = new DMatrixRMaj(2 * n, 2 * (n + b.numCols));
    for (int half = 0; half < 2; half++) {
      CommonOps_DDRM.insert(shifted, pencil, half * n, half * n);
      CommonOps_DDRM.insert(input, pencil, half * n, 2 * n + half * b.numCols);
      CommonOps_DDRM.insert(
          Matrices.scaled((1 - 2 * half) * mode.imaginary / size, Matrices.identity(n)),
          pencil,
          half * n,
          (1 - half) * n);
    }
    return Arrays.stream(SingularOps_DDRM.singularValues(pencil)).min().orElse(0) < TOLERANCE;
  }

  private static String describe(Complex_F64 mode) {
    return Numbers.pair(mode.real, mode.imaginary);
  }
}
