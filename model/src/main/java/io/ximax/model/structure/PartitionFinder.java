package io.ximax.model.structure;

import io.ximax.model.Limits;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Finds subsystems in a state matrix, by Siljak's epsilon decomposition: links below a threshold
 * are dropped, and what still hangs together is a subsystem. The result does not depend on units.
 */
public final class PartitionFinder {
  private static final int MOST_THRESHOLDS = 12;

  /** The states cubed that the thresholds may cost together, as each has its blocks decomposed. */
  private static final double WORK = 1e8;

  private static final int FEWEST_THRESHOLDS = 3;
  private static final int POWER_STEPS = 200;

  private final Links links;
  private final int states;

  private PartitionFinder(Links links) {
    this.links = links;
    states = links.matrix().numRows;
  }

  /**
   * The finest partition that a block diagonal Lyapunov function certifies, or else the one with
   * the best margin. Where no two stable subsystems are found, it is the irreducible blocks.
   */
  public static List<int[]> find(DMatrixRMaj nominal, TimeBase time) {
    List<int[]> irreducible = sorted(IrreducibleBlocks.of(List.of(nominal)));
    int largest = irreducible.stream().mapToInt(block -> block.length).max().orElseThrow();
    // Blocks that no loop joins cost nothing to prove, so they stand unless one is most of the
    // plant.
    if (2 * largest <= nominal.numRows && largest <= Limits.SUBSYSTEM_STATES) {
      return irreducible;
    }
    return new PartitionFinder(new Links(nominal, time)).best(irreducible).orElse(irreducible);
  }

  private static List<int[]> sorted(List<int[]> groups) {
    return groups.stream().sorted(Comparator.comparingInt(group -> group[0])).toList();
  }

