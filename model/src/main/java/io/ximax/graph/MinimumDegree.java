package io.ximax.graph;

import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Eliminates the nodes of an undirected graph, always one whose neighbours weigh least (Tinney and
 * Walker 1967). Those become a clique, and any of them that has no other neighbour goes with it.
 * Hubs are left to the end, since keeping their lists would take quadratic time.
 */
final class MinimumDegree {
  private static final int[] NONE = new int[0];

  /** Nodes that go together, and the later ones that they are joined to. */
  record Step(int[] own, int[] rest) {}

  private final int[] weights;
  private final int[][] neighbours;
  private final boolean[] hub;
  private final boolean[] gone;
  private final long[] degree;
  private final int[] mark;
  private final PriorityQueue<Long> byDegree = new PriorityQueue<>();
  private final List<Step> steps = new ArrayList<>();
  private double weightLeft;
  private double work;

  MinimumDegree(Graph graph, int[] weights) {
    int size = graph.size();
    this.weights = weights;
    neighbours = new int[size][];
    hub = new boolean[size];
    gone = new boolean[size];
    degree = new long[size];
    mark = new int[size];
    for (int i = 0; i < size; i++) {
      weightLeft += weights[i];
      hub[i] = graph.degree(i) > 10 * Math.sqrt(size);
      if (hub[i]) {
        neighbours[i] = NONE;
      } else {
        int[] own = graph.neighbours(i);
        int self = Arrays.binarySearch(own, i);
        if (self >= 0) {
          own[self] = own[own.length - 1];
        }
        join(i, self >= 0 ? Arrays.copyOf(own, own.length - 1) : own);
      }
    }
  }

  /** The multiply-adds of eliminating some unknowns that are joined to some others. */
  static double work(double own, double rest) {
    double all = own + rest;
    return (all * all * all - rest * rest * rest) / 6;
  }

  long weigh(int[] nodes) {
    long sum = 0;
    for (int node : nodes) {
      sum += weights[node];
    }
    return sum;
  }

  private void join(int node, int[] others) {
    neighbours[node] = others;
    degree[node] = weigh(others);
    byDegree.add(degree[node] * neighbours.length + node);
  }

  /** Goes on while a node has at most this degree. False once the whole would be too much work. */
  boolean run(long mostDegree, double mostWork) {
    while (!byDegree.isEmpty() && byDegree.element() / neighbours.length <= mostDegree) {
      long key = byDegree.remove();
      int node = (int) (key % neighbours.length);
      if (!gone[node] && degree[node] == key / neighbours.length) {
        // Even a band matrix of this least degree would take that much.
        if (work + weightLeft * (double) degree[node] * degree[node] / 8 > mostWork) {
          return false;
        }
        eliminate(node);
      }
    }
    return true;
  }

  private void eliminate(int pivot) {
    int[] around = neighbours[pivot];
    int stamp = steps.size() + 1;
    if (around.length > 100) {
      Work.check();
    }
    mark[pivot] = stamp;
    for (int other : around) {
      mark[other] = stamp;
    }
    int[] own = new int[around.length + 1];
    int[] rest = new int[around.length];
    int owned = 0;
    int left = 0;
    own[owned++] = pivot;
    int[] outside = new int[around.length];
    for (int other : around) {
      int kept = keepUnmarked(neighbours[other], stamp);
      if (kept == 0 && !hub[other]) {
        own[owned++] = other;
      } else {
        outside[left] = kept;
        rest[left++] = other;
      }
    }
    Step step = new Step(Arrays.copyOf(own, owned), Arrays.copyOf(rest, left));
    for (int node : step.own) {
      gone[node] = true;
      neighbours[node] = NONE;
    }
    for (int k = 0; k < left; k++) {
      if (!hub[rest[k]]) {
        int[] joined = Arrays.copyOf(neighbours[rest[k]], outside[k] + left - 1);
        System.arraycopy(rest, 0, joined, outside[k], k);
        System.arraycopy(rest, k + 1, joined, outside[k] + k, left - k - 1);
        join(rest[k], joined);
      }
    }
    steps.add(step);
    work += work((double) weigh(step.own), (double) weigh(step.rest));
    weightLeft -= (double) weigh(step.own);
  }

  private int keepUnmarked(int[] nodes, int stamp) {
    int kept = 0;
    for (int node : nodes) {
      if (mark[node] != stamp) {
        nodes[kept++] = node;
      }
    }
    return kept;
  }

  List<Step> steps() {
    return steps;
  }

  int[] remaining() {
    return IntStream.range(0, gone.length).filter(node -> !gone[node]).toArray();
  }
}
