package io.ximax.model.criteria;

import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.CoupledSystem;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The leading term of a block of the coupling: ‖P_ij(ξ) − P_ij(0)‖ ≈ norm · |ξ|^power for small ξ.
 * These are the c_ij of CR-2196. Subsystems are counted from 0.
 */
public record CouplingTerm(int row, int column, int power, double norm) {
  /** The terms of the blocks that are not zero, row by row. */
  public static List<CouplingTerm> of(CoupledSystem system) {
    Blocks series = system.interaction().series(Limits.DEGREE);
    Graph graph = series.graph();
    byte[] powers = new byte[graph.edgeCount()];
    for (int k = series.degree(); k > 0; k--) {
      double[] sizes = series.layout().norms(series.values(k));
      for (int edge = 0; edge < powers.length; edge++) {
        powers[edge] = sizes[edge] == 0 ? powers[edge] : (byte) k;
      }
    }
    int[] edges = IntStream.range(0, powers.length).filter(edge -> powers[edge] > 0).toArray();
    // There may be millions, of which few are looked at.
    return new LazyList<>(
        edges.length,
        index -> {
          int edge = edges[index];
          int i = graph.row(edge);
          int j = graph.column(edge);
          return new CouplingTerm(
              i, j, powers[edge], Matrices.norm(series.block(powers[edge], i, j)));
        });
  }
}
