package io.ximax.model.linalg;

import io.ximax.model.algebra.Triplets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.jspecify.annotations.Nullable;

/** EJML operations that return new matrices, leave their arguments alone and fail loudly. */
public final class Matrices {
  /** The spacing of doubles at 1. */
  public static final double EPSILON = Math.ulp(1.0);

  private Matrices() {}

  public static DMatrixRMaj identity(int n) {
    return CommonOps_DDRM.identity(n);
  }

  public static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  public static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
    return times(times(a, b), c);
  }

  public static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  /** Returns a + factor · b. */
  public static DMatrixRMaj plus(DMatrixRMaj a, double factor, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, factor, b, null);
  }

  /** Adds a multiple of a sparse matrix to a dense one, in place. */
  public static void addTo(DMatrixRMaj target, double factor, Triplets sparse) {
    for (Triplets.Entry entry : sparse.entries()) {
      target.data[entry.row() * target.numCols + entry.column()] += factor * entry.value();
    }
  }

  public static DMatrixRMaj scaled(double factor, DMatrixRMaj a) {
    DMatrixRMaj result = a.copy();
    CommonOps_DDRM.scale(factor, result);
    return result;
  }

  /** The magnitudes of the entries. */
  public static DMatrixRMaj abs(DMatrixRMaj a) {
    DMatrixRMaj result = a.createLike();
    CommonOps_DDRM.abs(a, result);
    return result;
  }

  /** Returns (a + aᵀ)/2, which is symmetric to the last bit. */
  public static DMatrixRMaj symmetricPart(DMatrixRMaj a) {
    int n = a.numRows;
    DMatrixRMaj result = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        result.data[i * n + j] = 0.5 * (a.data[i * n + j] + a.data[j * n + i]);
      }
    }
    return result;
  }

  /** Returns tᵀ a t for a symmetric a. */
  public static DMatrixRMaj congruence(DMatrixRMaj a, DMatrixRMaj t) {
    return symmetricPart(CommonOps_DDRM.multTransA(t, times(a, t), null));
  }

  /** Returns tᵀ t. */
  public static DMatrixRMaj gram(DMatrixRMaj t) {
    return symmetricPart(CommonOps_DDRM.multTransA(t, t, null));
  }

  /** Returns −(pᵀh + hp) for a symmetric h: the G that belongs to it. */
  public static DMatrixRMaj dissipation(DMatrixRMaj p, DMatrixRMaj h) {
    return scaled(-2, symmetricPart(times(h, p)));
  }

  public static DMatrixRMaj block(DMatrixRMaj a, int row, int rows, int column, int columns) {
    return CommonOps_DDRM.extract(a, row, row + rows, column, column + columns);
  }

  public static DMatrixRMaj blockDiagonal(List<DMatrixRMaj> blocks) {
    int n = 0;
    for (DMatrixRMaj block : blocks) {
      n += block.numRows;
    }
    DMatrixRMaj result = new DMatrixRMaj(n, n);
    int offset = 0;
    for (DMatrixRMaj block : blocks) {
      CommonOps_DDRM.insert(block, result, offset, offset);
      offset += block.numRows;
    }
    return result;
  }

  public static boolean isFinite(DMatrixRMaj a) {
    return !MatrixFeatures_DDRM.hasUncountable(a);
  }

  public static boolean isZero(DMatrixRMaj a) {
    for (int k = a.getNumElements() - 1; k >= 0; k--) {
      if (a.data[k] != 0) {
        return false;
      }
    }
    return true;
  }

  public static double frobenius(DMatrixRMaj a) {
    return NormOps_DDRM.normF(a);
  }

  /** The spectral norm. */
  public static double norm(DMatrixRMaj a) {
    if (a.getNumElements() == 1) {
      return Math.abs(a.data[0]);
    }
    return new Spectrum(Math.min(a.numRows, a.numCols)).norm(a.data, a.numRows, a.numCols);
  }

  public static double greatestEigenvalue(DMatrixRMaj symmetric) {
    return new Spectrum(symmetric.numRows).load(symmetric.data, symmetric.numRows).greatest();
  }

  public static double leastEigenvalue(DMatrixRMaj symmetric) {
    return new Spectrum(symmetric.numRows).load(symmetric.data, symmetric.numRows).least();
  }

  /** All eigenvalues of a symmetric matrix, in rising order. */
  public static double[] eigenvalues(DMatrixRMaj symmetric) {
    var decomposition = DecompositionFactory_DDRM.eig(symmetric.numRows, false, true);
    if (!isFinite(symmetric) || !decomposition.decompose(symmetric.copy())) {
      throw new ArithmeticException("a symmetric eigenvalue problem did not converge");
    }
    double[] values = new double[symmetric.numRows];
    for (int i = 0; i < values.length; i++) {
      values[i] = decomposition.getEigenvalue(i).real;
    }
    Arrays.sort(values);
    return values;
  }

  /** The upper triangular T with TᵀT = a, or null unless a is finite and positive definite. */
  public static @Nullable DMatrixRMaj cholesky(DMatrixRMaj a) {
    var decomposition = DecompositionFactory_DDRM.chol(a.numRows, false);
    if (!isFinite(a) || !decomposition.decompose(a.copy())) {
      return null;
    }
    DMatrixRMaj factor = decomposition.getT(null);
    return isFinite(factor) ? factor : null;
  }

  /** A v with vᵀ a v &lt; 0, or null if the symmetric a seems to have none. Units do not matter. */
  public static double @Nullable [] negativeDirection(DMatrixRMaj a) {
    int n = a.numRows;
    double[] scales = new double[n];
    Arrays.setAll(scales, i -> a.get(i, i) == 0 ? 1 : 1 / Math.sqrt(Math.abs(a.get(i, i))));
    DMatrixRMaj scaled = a.copy();
    CommonOps_DDRM.multRows(scales, scaled);
    CommonOps_DDRM.multCols(scaled, scales);
    var decomposition = DecompositionFactory_DDRM.eig(n, true, true);
    if (!isFinite(scaled) || !decomposition.decompose(symmetricPart(scaled))) {
      return null;
    }
    int least =
        IntStream.range(0, n)
            .boxed()
            .min(Comparator.comparingDouble(k -> decomposition.getEigenvalue(k).real))
            .orElseThrow();
    DMatrixRMaj v = decomposition.getEigenVector(least);
    return v == null || decomposition.getEigenvalue(least).real >= 0
        ? null
        : IntStream.range(0, n).mapToDouble(i -> v.get(i) * scales[i]).toArray();
  }

  /** The inverse of an upper triangular matrix. */
  public static DMatrixRMaj invertUpper(DMatrixRMaj t) {
    int n = t.numRows;
    DMatrixRMaj inverse = new DMatrixRMaj(n, n);
    for (int j = 0; j < n; j++) {
      for (int i = j; i >= 0; i--) {
        double sum = i == j ? 1 : 0;
        for (int k = i + 1; k <= j; k++) {
          sum -= t.data[i * n + k] * inverse.data[k * n + j];
        }
        inverse.data[i * n + j] = sum / t.data[i * n + i];
      }
    }
    return inverse;
  }

  /**
   * The inverse, or null where a is singular to working precision. Rows and columns are
   * equilibrated first, so that a choice of units is not taken for singularity.
   */
  public static @Nullable DMatrixRMaj inverse(DMatrixRMaj a) {
    int n = a.numRows;
    DMatrixRMaj work = a.copy();
    double[] rows = reciprocalScales(work, true);
    CommonOps_DDRM.multRows(rows, work);
    double[] columns = reciprocalScales(work, false);
    CommonOps_DDRM.multCols(work, columns);
    var solver = LinearSolverFactory_DDRM.lu(n);
    DMatrixRMaj inverse = new DMatrixRMaj(n, n);
    if (!isFinite(work) || !solver.setA(work)) {
      return null;
    }
    solver.invert(inverse);
    if (!isFinite(inverse) || CommonOps_DDRM.elementMaxAbs(inverse) * n * EPSILON > 0.1) {
      return null;
    }
    CommonOps_DDRM.multRows(columns, inverse);
    CommonOps_DDRM.multCols(inverse, rows);
    return inverse;
  }

  /**
   * E⁻¹A, or null where E has no {@link #inverse}. Most systems have E = I, which takes no work.
   */
  public static @Nullable DMatrixRMaj quotient(DMatrixRMaj e, DMatrixRMaj a) {
    if (MatrixFeatures_DDRM.isIdentity(e, 0)) {
      return a.copy();
    }
    DMatrixRMaj inverse = inverse(e);
    return inverse == null ? null : times(inverse, a);
  }

  private static double[] reciprocalScales(DMatrixRMaj a, boolean ofRows) {
    int n = a.numRows;
    double[] scales = new double[n];
    for (int i = 0; i < n; i++) {
      double largest = 0;
      for (int j = 0; j < n; j++) {
        largest = Math.max(largest, Math.abs(a.data[ofRows ? i * n + j : j * n + i]));
      }
      scales[i] = largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest));
    }
    return scales;
  }

  public static double[][] toRows(DMatrixRMaj a) {
    double[][] rows = new double[a.numRows][];
    for (int i = 0; i < a.numRows; i++) {
      rows[i] = Arrays.copyOfRange(a.data, i * a.numCols, (i + 1) * a.numCols);
    }
    return rows;
  }
}
