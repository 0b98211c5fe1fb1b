package io.ximax.model.structure;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The connected components of a graph whose edges are added one by one. */
public final class Components {
  private final int[] parent;

  public Components(int nodes) {
    parent = IntStream.range(0, nodes).toArray();
  }

  private int root(int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Returns whether the edge joins two components. */
  public boolean join(int first, int second) {
    int a = root(first);
    int b = root(second);
    parent[Math.max(a, b)] = Math.min(a, b);
    return a != b;
  }

  /** The nodes of each, in the order of their first ones. */
  public List<int[]> groups() {
    return IntStream.range(0, parent.length)
        .boxed()
        .collect(Collectors.groupingBy(this::root, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(group -> group.stream().mapToInt(node -> node).toArray())
        .toList();
  }
}
