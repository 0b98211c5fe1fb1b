package io.ximax.search.optimizer;

/**
 * What a search may spend in all, counting what it spent before it was resumed.
 *
 * @param evaluations fitness evaluations, over all starts. A search that this stops is reproducible
 * @param seconds wall-clock time. An evaluation of ximax's own is stopped when it runs out, and any
 *     other is let finish. Replaying a checkpoint is free. It may be infinite
 */
public record Budget(long evaluations, double seconds) {
  public Budget {
    if (evaluations < 1 || !(seconds > 0)) {
      throw new IllegalArgumentException(
          "a budget needs at least one evaluation and a time above 0");
    }
  }

  public static Budget ofEvaluations(long evaluations) {
    return new Budget(evaluations, Double.POSITIVE_INFINITY);
  }
}
