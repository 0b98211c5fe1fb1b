package io.ximax.model.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * The right and the left eigenvector of one eigenvalue, with A x = λ x and yᵀA = λ yᵀ, by inverse
 * iteration (Wilkinson, The Algebraic Eigenvalue Problem, ch. 9). Each has a column for its real
 * and one for its imaginary part. They are not finite where the iteration breaks down.
 */
public record Eigenpair(DMatrixRMaj x, DMatrixRMaj y) {
  private static final int ITERATIONS = 3;

  /** Of the eigenvalue, and of the matrix: how far off it the shift lies, so that it is regular. */
  private static final double NEAR = 1e-10;

  private static final double NEAR_ZERO = 1e-15;

  /** Takes one of a matrix's computed eigenvalues. */
  public static Eigenpair of(DMatrixRMaj a, Complex_F64 value) {
    double[] scales = Balancing.quickScales(a);
    DMatrixRMaj balanced = Balancing.similar(a, scales);
    DMatrixRMaj x = vector(balanced, value);
    DMatrixRMaj y = vector(Matrices.transpose(balanced), value);
    CommonOps_DDRM.multRows(scales, x);
    CommonOps_DDRM.divideRows(scales, y);
    return new Eigenpair(x, y);
  }

  /** A complex system is solved as a real one of twice the order. */
  private static DMatrixRMaj vector(DMatrixRMaj a, Complex_F64 value) {
    int n = a.numRows;
    double offset = NEAR * value.getMagnitude() + NEAR_ZERO * Matrices.frobenius(a);
    DMatrixRMaj shifted =
        Matrices.plus(a, -value.real - (offset > 0 ? offset : 1), Matrices.identity(n));
    DMatrixRMaj system =
        value.isReal() ? shifted : Matrices.blockDiagonal(List.of(shifted, shifted));
    for (int i = n; i < system.numRows; i++) {
      system.set(i - n, i, value.imaginary);
      system.set(i, i - n, -value.imaginary);
    }
    DMatrixRMaj parts = inverseIteration(system, 1, ITERATIONS);
    return Matrices.transpose(DMatrixRMaj.wrap(2, n, Arrays.copyOf(parts.data, 2 * n)));
  }

  /**
   * An orthonormal basis of the subspace of a matrix's least eigenvalues. The matrix may be all but
   * singular, since the error of each solution then lies in that subspace too.
   */
  public static DMatrixRMaj inverseIteration(DMatrixRMaj a, int count, int steps) {
    DMatrixRMaj basis = RandomMatrices_DDRM.rectangle(a.numRows, count, -1, 1, new Random(0));
    var solver = LinearSolverFactory_DDRM.lu(a.numRows);
    var qr = DecompositionFactory_DDRM.qr(a.numRows, count);
    boolean sound = solver.setA(a.copy());
    for (int step = 0; sound && step < steps; step++) {
      DMatrixRMaj image = basis.createLike();
      solver.solve(basis, image);
      sound = Matrices.isFinite(image) && qr.decompose(image);
      basis = sound ? qr.getQ(null, true) : basis;
    }
    return sound ? basis : Matrices.scaled(Double.NaN, basis);
  }

  /** yᵀv for a complex v. */
  private Complex_F64 along(DMatrixRMaj v) {
    DMatrixRMaj products = Matrices.times(Matrices.transpose(y), v);
    return new Complex_F64(
        products.get(0, 0) - products.get(1, 1), products.get(0, 1) + products.get(1, 0));
  }

  /** To first order, how far a change of the matrix moves the eigenvalue: yᵀΔ x / yᵀx. */
  public Complex_F64 shiftBy(DMatrixRMaj change) {
    return along(Matrices.times(change, x)).divide(along(x));
  }

  /** The most that it can if each entry changes by up to that of a matrix: |y|ᵀ|M||x| / |yᵀx|. */
  public double greatestShiftBy(DMatrixRMaj bound) {
    return CommonOps_DDRM.dot(magnitudes(y), Matrices.times(Matrices.abs(bound), magnitudes(x)))
        / along(x).getMagnitude();
  }

  private static DMatrixRMaj magnitudes(DMatrixRMaj v) {
    return new DMatrixRMaj(
        IntStream.range(0, v.numRows)
            .mapToDouble(i -> StrictMath.hypot(v.get(i, 0), v.get(i, 1)))
            .toArray());
  }
}
