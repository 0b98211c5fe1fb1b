package io.ximax.model.criteria;

import io.ximax.model.Limits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Block;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Interaction;
import java.util.ArrayList;
import java.util.List;

/**
 * The leading term of a block of the coupling: ‖P_ij(ξ) − P_ij(0)‖ ≈ norm · |ξ|^power for small ξ.
 * These are the c_ij of CR-2196. Subsystems are counted from 0.
 */
public record CouplingTerm(int row, int column, int power, double norm) {
  /** The terms of the blocks that are not zero, row by row. */
  public static List<CouplingTerm> of(CoupledSystem system) {
    Interaction interaction = system.interaction();
    List<CouplingTerm> terms = new ArrayList<>();
    for (Block block : interaction.series(Limits.DEGREE)) {
      for (int k = 1; k <= block.value().degree(); k++) {
        if (!Matrices.isZero(block.value().coefficient(k))) {
          terms.add(
              new CouplingTerm(
                  block.row(), block.column(), k, Matrices.norm(block.value().coefficient(k))));
          break;
        }
      }
    }
    return terms;
  }
}
