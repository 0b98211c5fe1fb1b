package io.ximax.model.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * Units for the states in which a matrix's rows and columns are of like size (Osborne 1960; Parlett
 * and Reinsch 1969).
 */
public final class Balancing {
  /** Entries that span less than this factor are near enough to balance for a few quick sweeps. */
  private static final double MODERATE = 1e6;

  private static final int SWEEPS = 50;

  /** The change in a sweep below which scales are good enough to be rounded to powers of two. */
  private static final double ROUGH = 0.03;

  /** Keeps the fit regular along the scalings that change nothing. */
  private static final double RIDGE = 1e-9;

  /** Scales stay within this power of two, so that products of a few stay finite. */
  private static final int MOST_BITS = 200;

  private Balancing() {}

  /** The diagonal of a D, in powers of two, that balances D⁻¹ A D. */
  public static double[] scales(DMatrixRMaj a) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int k = 0; k < a.getNumElements(); k++) {
      boolean showsUnits = a.data[k] != 0 && k % (a.numCols + 1) != 0;
      least = showsUnits ? Math.min(least, Math.abs(a.data[k])) : least;
      greatest = Math.max(greatest, Math.abs(a.data[k]));
    }
    return greatest > MODERATE * least ? powersOfTwo(sweptScales(a, ROUGH)) : quickScales(a);
  }

  /** The nearest power of two to each. */
  public static double[] powersOfTwo(double[] scales) {
    return Arrays.stream(scales)
        .map(
            scale ->
                Math.scalb(
                    1.0,
                    Math.max(
                        -MOST_BITS, Math.min(MOST_BITS, Math.getExponent(scale * Math.sqrt(2))))))
        .toArray();
  }

  /** Returns D⁻¹ A D. */
  public static DMatrixRMaj similar(DMatrixRMaj a, double[] scales) {
    DMatrixRMaj result = a.copy();
    CommonOps_DDRM.multCols(result, scales);
    CommonOps_DDRM.divideRows(scales, result);
    return result;
  }

  /**
   * Scales that give the same balanced matrix whatever the units of the states and of time were.
   * They start from a fit of the entries' logarithms, since Osborne's sweeps alone crawl along a
   * chain.
   */
  public static double[] exactScales(DMatrixRMaj a) {
    return sweptScales(a, 0);
  }

  /** Ends once a sweep changes no scale by more than some share. */
  private static double[] sweptScales(DMatrixRMaj a, double tolerance) {
    double[] scales = fitted(a);
    double[][] work = Matrices.toRows(similar(a, scales));
    double change = Double.POSITIVE_INFINITY;
    for (int sweep = 0; change > tolerance && sweep < SWEEPS; sweep++) {
      change = sweep(work, scales, Math::sqrt);
    }
    return scales;
  }

  /** Minimizes Σ (log |a_ij| + x_j − x_i − c)² over the x_i and c. */
  private static double[] fitted(DMatrixRMaj a) {
    int n = a.numRows;
    DMatrixRMaj normal = Matrices.scaled(RIDGE, Matrices.identity(n + 1));
    DMatrixRMaj right = new DMatrixRMaj(n + 1, 1);
    int[] signs = {-1, 1, -1};
    for (int k = 0; k < n * n; k++) {
      int[] unknowns = {k / n, k % n, n};
      double logarithm = a.data[k] == 0 ? 0 : StrictMath.log(Math.abs(a.data[k]));
      for (int p = 0; a.data[k] != 0 && p < 3; p++) {
        right.data[unknowns[p]] -= signs[p] * logarithm;
        for (int q = 0; q < 3; q++) {
          normal.add(unknowns[p], unknowns[q], signs[p] * signs[q]);
        }
      }
    }
    DMatrixRMaj x = right.createLike();
    var solver = LinearSolverFactory_DDRM.chol(n + 1);
    if (solver.setA(normal)) {
      solver.solve(right, x);
    }
    return IntStream.range(0, n)
        .mapToDouble(
            i -> StrictMath.exp(Math.max(-0.5 * MOST_BITS, Math.min(0.5 * MOST_BITS, x.data[i]))))
        .toArray();
  }

  /** Osborne's sweeps alone, by powers of two. */
  public static double[] quickScales(DMatrixRMaj a) {
    double[][] work = Matrices.toRows(a);
    double[] scales = new double[work.length];
    Arrays.fill(scales, 1);
    boolean changed = true;
    for (int sweep = 0; changed && sweep < SWEEPS; sweep++) {
      changed = sweep(work, scales, ratio -> Math.scalb(1.0, Math.getExponent(ratio) / 2)) > 0;
    }
    return scales;
  }

  /**
   * One of Osborne's sweeps, with its greatest change. Counting the diagonal tames triangular
   * matrices too.
   */
  private static double sweep(double[][] a, double[] scales, DoubleUnaryOperator root) {
    double changed = 0;
    for (int i = 0; i < a.length; i++) {
      double row = 0;
      double column = 0;
      for (int j = 0; j < a.length; j++) {
        row += Math.abs(a[i][j]);
        column += Math.abs(a[j][i]);
      }
      double factor = row == 0 || column == 0 ? 1 : root.applyAsDouble(row / column);
      for (int j = 0; factor != 1 && j < a.length; j++) {
        a[i][j] /= factor;
        a[j][i] *= factor;
      }
      scales[i] *= factor;
      changed = Math.max(changed, Math.abs(factor - 1));
    }
    return changed;
  }
}
