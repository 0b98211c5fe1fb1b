package io.ximax.model.linalg;

import io.ximax.graph.Graph;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The groups of states that all act on each other. A matrix is block triangular in them, so its
 * eigenvalues are theirs. Taken as a whole, a long cascade has eigenvalues that rounding scatters.
 */
public final class IrreducibleBlocks {
  private IrreducibleBlocks() {}

  /** The groups for the entries that any of some square matrices has, each after those it feels. */
  public static List<int[]> of(List<DMatrixRMaj> matrices) {
    int n = matrices.get(0).numRows;
    return Graph.of(
            n,
            edges -> {
              for (DMatrixRMaj matrix : matrices) {
                for (int k = 0; k < n * n; k++) {
                  if (matrix.data[k] != 0) {
                    edges.add(k / n, k % n);
                  }
                }
              }
            })
        .loops();
  }

  public static DMatrixRMaj part(DMatrixRMaj matrix, int[] states) {
    return CommonOps_DDRM.extract(matrix, states, states.length, states, states.length, null);
  }

  /** The eigenvalues of a matrix, rightmost first. */
  public static List<Complex_F64> eigenvalues(DMatrixRMaj matrix) {
    return of(List.of(matrix)).stream()
        .flatMap(states -> Schur.of(part(matrix, states)).eigenvalues().stream())
        .sorted((a, b) -> Double.compare(b.real, a.real))
        .toList();
  }
}
