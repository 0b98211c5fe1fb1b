package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.work.Once;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What a model's terms join, whatever its gains. The cost of all work on it follows from that. */
@Internal
public final class ModelPattern {
  private final Partition partition;
  private final boolean explicit;
  private final Graph left;
  private final Graph right;
  private final int[] degrees;
  private final Map<Class<?>, Supplier<?>> derived = new ConcurrentHashMap<>();
  private final Supplier<int[]> loopSizes;

  private final Supplier<Double> factorWork = new Once<>(this::weighFactor);

  ModelPattern(Partition partition, boolean discrete, Entries e, Entries a) {
    this.partition = partition;
    degrees = new int[] {e.degree(), a.degree()};
    boolean[] explicit = {e.layout().graph().isDiagonal()};
    e.forEach((row, column, power, value) -> explicit[0] &= power == 0);
    this.explicit = explicit[0];
    boolean dense = !explicit[0] && partition.stateCount() <= Limits.DENSE_STATES;
    left = dense ? Graph.complete(partition.count()) : a.layout().graph();
    right = dense || discrete ? left : Graph.diagonal(partition.count());
    loopSizes =
        new Once<>(
            () ->
                Graph.of(
                        partition.stateCount(),
                        edges -> {
                          e.forEachPlace(edges);
                          a.forEachPlace(edges);
                        })
                    .loops()
                    .stream()
                    .mapToInt(loop -> loop.length)
                    .toArray());
  }

  /** Something else that follows from it alone, and is worked out once. */
  public <T> T derived(Class<T> type, Supplier<T> source) {
    return type.cast(derived.computeIfAbsent(type, key -> new Once<>(source)).get());
  }

  /** The degree of E in ξ at nominal parameters. */
  int degreeOfE() {
    return degrees[0];
  }

  int degreeOfA() {
    return degrees[1];
  }

  /** Whether E is constant and joins no subsystems. */
  boolean isExplicit() {
    return explicit;
  }

  /** The blocks of L in the Lyapunov inequality L W Rᵀ + R W Lᵀ ≺ 0, which are those of P. */
  public Graph left() {
    return left;
  }

  /** The blocks of R. */
  public Graph right() {
    return right;
  }

  /** The numbers of states in the groups that all act on each other. */
  public IntStream loopSizes() {
    return Arrays.stream(loopSizes.get());
  }

  /**
   * The multiply-adds of factoring that inequality once, for a block diagonal W. It is infinite
   * beyond what can be forced.
   */
  public double factorWork() {
    return factorWork.get();
  }

  private double weighFactor() {
    Graph turned = right.transposed();
    Elimination order =
        left.productWork(turned)
                > (turned.isDiagonal() ? Limits.FORCED_FACTOR_WORK : Limits.FACTOR_WORK / 4)
            ? null
            : Elimination.of(
                left.times(turned).undirected(), partition.sizes(), Limits.FORCED_FACTOR_WORK);
    return order == null ? Double.POSITIVE_INFINITY : order.work();
  }
}
