package io.ximax.lmi;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sets of nodes over which a symmetric matrix is written as a sum of semidefinite ones. Each of its
 * blocks belongs to one set. Sets that overlap may pass any symmetric matrix over their shared
 * nodes from one to the other, which keeps the sum.
 *
 * @param parts the sets, each rising
 */
record Cover(Decomposition.Kind kind, List<int[]> parts, List<Overlap> overlaps) {
  record Overlap(int first, int second, int[] shared) {}

  /** The sets into which an undirected graph falls apart by itself. */
  static Cover byComponents(Graph graph) {
    return new Cover(Decomposition.Kind.WHOLE, graph.loops(), List.of());
  }

  /** The fronts of an elimination, which overlap along its tree. */
  static Cover byCliques(Elimination order) {
    List<Elimination.Front> fronts = order.fronts();
    List<int[]> parts = new ArrayList<>();
    int[] partOf = new int[fronts.size()];
    Arrays.fill(partOf, -1);
    for (int k = 0; k < fronts.size(); k++) {
      Elimination.Front front = fronts.get(k);
      if (partOf[k] < 0) {
        partOf[k] = parts.size();
        parts.add(Arrays.stream(front.nodes()).sorted().toArray());
      }
      // A front that lies within a child needs no part of its own.
      int parent = front.parent();
      if (parent >= 0 && fronts.get(parent).nodes().length == front.rest().length) {
        partOf[parent] = partOf[k];
      }
    }
    // Parts that share the same nodes are joined in a row, so that no hub's gets them all.
    Map<List<Integer>, Integer> lastWith = new HashMap<>();
    List<Overlap> overlaps = new ArrayList<>();
    for (int k = 0; k < fronts.size(); k++) {
      int parent = fronts.get(k).parent();
      if (parent >= 0 && partOf[parent] != partOf[k]) {
        int[] shared = Arrays.stream(fronts.get(k).rest()).sorted().toArray();
        List<Integer> key =
            IntStream.concat(IntStream.of(parent), Arrays.stream(shared)).boxed().toList();
        Integer sibling = lastWith.put(key, partOf[k]);
        overlaps.add(new Overlap(partOf[k], sibling == null ? partOf[parent] : sibling, shared));
      }
    }
    return new Cover(Decomposition.Kind.CLIQUES, parts, overlaps);
  }

  /** The linked pairs of an undirected graph. Those of each node overlap in a row. */
  static Cover byPairs(Graph graph) {
    List<int[]> parts = new ArrayList<>();
    List<Overlap> overlaps = new ArrayList<>();
    int[] lastWith = new int[graph.size()];
    Arrays.fill(lastWith, -1);
    graph.forEach(
        (i, j) -> {
          if (i < j) {
            for (int node : new int[] {i, j}) {
              if (lastWith[node] >= 0) {
                overlaps.add(new Overlap(parts.size(), lastWith[node], new int[] {node}));
              }
              lastWith[node] = parts.size();
            }
            parts.add(new int[] {i, j});
          }
        });
    IntStream.range(0, graph.size())
        .filter(i -> lastWith[i] < 0)
        .forEach(i -> parts.add(new int[] {i}));
    return new Cover(Decomposition.Kind.PAIRS, parts, overlaps);
  }
}
