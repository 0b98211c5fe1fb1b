package io.ximax.model.control;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * A first solution of the Riccati equation, from the matrix sign function (Roberts 1980; Byers
 * 1987).
 */
final class HamiltonianSign {
  private HamiltonianSign() {}

  /**
   * Units for the states, in powers of two, that balance the Hamiltonian and keep its structure:
   * each is the geometric mean of a state's scale and the reciprocal of its costate's (Benner).
   */
  static double[] units(DMatrixRMaj a, DMatrixRMaj s, DMatrixRMaj q) {
    int n = a.numRows;
    double[] scales = Balancing.scales(hamiltonian(a, s, q, 1));
    double[] units = new double[n];
    Arrays.setAll(
        units,
        i -> Math.scalb(1.0, (Math.getExponent(scales[i]) - Math.getExponent(scales[n + i])) / 2));
    return units;
  }

  private static DMatrixRMaj hamiltonian(DMatrixRMaj a, DMatrixRMaj s, DMatrixRMaj q, double unit) {
    DMatrixRMaj z = Matrices.blockDiagonal(List.of(a, Matrices.scaled(-1, Matrices.transpose(a))));
    CommonOps_DDRM.insert(Matrices.scaled(-unit, s), z, 0, a.numRows);
    CommonOps_DDRM.insert(Matrices.scaled(-1 / unit, q), z, a.numRows, 0);
    return z;
  }

  /** Solves AᵀX + XA − X S X + Q = 0, whose [I; X] is the null space of sign(H) + I. */
  static DMatrixRMaj solve(DMatrixRMaj a, DMatrixRMaj s, DMatrixRMaj q) {
    int n = a.numRows;
    double ratio = Math.sqrt(Matrices.frobenius(q) / Matrices.frobenius(s));
    double unit = ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
    DMatrixRMaj shifted =
        Matrices.plus(sign(hamiltonian(a, s, q, unit)), 1, Matrices.identity(2 * n));
    var solver = LinearSolverFactory_DDRM.qr(2 * n, n);
    if (!solver.setA(Matrices.block(shifted, 0, 2 * n, n, n))) {
      throw new ArithmeticException("the Riccati equation has no stabilizing solution");
    }
    DMatrixRMaj x = new DMatrixRMaj(n, n);
    solver.solve(Matrices.block(shifted, 0, 2 * n, 0, n), x);
    return Matrices.scaled(-unit, Matrices.symmetricPart(x));
  }

  private static DMatrixRMaj sign(DMatrixRMaj hamiltonian) {
    DMatrixRMaj z = hamiltonian;
    for (int step = 0; step < 60; step++) {
      DMatrixRMaj inverse = Matrices.inverse(z);
      if (inverse == null) {
        break;
      }
      double scale = Math.sqrt(Matrices.frobenius(inverse) / Matrices.frobenius(z));
      DMatrixRMaj next = Matrices.plus(Matrices.scaled(0.5 * scale, z), 0.5 / scale, inverse);
      double change = Matrices.frobenius(Matrices.plus(next, -1, z)) / Matrices.frobenius(next);
      if (change < (step < 30 ? 1e-8 : 1e-4)) {
        return next;
      }
      z = next;
    }
    throw new ArithmeticException(
        "the Riccati equation's Hamiltonian has eigenvalues at the imaginary axis");
  }
}
