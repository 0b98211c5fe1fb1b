package io.ximax.search.design.margin.functions;

import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.Partition;
import io.ximax.search.optimizer.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Every G_i = R_i L_i L_iᵀ R_iᵀ as part of one vector. L_i is lower triangular, row by row, with
 * its diagonal through the logarithm, so that any vector gives positive definite matrices. The
 * fixed R_i chooses the coordinates, and 0 stands for G_i = R_i R_iᵀ.
 *
 * <p>Checkpoints store points in this layout, so it is part of their format.
 */
public final class CholeskyFactors {
  private static final Variable LOGARITHM = new Variable(-8, 8, 0, 0.3);
  private static final Variable ENTRY = new Variable(-1000, 1000, 0, 0.3);

  private final Partition partition;
  private final int offset;
  private final @Nullable List<DMatrixRMaj> frames;

  /** Frames of null are the model's own coordinates. The offset is where L_1 begins in a point. */
  public CholeskyFactors(Partition partition, int offset, @Nullable List<DMatrixRMaj> frames) {
    this.partition = partition;
    this.offset = offset;
    this.frames = frames;
  }

  public static long count(Partition partition) {
    return IntStream.range(0, partition.count())
        .mapToLong(i -> (long) partition.size(i) * (partition.size(i) + 1) / 2)
        .sum();
  }

  /** The frames in which 0 stands for the given functions, and entries are in modal coordinates. */
  public static @Nullable List<DMatrixRMaj> framesOf(LyapunovFunctions functions) {
    List<DMatrixRMaj> frames = new ArrayList<>();
    for (SubsystemFunction part : functions.parts()) {
      DMatrixRMaj factor = Matrices.cholesky(Matrices.congruence(part.g(), part.back()));
      if (factor == null) {
        return null;
      }
      frames.add(Matrices.times(factor, part.forward()));
    }
    return frames;
  }

  public List<Variable> variables() {
    List<Variable> variables = new ArrayList<>();
    for (int i = 0; i < partition.count(); i++) {
      for (int row = 0; row < partition.size(i); row++) {
        variables.addAll(Collections.nCopies(row, ENTRY));
        variables.add(LOGARITHM);
      }
    }
    return variables;
  }

  /** Storage for {@link #expand}. */
  public double[][] newMatrices() {
    return IntStream.range(0, partition.count())
        .mapToObj(i -> new double[partition.size(i) * partition.size(i)])
        .toArray(double[][]::new);
  }

  /** Writes each L_i L_iᵀ by rows, with no allocation. */
  public void expand(double[] point, double[][] matrices) {
    int next = offset;
    for (int i = 0; i < matrices.length; i++) {
      int n = partition.size(i);
      double[] g = matrices[i];
      for (int row = 0; row < n; row++) {
        System.arraycopy(point, next, g, row * n, row);
        g[row * n + row] = FastMath.exp(point[next + row]);
        next += row + 1;
      }
      // From the last entry back, each one needs only entries of L that are still in place.
      for (int row = n - 1; row >= 0; row--) {
        for (int column = row; column >= 0; column--) {
          double sum = 0;
          for (int k = 0; k <= column; k++) {
            sum += g[row * n + k] * g[column * n + k];
          }
          g[row * n + column] = sum;
          g[column * n + row] = sum;
        }
      }
    }
  }

  /** The G_i in the model's own coordinates. */
  public List<DMatrixRMaj> g(double[] point) {
    double[][] matrices = newMatrices();
    expand(point, matrices);
    List<DMatrixRMaj> g = new ArrayList<>();
    for (int i = 0; i < matrices.length; i++) {
      DMatrixRMaj product = DMatrixRMaj.wrap(partition.size(i), partition.size(i), matrices[i]);
      g.add(frames == null ? product : Matrices.congruence(product, frames.get(i)));
    }
    return g;
  }
}
