package io.ximax.model.linalg;

import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    BitSet[] reaches = new BitSet[n];
    for (int i = 0; i < n; i++) {
      reaches[i] = new BitSet(n);
      reaches[i].set(i);
      for (DMatrixRMaj matrix : matrices) {
        for (int j = 0; j < n; j++) {
          reaches[i].set(j, reaches[i].get(j) || matrix.get(i, j) != 0);
        }
      }
    }
    for (int k = 0; k < n; k++) {
      for (BitSet row : reaches) {
        if (row.get(k)) {
          row.or(reaches[k]);
        }
      }
    }
    // States of one group, and only they, reach the same states.
    Map<BitSet, BitSet> groups = new LinkedHashMap<>();
    for (int i = 0; i < n; i++) {
      groups.computeIfAbsent(reaches[i], key -> new BitSet()).set(i);
    }
    return groups.entrySet().stream()
        .sorted(Comparator.comparingInt(group -> group.getKey().cardinality()))
        .map(group -> group.getValue().stream().toArray())
        .toList();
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
