package io.ximax.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The strongly connected components of Tarjan (1972), without the recursion that a long chain would
 * overflow.
 */
final class Tarjan {
  private static final int ASSIGNED = Integer.MAX_VALUE;

  private final Graph graph;

  /** A node's height on the stack of open nodes, from 1. It is 0 before the node is visited. */
  private final int[] height;

  private final int[] lowest;
  private final int[] nextEdge;
  private final int[] open;
  private final int[] path;
  private final List<int[]> components = new ArrayList<>();
  private int openCount;
  private int depth;

  Tarjan(Graph graph) {
    this.graph = graph;
    height = new int[graph.size()];
    lowest = new int[graph.size()];
    nextEdge = new int[graph.size()];
    open = new int[graph.size()];
    path = new int[graph.size()];
  }

  List<int[]> components() {
    for (int root = 0; root < graph.size(); root++) {
      if (height[root] == 0) {
        enter(root);
      }
      while (depth > 0) {
        advance(path[depth - 1]);
      }
    }
    return components;
  }

  private void enter(int node) {
    path[depth++] = node;
    open[openCount++] = node;
    height[node] = openCount;
    lowest[node] = openCount;
    nextEdge[node] = graph.start(node);
  }

  private void advance(int node) {
    if (nextEdge[node] < graph.start(node + 1)) {
      int other = graph.column(nextEdge[node]);
      if (height[other] == 0) {
        enter(other);
      } else {
        lowest[node] = Math.min(lowest[node], lowest[other]);
        nextEdge[node]++;
      }
      return;
    }
    depth--;
    if (lowest[node] == height[node]) {
      int[] component = Arrays.copyOfRange(open, height[node] - 1, openCount);
      openCount -= component.length;
      Arrays.sort(component);
      Arrays.stream(component).forEach(member -> lowest[member] = ASSIGNED);
      components.add(component);
    }
  }
}
