package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** One side of a {@link Channel}: its B, or the transpose of its C. Immutable. */
@Internal
public final class Port {
  private final List<SortedMap<Integer, DMatrixRMaj>> groups;
  private final Supplier<SortedMap<Integer, DMatrixRMaj>> bySubsystem = new Once<>(this::join);

  Port(List<SortedMap<Integer, DMatrixRMaj>> groups) {
    this.groups = groups;
  }

  /**
   * Its columns, in groups that touch the same subsystems, each with its block for each of those.
   */
  public List<SortedMap<Integer, DMatrixRMaj>> groups() {
    return groups;
  }

  /** The same with each block changed. The change is told the block's subsystem. */
  public Port map(BiFunction<Integer, DMatrixRMaj, DMatrixRMaj> change) {
    List<SortedMap<Integer, DMatrixRMaj>> changed = new ArrayList<>();
    for (SortedMap<Integer, DMatrixRMaj> group : groups) {
      changed.add(new TreeMap<>(group));
      changed.get(changed.size() - 1).replaceAll(change);
    }
    return new Port(changed);
  }

  public Port scaled(double factor) {
    return map((i, block) -> Matrices.scaled(factor, block));
  }

  /** The product with a constant on the left, whose blocks lie symmetrically. */
  public Port after(Blocks left) {
    List<SortedMap<Integer, DMatrixRMaj>> product = new ArrayList<>();
    for (SortedMap<Integer, DMatrixRMaj> group : groups) {
      SortedMap<Integer, DMatrixRMaj> sum = new TreeMap<>();
      group.forEach(
          (k, block) -> {
            for (int i : left.graph().neighbours(k)) {
              sum.merge(
                  i, Matrices.times(left.block(0, i, k), block), (x, y) -> Matrices.plus(x, 1, y));
            }
          });
      product.add(sum);
    }
    return new Port(product);
  }

  /** The rows of some subsystems, given rising, which it numbers from 0. */
  Port part(int[] subsystems) {
    List<SortedMap<Integer, DMatrixRMaj>> kept = new ArrayList<>();
    for (SortedMap<Integer, DMatrixRMaj> group : groups) {
      SortedMap<Integer, DMatrixRMaj> own = new TreeMap<>();
      group.forEach((i, block) -> own.put(Arrays.binarySearch(subsystems, i), block));
      if (own.lastKey() >= 0) {
        kept.add(own.tailMap(0));
      }
    }
    return new Port(kept);
  }

  /** The rows of each subsystem that it touches, without the columns that do not. */
  public SortedMap<Integer, DMatrixRMaj> bySubsystem() {
    return bySubsystem.get();
  }

  private SortedMap<Integer, DMatrixRMaj> join() {
    SortedMap<Integer, DMatrixRMaj> blocks = new TreeMap<>();
    groups.forEach(
        group ->
            group.forEach(
                (i, block) -> blocks.merge(i, block, CommonOps_DDRM::concatColumnsMulti)));
    return blocks;
  }
}
