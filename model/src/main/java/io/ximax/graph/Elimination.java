package io.ximax.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fill-reducing order for a symmetric sparse matrix, as a forest of dense fronts. The fronts are
 * also cliques that cover the graph and make it chordal. Immutable.
 */
public final class Elimination {
  /**
   * Nodes that are eliminated together. Each front comes right after all those below it.
   *
   * @param nodes its own, and then the later ones that they are joined to, by rising rank
   * @param own how many are its own
   * @param parent the front of the first later one, which has all the others too, or −1
   */
  public record Front(int[] nodes, int own, int parent) {
    public int[] rest() {
      return Arrays.copyOfRange(nodes, own, nodes.length);
    }
  }

  private final List<Front> fronts = new ArrayList<>();
  private final int[] rank;
  private final int eliminated;
  private double work;
  private double storage;

  private Elimination(int size, List<MinimumDegree.Step> steps, MinimumDegree scales) {
    int[] parents = parents(size, steps);
    int[] place = postorder(parents);
    int[] stepAt = new int[place.length];
    IntStream.range(0, place.length).forEach(step -> stepAt[place[step]] = step);
    rank = new int[size];
    Arrays.fill(rank, -1);
    int next = 0;
    for (int step : stepAt) {
      for (int node : steps.get(step).own()) {
        rank[node] = next++;
      }
    }
    eliminated = next;
    int[] nodeAt = new int[size];
    for (int node = 0; node < size; node++) {
      rank[node] = rank[node] < 0 ? next++ : rank[node];
      nodeAt[rank[node]] = node;
    }
    for (int k : stepAt) {
      MinimumDegree.Step step = steps.get(k);
      int[] nodes = Arrays.copyOf(step.own(), step.own().length + step.rest().length);
      System.arraycopy(step.rest(), 0, nodes, step.own().length, step.rest().length);
      Arrays.setAll(nodes, at -> rank[nodes[at]]);
      Arrays.sort(nodes);
      Arrays.setAll(nodes, at -> nodeAt[nodes[at]]);
      fronts.add(new Front(nodes, step.own().length, parents[k] < 0 ? -1 : place[parents[k]]));
      double own = (double) scales.weigh(step.own());
      double rest = (double) scales.weigh(step.rest());
      work += MinimumDegree.work(own, rest);
      storage += own * (own + rest);
    }
  }

  /**
   * Orders an undirected graph, or returns null if a factorization would take too much work.
   *
   * @param weights how many unknowns each node stands for
   */
  public static @Nullable Elimination of(Graph graph, int[] weights, double mostWork) {
    MinimumDegree order = new MinimumDegree(graph, weights);
    if (!order.run(Long.MAX_VALUE, mostWork)) {
      return null;
    }
    List<MinimumDegree.Step> steps = new ArrayList<>(order.steps());
    int[] hubs = order.remaining();
    if (hubs.length > 0) {
      steps.add(new MinimumDegree.Step(hubs, new int[0]));
    }
    Elimination elimination = new Elimination(graph.size(), steps, order);
    return elimination.work > mostWork ? null : elimination;
  }

  /** Orders an undirected graph, whatever the work. */
  public static Elimination of(Graph graph, int[] weights) {
    return Objects.requireNonNull(of(graph, weights, Double.POSITIVE_INFINITY));
  }

  /**
   * Eliminates only while some node has few neighbours. The others rank last, and have no front.
   */
  public static Elimination ofFringe(Graph graph, int mostNeighbours) {
    MinimumDegree order = new MinimumDegree(graph, ones(graph.size()));
    order.run(mostNeighbours, Double.POSITIVE_INFINITY);
    return new Elimination(graph.size(), order.steps(), order);
  }

  /** The weights of nodes that each stand for one unknown. */
  public static int[] ones(int size) {
    int[] ones = new int[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static int[] parents(int size, List<MinimumDegree.Step> steps) {
    int[] stepOf = new int[size];
    Arrays.fill(stepOf, steps.size());
    int[] parents = new int[steps.size()];
    for (int k = steps.size() - 1; k >= 0; k--) {
      int first = steps.size();
      for (int node : steps.get(k).rest()) {
        first = Math.min(first, stepOf[node]);
      }
      parents[k] = first == steps.size() ? -1 : first;
      for (int node : steps.get(k).own()) {
        stepOf[node] = k;
      }
    }
    return parents;
  }

  /** Places that keep each subtree together, so that few fronts wait for their parents at once. */
  private static int[] postorder(int[] parents) {
    int[] sizes = ones(parents.length);
    for (int k = 0; k < parents.length; k++) {
      if (parents[k] >= 0) {
        sizes[parents[k]] += sizes[k];
      }
    }
    int[] place = new int[parents.length];
    int[] freeBelow = new int[parents.length + 1];
    freeBelow[parents.length] = parents.length;
    for (int k = parents.length - 1; k >= 0; k--) {
      int parent = parents[k] < 0 ? parents.length : parents[k];
      place[k] = freeBelow[parent] - 1;
      freeBelow[parent] -= sizes[k];
      freeBelow[k] = place[k];
    }
    return place;
  }

  public List<Front> fronts() {
    return Collections.unmodifiableList(fronts);
  }

  /** A node's place in the order. */
  public int rank(int node) {
    return rank[node];
  }

  /** How many nodes the fronts own. */
  public int eliminated() {
    return eliminated;
  }

  /** The multiply-adds of a Cholesky factorization. */
  public double work() {
    return work;
  }

  /** The numbers that its factor holds. */
  public double storage() {
    return storage;
  }
}
