package io.ximax.search.checkpoint;

import io.ximax.Internal;
import java.util.List;

/**
 * A search at one moment. It means something only to the same objective, optimizer, seed and number
 * of starts. Its content is not part of the library's interface.
 */
public final class Checkpoint {
  /** The state before the first evaluation. */
  public static final Checkpoint EMPTY = new Checkpoint(0, List.of());

  /**
   * One sequential thread of a search.
   *
   * @param name its phase and number
   * @param legs the runs of the optimizer that are over
   * @param finished whether the last of them converged
   * @param evaluations the fitness values computed, over all legs
   * @param origin the score at which the open leg began, followed by its point
   * @param best the best score, followed by its point
   * @param history pairs of an evaluation count and the best score at that count
   * @param scores the open leg's fitness values, and any derivatives between them
   * @param hashes a hash of each of their points, by which a replay that diverges is noticed
   */
  public record TrackState(
      String name,
      int legs,
      boolean finished,
      long evaluations,
      double[] origin,
      double[] best,
      double[] history,
      double[] scores,
      int[] hashes) {}

  private final double seconds;
  private final List<TrackState> tracks;

  private final double[] progress;

  public Checkpoint(double seconds, List<TrackState> tracks) {
    this(seconds, tracks, new double[0]);
  }

  /** Takes also what the objective has achieved within its evaluations. */
  @Internal
  public Checkpoint(double seconds, List<TrackState> tracks, double[] progress) {
    this.progress = progress;
    this.seconds = seconds;
    this.tracks = List.copyOf(tracks);
  }

  /** The time spent so far, over all the processes that worked on the search. */
  public double seconds() {
    return seconds;
  }

  public long evaluations() {
    return tracks.stream().mapToLong(TrackState::evaluations).sum();
  }

  @Internal
  public double[] progress() {
    return progress;
  }

  public List<TrackState> tracks() {
    return tracks;
  }
}
