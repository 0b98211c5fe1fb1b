package io.ximax.model.lyapunov;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.sparse.SparseCholesky;
import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Factors d_i for the subsystems' functions under which the links between them are smallest. A link
 * of size c from j into i then has the size c √(d_i/d_j). All is done in logarithms, since the d_i
 * of a chain grow exponentially, and nothing depends on the subsystems' units.
 *
 * <p>Within a loop of subsystems it minimizes the sum of the squared sizes, which is Osborne's
 * balancing, by Newton's method, as his sweeps crawl along a chain. The links between loops can be
 * made as small as one likes.
 */
public final class Levelling {
  /** The logarithm of the size that is left of a link between loops. */
  private static final double NEGLIGIBLE = StrictMath.log(1e-5);

  private static final int MOST_STEPS = 12;

  /** Of the logarithm of any link's size: the most that a step may change it, and the least. */
  private static final double LONGEST_STEP = 0.7;

  private static final double SHORTEST_STEP = 1e-4;

  /** Keeps the Laplacian of very uneven links within reach of doubles. */
  private static final double LEAST_WEIGHT = 1e-8;

  private final int[] into;
  private final int[] from;
  private final double[] logSizes;

  /** Half the logarithm of each d_i. */
  private final double[] levels;

  private final int[] grounded;
  private final SparseCholesky laplacian;

  private Levelling(Graph links, double[] logs, List<int[]> loops, int[] loopOf) {
    int[] inner =
        IntStream.range(0, links.edgeCount())
            .filter(edge -> loopOf[links.row(edge)] == loopOf[links.column(edge)])
            .toArray();
    into = Arrays.stream(inner).map(links::row).toArray();
    from = Arrays.stream(inner).map(links::column).toArray();
    logSizes = Arrays.stream(inner).mapToDouble(edge -> logs[edge]).toArray();
    levels = new double[links.size()];
    grounded = loops.stream().mapToInt(loop -> loop[0]).toArray();
    laplacian =
        new SparseCholesky(
            Elimination.of(links.undirected(), Elimination.ones(links.size())),
            IntStream.range(0, links.size()).toArray(),
            entries -> {
              IntStream.range(0, into.length).forEach(k -> entries.add(into[k], from[k]));
              IntStream.range(0, links.size()).forEach(i -> entries.add(i, i));
            });
  }

  /** The base-2 logarithms of the d_i, for a size of each edge of a graph. */
  public static double[] of(Graph graph, double[] sizes) {
    Graph links =
        Graph.of(
            graph.size(),
            edges ->
                graph.forEachNumbered(
                    (edge, i, j) -> {
                      if (i != j && sizes[edge] > 0 && Double.isFinite(sizes[edge])) {
                        edges.add(i, j);
                      }
                    }));
    double[] logs = new double[links.edgeCount()];
    links.forEachNumbered((edge, i, j) -> logs[edge] = StrictMath.log(sizes[graph.find(i, j)]));
    List<int[]> loops = links.loops();
    int[] loopOf = new int[links.size()];
    IntStream.range(0, loops.size())
        .forEach(k -> Arrays.stream(loops.get(k)).forEach(i -> loopOf[i] = k));
    double[] levels = new Levelling(links, logs, loops, loopOf).balance();
    for (int[] loop : loops) {
      double drop = Double.NEGATIVE_INFINITY;
      for (int i : loop) {
        for (int edge = links.start(i); edge < links.start(i + 1); edge++) {
          int j = links.column(edge);
          drop =
              loopOf[j] == loopOf[i]
                  ? drop
                  : Math.max(drop, logs[edge] + levels[i] - levels[j] - NEGLIGIBLE);
        }
      }
      for (int i : loop) {
        levels[i] -= Double.isFinite(drop) ? drop : 0;
      }
    }
    return Arrays.stream(levels).map(level -> 2 * level / StrictMath.log(2)).toArray();
  }

  private double logSize(int link) {
    return logSizes[link] + levels[into[link]] - levels[from[link]];
  }

  private double[] balance() {
    double[] weights = new double[into.length];
    double[] flows = logSizes.clone();
    Arrays.fill(weights, 1);
    // The start is the least-squares fit of the logarithms, which is the answer on a tree.
    Squares.addMultiple(levels, -1, solve(weights, flows), 0, levels.length);
    for (int step = 0; step < MOST_STEPS; step++) {
      double largest = IntStream.range(0, into.length).mapToDouble(this::logSize).max().orElse(0);
      for (int k = 0; k < into.length; k++) {
        flows[k] = StrictMath.exp(2 * (logSize(k) - largest));
        weights[k] = 2 * flows[k] + LEAST_WEIGHT;
      }
      double[] change = solve(weights, flows);
      double longest =
          IntStream.range(0, into.length)
              .mapToDouble(k -> Math.abs(change[into[k]] - change[from[k]]))
              .max()
              .orElse(0);
      if (!(longest > SHORTEST_STEP)) {
        break;
      }
      Squares.addMultiple(levels, -Math.min(1, LONGEST_STEP / longest), change, 0, levels.length);
    }
    return levels;
  }

  /** The potentials that drive each node's net flow through links of some weights, or else 0. */
  private double[] solve(double[] weights, double[] flows) {
    double[] values = new double[into.length + levels.length];
    double[] net = new double[levels.length];
    for (int k = 0; k < into.length; k++) {
      values[k] = -weights[k];
      values[into.length + into[k]] += weights[k];
      values[into.length + from[k]] += weights[k];
      net[into[k]] += flows[k];
      net[from[k]] -= flows[k];
    }
    Arrays.stream(grounded).forEach(node -> values[into.length + node] += 1);
    return laplacian.factor(values, 0, 0) ? laplacian.solve(net) : new double[net.length];
  }
}
