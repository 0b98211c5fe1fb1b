package io.ximax.search.optimizer;

import java.util.List;

/**
 * What a search found.
 *
 * @param point the best point, which is never worse than the start
 * @param score its fitness, or minus infinity if nothing was {@link #found()}
 * @param evaluations the fitness values computed
 * @param stopReason why it ended
 * @param seconds the wall-clock time, without that of replays
 * @param phases the best score at the end of each phase, beginning with the start
 * @param history the best score as it rose, thinned to about 70 entries for each tenfold in
 *     evaluations and track, with parallel tracks counted in step
 */
public record Outcome(
    double[] point,
    double score,
    long evaluations,
    StopReason stopReason,
    double seconds,
    List<Milestone> phases,
    List<Milestone> history) {
  /** Whether any point had a finite fitness. If none had, the point is just the start. */
  public boolean found() {
    return score > Double.NEGATIVE_INFINITY;
  }

  /** The best score after a number of evaluations, and the phase that it fell in. */
  public record Milestone(String phase, long evaluations, double score) {}
}
