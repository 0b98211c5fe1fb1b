package io.ximax.model.structure;

import io.ximax.model.Limits;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * How strongly the states of a system act on each other, in units that make that a fair question.
 */
public final class Links {
  /** A group that so many neighbours do not stabilize is given up. */
  private static final int MOST_MERGES = 20;

  private final DMatrixRMaj p;
  private final TimeBase time;
  private final Map<List<Integer>, Boolean> stable = new HashMap<>();

  /** Takes the state matrix of the nominal system. */
  public Links(DMatrixRMaj nominal, TimeBase time) {
    // In discrete time the identity says nothing of the dynamics, and would outweigh them.
    DMatrixRMaj change = Matrices.plus(nominal, -time.rest(), Matrices.identity(nominal.numRows));
    p = time.shifted(Balancing.similar(nominal, Balancing.exactScales(change)));
    this.time = time;
  }

  /** The balanced matrix, with the decay rate in it. */
  DMatrixRMaj matrix() {
    return p;
  }

  TimeBase time() {
    return time;
  }

  /** The stronger of the two entries between two states, to the digits that units cannot change. */
  float strength(int i, int j) {
    float exact = (float) Math.max(Math.abs(p.get(i, j)), Math.abs(p.get(j, i)));
    return Float.intBitsToFloat((Float.floatToIntBits(exact) + 0x80) & ~0xff);
  }

  boolean isStable(int[] states) {
    return stable.computeIfAbsent(
        Arrays.stream(states).boxed().toList(),
        key -> SubsystemSolver.of(IrreducibleBlocks.part(p, states), time) != null);
  }

  /**
   * The other groups that one must take in to be stable, strongest neighbour first. That is none if
   * it is stable already, and nothing at all if they do not make it so.
   */
  public Optional<List<Integer>> partnersOf(int group, List<int[]> groups) {
    List<Integer> partners = new ArrayList<>();
    int[] merged = groups.get(group);
    while (!isStable(merged)) {
      int strongest = -1;
      float most = 0;
      for (int other = 0; other < groups.size(); other++) {
        float own =
            other == group || partners.contains(other) ? 0 : strength(merged, groups.get(other));
        strongest = own > most ? other : strongest;
        most = Math.max(most, own);
      }
      if (strongest < 0
          || partners.size() == MOST_MERGES
          || merged.length + groups.get(strongest).length > Limits.SUBSYSTEM_STATES) {
        return Optional.empty();
      }
      partners.add(strongest);
      merged = union(merged, groups.get(strongest));
    }
    return Optional.of(partners);
  }

  private float strength(int[] first, int[] second) {
    float most = 0;
    for (int i : first) {
      for (int j : second) {
        most = Math.max(most, strength(i, j));
      }
    }
    return most;
  }

  static int[] union(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).sorted().toArray();
  }
}
