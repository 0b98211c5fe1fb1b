package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.work.Once;
import java.util.Arrays;
import java.util.Optional;

/**
 * Proves sparse symmetric matrices of one pattern positive definite, by whichever kernel suits
 * them. They are given in the whole units of {@link IntegerCholesky}, each entry to within one.
 */
final class FixedPointKernel {
  private final BlockLayout layout;
  private final boolean scaled;
  private final Once<Optional<Elimination>> order;

  /**
   * Takes a pattern with both triangles and the whole diagonal.
   *
   * @param scaled whether the diagonal blocks are about I. Dominance then comes first
   */
  FixedPointKernel(BlockLayout layout, boolean scaled) {
    this.layout = layout;
    this.scaled = scaled;
    Graph graph = layout.graph();
    order =
        new Once<>(
            () -> Optional.ofNullable(Elimination.of(graph, layout.sizes(), Limits.CHECK_WORK)));
  }

  boolean holds(long[] values) {
    if (Arrays.stream(values).anyMatch(value -> value == IntegerCholesky.TOO_LARGE)) {
      return false;
    }
    if (scaled && Dominance.holds(layout, values)) {
      return true;
    }
    return order
        .get()
        .map(found -> IntegerCholesky.holds(layout, found, values))
        .orElseGet(() -> !scaled && Dominance.holds(layout, values));
  }
}
