package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.graph.BlockLayout;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A cone by subsystems, as the aggregate criteria take it: it adds rate · |ξ| · ‖F_i‖ ‖C_j‖ to the
 * norm of block ij, with F = E⁻¹B.
 *
 * @param into the F_i that are not 0, by their subsystems
 * @param from the transposes of the C_j, likewise
 */
@Internal
public record ConeBlocks(
    double rate, SortedMap<Integer, DMatrixRMaj> into, SortedMap<Integer, DMatrixRMaj> from) {
  /**
   * Takes B for F, at the nominal values of any parameters. A block may lose its empty columns,
   * unless they are to be mixed.
   */
  static ConeBlocks of(Uncertainty.Cone cone, double nominal, Partition partition, boolean mixed) {
    return new ConeBlocks(
        cone.bound() / Math.abs(nominal),
        blocks(cone.b().get(0).matrix(), partition, mixed),
        blocks(cone.c().transposed(), partition, false));
  }

  private static SortedMap<Integer, DMatrixRMaj> blocks(
      Triplets matrix, Partition partition, boolean whole) {
    Map<Integer, List<Triplets.Entry>> entries =
        matrix.entries().stream()
            .collect(Collectors.groupingBy(entry -> partition.owner(entry.row())));
    SortedMap<Integer, DMatrixRMaj> blocks = new TreeMap<>();
    for (int i :
        whole ? IntStream.range(0, partition.count()).boxed().toList() : entries.keySet()) {
      List<Triplets.Entry> own = entries.getOrDefault(i, List.of());
      int[] used =
          (whole
                  ? IntStream.range(0, matrix.width())
                  : own.stream().mapToInt(Triplets.Entry::column).distinct().sorted())
              .toArray();
      DMatrixRMaj block = new DMatrixRMaj(partition.size(i), used.length);
      own.forEach(
          entry ->
              block.set(
                  entry.row() - partition.offset(i),
                  Arrays.binarySearch(used, entry.column()),
                  entry.value()));
      blocks.put(i, block);
    }
    return blocks;
  }

  /** The same with each block of F, and each of Cᵀ, changed. */
  ConeBlocks map(
      BiFunction<Integer, DMatrixRMaj, DMatrixRMaj> ofF,
      BiFunction<Integer, DMatrixRMaj, DMatrixRMaj> ofC) {
    ConeBlocks changed = new ConeBlocks(rate, new TreeMap<>(into), new TreeMap<>(from));
    changed.into.replaceAll(ofF);
    changed.from.replaceAll(ofC);
    return changed;
  }

  /**
   * The same with F multiplied by a dense matrix, for a cone that has every block of F with all its
   * columns.
   */
  ConeBlocks times(DMatrixRMaj left, BlockLayout layout) {
    DMatrixRMaj f =
        Matrices.times(
            left, CommonOps_DDRM.concatRowsMulti(into.values().toArray(DMatrixRMaj[]::new)));
    return map(
        (i, block) -> Matrices.block(f, layout.firstState(i), block.numRows, 0, f.numCols),
        (j, block) -> block);
  }
}
