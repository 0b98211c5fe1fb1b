package io.ximax.search.design.margin;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sets of subsystems over which −(L W Rᵀ + R W Lᵀ) is written as a sum of semidefinite matrices.
 * Each of its blocks belongs to one set. Sets that overlap may pass any symmetric matrix over their
 * shared subsystems from one to the other, which keeps the sum.
 *
 * @param cones the sets, each rising
 */
record Cover(Decomposition kind, List<int[]> cones, List<Overlap> overlaps) {
  record Overlap(int first, int second, int[] shared) {}

  static Cover whole(int count) {
    return new Cover(Decomposition.WHOLE, List.of(IntStream.range(0, count).toArray()), List.of());
  }

  /** The fronts of an elimination, which overlap along its tree. */
  static Cover byCliques(Elimination order) {
    List<Elimination.Front> fronts = order.fronts();
    List<int[]> cones = new ArrayList<>();
    int[] coneOf = new int[fronts.size()];
    Arrays.fill(coneOf, -1);
    for (int k = 0; k < fronts.size(); k++) {
      Elimination.Front front = fronts.get(k);
      if (coneOf[k] < 0) {
        coneOf[k] = cones.size();
        cones.add(Arrays.stream(front.nodes()).sorted().toArray());
      }
      // A front that lies within a child needs no cone of its own.
      int parent = front.parent();
      if (parent >= 0 && fronts.get(parent).nodes().length == front.rest().length) {
        coneOf[parent] = coneOf[k];
      }
    }
    // Cones that share the same subsystems are joined in a row, so that no hub's gets them all.
    Map<List<Integer>, Integer> lastWith = new HashMap<>();
    List<Overlap> overlaps = new ArrayList<>();
    for (int k = 0; k < fronts.size(); k++) {
      int parent = fronts.get(k).parent();
      if (parent >= 0 && coneOf[parent] != coneOf[k]) {
        int[] shared = Arrays.stream(fronts.get(k).rest()).sorted().toArray();
        List<Integer> key =
            IntStream.concat(IntStream.of(parent), Arrays.stream(shared)).boxed().toList();
        Integer sibling = lastWith.put(key, coneOf[k]);
        overlaps.add(new Overlap(coneOf[k], sibling == null ? coneOf[parent] : sibling, shared));
      }
    }
    return new Cover(Decomposition.CLIQUES, cones, overlaps);
  }

  /** The linked pairs of an undirected graph. Those of each subsystem overlap in a row. */
  static Cover byPairs(Graph graph) {
    List<int[]> cones = new ArrayList<>();
    List<Overlap> overlaps = new ArrayList<>();
    int[] lastWith = new int[graph.size()];
    Arrays.fill(lastWith, -1);
    graph.forEach(
        (i, j) -> {
          if (i < j) {
            for (int node : new int[] {i, j}) {
              if (lastWith[node] >= 0) {
                overlaps.add(new Overlap(cones.size(), lastWith[node], new int[] {node}));
              }
              lastWith[node] = cones.size();
            }
            cones.add(new int[] {i, j});
          }
        });
    IntStream.range(0, graph.size())
        .filter(i -> lastWith[i] < 0)
        .forEach(i -> cones.add(new int[] {i}));
    return new Cover(Decomposition.PAIRS, cones, overlaps);
  }
}
