package io.ximax.lmi;

import io.ximax.graph.Elimination;

/**
 * What a problem costs the LMI solver.
 *
 * @param work multiply-adds of one iteration
 * @param bytes of the heap
 */
public record LmiCost(double work, double bytes) {
  public static final LmiCost NONE = new LmiCost(0, 0);

  /** One constraint, with its share of the Schur complement. */
  public static LmiCost ofConstraint(double order, double variables) {
    return new LmiCost(
        Sdp.work(order, variables), 4000 + 400 * order * order + 10 * variables * variables);
  }

  /** The factorization of a dense Schur complement. */
  public static LmiCost ofDense(double variables) {
    return new LmiCost(variables * variables * variables / 6, 8 * variables * variables);
  }

  static LmiCost of(Elimination order) {
    return new LmiCost(order.work(), 24 * order.storage());
  }

  /** The entries of a symmetric matrix. */
  public static int entries(int order) {
    return order * (order + 1) / 2;
  }

  public LmiCost plus(LmiCost other) {
    return new LmiCost(work + other.work, bytes + other.bytes);
  }

  public LmiCost times(double factor) {
    return new LmiCost(factor * work, factor * bytes);
  }
}
