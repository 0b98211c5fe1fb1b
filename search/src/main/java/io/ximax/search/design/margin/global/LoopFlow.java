package io.ximax.search.design.margin.global;

import io.ximax.graph.Graph;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A circulation that bounds the Perron root of any nonnegative matrix N from below (Donsker and
 * Varadhan 1975): log ρ ≥ Σ μ_ij log(N_ij/p_ij), where the rows of p sum to 1 and μ_ij = π_i p_ij
 * for its stationary π. It is exact for the matrix that it is made from.
 *
 * @param flows μ
 * @param level its bound for that matrix, which is minus infinity if that has no loop
 */
record LoopFlow(double[][] flows, double level) {
  /** Each takes a power of the error of the Perron vector. */
  private static final int SQUARINGS = 30;

  static LoopFlow of(double[][] n) {
    LoopFlow best = new LoopFlow(new double[n.length][n.length], Double.NEGATIVE_INFINITY);
    Graph graph =
        Graph.of(
            n.length,
            edges ->
                IntStream.range(0, n.length * n.length)
                    .filter(k -> n[k / n.length][k % n.length] > 0)
                    .forEach(k -> edges.add(k / n.length, k % n.length)));
    for (int[] loop : graph.loops()) {
      LoopFlow own = loop.length > 1 || n[loop[0]][loop[0]] > 0 ? within(n, loop) : best;
      best = own.level > best.level ? own : best;
    }
    return best;
  }

  private static LoopFlow within(double[][] n, int[] loop) {
    DMatrixRMaj part = IrreducibleBlocks.part(new DMatrixRMaj(n), loop);
    DMatrixRMaj p = part.copy();
    CommonOps_DDRM.multCols(p, perronVector(part));
    CommonOps_DDRM.divideRows(CommonOps_DDRM.sumRows(p, null).data, p);
    double[] stationary = stationary(Matrices.toRows(p));
    double[][] flows = new double[n.length][n.length];
    double level = 0;
    for (int i = 0; i < loop.length; i++) {
      for (int j = 0; j < loop.length; j++) {
        flows[loop[i]][loop[j]] = stationary[i] * p.get(i, j);
        level +=
            p.get(i, j) == 0
                ? 0
                : flows[loop[i]][loop[j]] * StrictMath.log(part.get(i, j) / p.get(i, j));
      }
    }
    return new LoopFlow(flows, Double.isNaN(level) ? Double.NEGATIVE_INFINITY : level);
  }

  /** By powers of N + ρI, whose other eigenvalues are all smaller in size. */
  private static double[] perronVector(DMatrixRMaj n) {
    double root = Schur.of(n).abscissa();
    DMatrixRMaj power = Matrices.plus(Matrices.identity(n.numRows), 1 / root, n);
    for (int k = 0; k < SQUARINGS; k++) {
      power = Matrices.times(power, power);
      CommonOps_DDRM.scale(1 / CommonOps_DDRM.trace(power), power);
    }
    return CommonOps_DDRM.sumRows(power, null).data;
  }

  /**
   * By the elimination of Grassmann, Taksar and Heyman (1985), which subtracts nothing and so is
   * right to the last digits.
   */
  private static double[] stationary(double[][] p) {
    for (int k = p.length - 1; k > 0; k--) {
      double leaving = Arrays.stream(p[k], 0, k).sum();
      for (int i = 0; i < k; i++) {
        p[i][k] /= leaving;
        Squares.addMultiple(p[i], p[i][k], p[k], 0, k);
      }
    }
    double[] shares = new double[p.length];
    shares[0] = 1;
    for (int k = 1; k < p.length; k++) {
      for (int i = 0; i < k; i++) {
        shares[k] += shares[i] * p[i][k];
      }
    }
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
