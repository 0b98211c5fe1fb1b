package io.ximax.search.optimizer;

import io.ximax.search.checkpoint.Checkpoint;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one track has done. The track's thread writes it, and any thread may take a snapshot.
 *
 * <p>Fitness values are kept for the open leg only. A leg that is over leaves just its best point,
 * so a checkpoint stays small and a replay short, however long the search.
 */
final class Ledger {
  private final String name;
  private int legs;
  private boolean finished;
  private long evaluations;
  private Candidate origin;
  private Candidate best;
  private double[] history;
  private double[] scores;
  private int[] hashes;
  private int recorded;

  Ledger(String name, Candidate origin) {
    this(
        new Checkpoint.TrackState(
            name,
            0,
            false,
            0,
            origin.pack(),
            origin.pack(),
            new double[0],
            new double[0],
            new int[0]));
  }

  Ledger(Checkpoint.TrackState state) {
    name = state.name();
    legs = state.legs();
    finished = state.finished();
    evaluations = state.evaluations();
    origin = Candidate.unpack(state.origin());
    best = Candidate.unpack(state.best());
    history = state.history().clone();
    scores = state.scores().clone();
    hashes = state.hashes().clone();
    recorded = scores.length;
  }

  synchronized Checkpoint.TrackState snapshot() {
    return new Checkpoint.TrackState(
        name,
        legs,
        finished,
        evaluations,
        origin.pack(),
        best.pack(),
        history.clone(),
        Arrays.copyOf(scores, recorded),
        Arrays.copyOf(hashes, recorded));
  }

  synchronized void append(double[] point, double score) {
    if (recorded == scores.length) {
      scores = Arrays.copyOf(scores, 2 * recorded + 16);
      hashes = Arrays.copyOf(hashes, scores.length);
    }
    scores[recorded] = score;
    hashes[recorded++] = hash(point);
    evaluations++;
    if (score > best.score()) {
      best = new Candidate(point.clone(), score);
      if (history.length == 0
          || bucket(history[history.length - 2]) != bucket((double) evaluations)) {
        history = Arrays.copyOf(history, history.length + 2);
      }
      history[history.length - 2] = (double) evaluations;
      history[history.length - 1] = score;
    }
  }

  /** Records numbers that are no scores, such as a gradient. */
  synchronized void appendAdvice(double[] key, double[] numbers) {
    scores = Arrays.copyOf(scores, Math.max(scores.length, recorded + numbers.length));
    hashes = Arrays.copyOf(hashes, scores.length);
    System.arraycopy(numbers, 0, scores, recorded, numbers.length);
    Arrays.fill(hashes, recorded, recorded + numbers.length, ~hash(key));
    recorded += numbers.length;
  }

  /**
   * Those recorded from a position of the open leg, or null if something else was asked for there.
   */
  synchronized double @Nullable [] replayAdvice(int position, double[] key, int length) {
    return position + length <= recorded && hashes[position] == ~hash(key)
        ? Arrays.copyOfRange(scores, position, position + length)
        : null;
  }

  private static int bucket(double evaluations) {
    return (int) (30 * StrictMath.log(evaluations));
  }

  private static int hash(double[] point) {
    long hash = 0;
    for (double value : point) {
      hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }

  /**
   * The score recorded at a position of the open leg, or NaN if another point was asked for there.
   */
  synchronized double replay(int position, double[] point) {
    return hashes[position] == hash(point) ? scores[position] : Double.NaN;
  }

  synchronized void closeLeg(boolean last) {
    legs++;
    finished = last;
    origin = best;
    scores = new double[0];
    hashes = new int[0];
    recorded = 0;
  }

  String name() {
    return name;
  }

  synchronized int legs() {
    return legs;
  }

  synchronized boolean isFinished() {
    return finished;
  }

  synchronized long evaluations() {
    return evaluations;
  }

  /** The evaluations since the best score last rose. */
  synchronized long sinceGain() {
    return evaluations - (history.length == 0 ? 0 : (long) history[history.length - 2]);
  }

  synchronized int recorded() {
    return recorded;
  }

  synchronized Candidate origin() {
    return origin;
  }

  synchronized Candidate best() {
    return best;
  }

  /** Pairs of an evaluation count and the best score then. */
  synchronized double[] history() {
    return history.clone();
  }
}