  private Optional<List<int[]>> best(List<int[]> irreducible) {
    List<int[]> best = null;
    double widest = 0;
    for (List<int[]> candidate : candidates(irreducible)) {
      double margin = modalMargin(candidate);
      if (margin > 1 || BlockLyapunov.exists(links, candidate)) {
        return Optional.of(candidate);
      }
      if (margin > widest) {
        best = candidate;
        widest = margin;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Distinct partitions into two or more stable subsystems, the finest first. */
  private List<List<int[]>> candidates(List<int[]> irreducible) {
    List<int[]> tree = strongestTree(irreducible);
    // A threshold lies between two strengths, so that links which tie are kept or dropped together.
    int[] cuts =
        IntStream.rangeClosed(0, tree.size())
            .filter(
                k ->
                    k == 0 || k == tree.size() || strength(tree.get(k)) < strength(tree.get(k - 1)))
            .toArray();
    int count =
        (int)
            Math.min(
                cuts.length,
                Math.max(FEWEST_THRESHOLDS, Math.min(MOST_THRESHOLDS, WORK / Math.pow(states, 3))));
    Map<String, List<int[]>> distinct = new LinkedHashMap<>();
    for (int k = 0; k <= count; k++) {
      Components components = new Components(states);
      tree.subList(0, cuts[Math.min(cuts.length - 1, k * cuts.length / count)])
          .forEach(edge -> components.join(edge[0], edge[1]));
      stabilized(components.groups())
          .filter(groups -> groups.size() > 1)
          .ifPresent(groups -> distinct.put(Arrays.deepToString(groups.toArray()), groups));
    }
    return distinct.values().stream()
        .sorted(Comparator.comparingInt(groups -> -groups.size()))
        .toList();
  }

  private float strength(int[] edge) {
    return links.strength(edge[0], edge[1]);
  }

  /** The links that join components as the threshold falls, within the irreducible blocks. */
  private List<int[]> strongestTree(List<int[]> irreducible) {
    List<int[]> edges = new ArrayList<>();
    for (int[] block : irreducible) {
      for (int i = 0; i < block.length; i++) {
        for (int j = 0; j < i; j++) {
          if (links.strength(block[i], block[j]) > 0) {
            edges.add(new int[] {block[j], block[i]});
          }
        }
      }
    }
    edges.sort(Comparator.comparingDouble(edge -> -strength(edge)));
    Components components = new Components(states);
    return edges.stream().filter(edge -> components.join(edge[0], edge[1])).toList();
  }

  private Optional<List<int[]>> stabilized(List<int[]> loose) {
    List<int[]> groups = new ArrayList<>(loose);
    if (groups.stream().anyMatch(group -> group.length > Limits.SUBSYSTEM_STATES)) {
      return Optional.empty();
    }
    for (int k = 0; k < groups.size(); k++) {
      List<Integer> partners = links.partnersOf(k, groups).orElse(null);
      if (partners == null) {
        return Optional.empty();
      }
      for (int partner : partners) {
        groups.set(k, Links.union(groups.get(k), groups.get(partner)));
        groups.set(partner, new int[0]);
      }
      while (k + 1 < groups.size() && groups.get(k + 1).length == 0) {
        k++;
      }
    }
    return Optional.of(sorted(groups.stream().filter(group -> group.length > 0).toList()));
  }

  /** The weighted margin at the modal G: one over the Perron root of the links over the rates. */
  private double modalMargin(List<int[]> groups) {
    TimeBase time = links.time();
    List<DMatrixRMaj> factors = new ArrayList<>();
    for (int[] group : groups) {
      DMatrixRMaj factor = modalFactor(IrreducibleBlocks.part(links.matrix(), group));
      if (factor == null) {
        return 0;
      }
      factors.add(factor);
    }
    DMatrixRMaj m =
        Matrices.times(
            Matrices.blockDiagonal(factors),
            IrreducibleBlocks.part(
                links.matrix(), groups.stream().flatMapToInt(Arrays::stream).toArray()),
            Matrices.blockDiagonal(factors.stream().map(Matrices::invertUpper).toList()));
    DMatrixRMaj gains = new DMatrixRMaj(groups.size(), groups.size());
    for (int i = 0, top = 0; i < groups.size(); top += groups.get(i++).length) {
      int rows = groups.get(i).length;
      DMatrixRMaj own = Matrices.block(m, top, rows, top, rows);
      double rate =
          time.isDiscrete()
              ? 1 - Matrices.norm(own)
              : -Matrices.greatestEigenvalue(Matrices.symmetricPart(own));
      for (int j = 0, left = 0; j < groups.size(); left += groups.get(j++).length) {
        gains.set(
            i,
            j,
            i == j
                ? 0
                : Matrices.norm(Matrices.block(m, top, rows, left, groups.get(j).length))
                    / Math.max(0, rate));
      }
    }
    return Matrices.isFinite(gains) ? 1 / perronRoot(gains) : 0;
  }

  private @Nullable DMatrixRMaj modalFactor(DMatrixRMaj block) {
    try {
      return Matrices.cholesky(
          Objects.requireNonNull(SubsystemSolver.of(block, links.time())).modal());
    } catch (ArithmeticException illConditioned) {
      return null;
    }
  }

  /** An upper bound, from a vector that steps of the power method bring near the Perron vector. */
  private static double perronRoot(DMatrixRMaj gains) {
    DMatrixRMaj v = new DMatrixRMaj(gains.numRows, 1);
    v.fill(1);
    double bound = Double.POSITIVE_INFINITY;
    for (int step = 0;
        step < POWER_STEPS && bound > 0 && CommonOps_DDRM.elementMin(v) > 0;
        step++) {
      DMatrixRMaj image = Matrices.times(gains, v);
      bound = Math.min(bound, CommonOps_DDRM.elementMax(CommonOps_DDRM.elementDiv(image, v, null)));
      v = Matrices.scaled(0.5, Matrices.plus(v, 1 / bound, image));
    }
    return bound;
  }
}
