package io.ximax.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Loops and elimination orders against their definitions, on random graphs. */
class GraphTest {
  private static Graph random(Random random, int size, int edges) {
    int[] ends = random.ints(2L * edges, 0, size).toArray();
    return Graph.of(
        size, all -> IntStream.range(0, edges).forEach(k -> all.add(ends[2 * k], ends[2 * k + 1])));
  }

  @Test
  void loopsAreTheNodesThatReachEachOther() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int size = 1 + random.nextInt(30);
      Graph graph = random(random, size, random.nextInt(2 * size));
      Graph reach = graph.plus(Graph.diagonal(size));
      for (int k = 0; k < 5; k++) {
        reach = reach.times(reach);
      }
      List<int[]> loops = graph.loops();
      int[] loopOf = new int[size];
      IntStream.range(0, loops.size())
          .forEach(k -> Arrays.stream(loops.get(k)).forEach(i -> loopOf[i] = k));

      assertThat(loops.stream().mapToInt(loop -> loop.length).sum()).isEqualTo(size);
      for (int k = 0; k < size * size; k++) {
        boolean there = reach.find(k / size, k % size) >= 0;
        boolean back = reach.find(k % size, k / size) >= 0;
        assertThat(loopOf[k / size] == loopOf[k % size]).isEqualTo(there && back);
        assertThat(!there || loopOf[k % size] <= loopOf[k / size]).isTrue();
      }
    }
  }

  @Test
  void frontsHoldEveryEdgeAndPassTheirRestToTheirParents() {
    Random random = new Random(2);
    for (int trial = 0; trial < 100; trial++) {
      int size = 1 + random.nextInt(300);
      Graph hub = Graph.of(size, edges -> IntStream.range(0, size).forEach(i -> edges.add(0, i)));
      Graph links = random(random, size, random.nextInt(3 * size));
      Graph graph = (trial % 3 == 0 ? links.plus(hub) : links).undirected();
      Elimination order = Elimination.of(graph, Elimination.ones(size));
      List<Elimination.Front> fronts = order.fronts();
      Graph cliques = Graph.ofCliques(size, fronts.stream().map(Elimination.Front::nodes).toList());

      assertThat(order.eliminated()).isEqualTo(size);
      assertThat(cliques.plus(graph).edgeCount()).isEqualTo(cliques.edgeCount());
      for (int k = 0; k < fronts.size(); k++) {
        Elimination.Front front = fronts.get(k);
        assertThat(front.parent() < 0).isEqualTo(front.rest().length == 0);
        if (front.parent() >= 0) {
          assertThat(front.parent()).isGreaterThan(k);
          assertThat(fronts.get(front.parent()).nodes()).contains(front.rest());
        }
      }
    }
  }

  @Test
  void treeGetsNoFillAndARandomGraphIsRefused() {
    Random random = new Random(3);
    int size = 20_000;
    int[] parents = IntStream.range(0, size).map(i -> i % 2 == 0 ? 0 : random.nextInt(i)).toArray();
    Graph tree =
        Graph.of(size, edges -> IntStream.range(1, size).forEach(i -> edges.add(i, parents[i])))
            .undirected();

    assertThat(Elimination.of(tree, Elimination.ones(size)).fronts())
        .allMatch(front -> front.nodes().length <= 2);
    assertThat(
            Elimination.of(
                random(random, size, 3 * size).undirected(), Elimination.ones(size), 1e7))
        .isNull();
  }
}
