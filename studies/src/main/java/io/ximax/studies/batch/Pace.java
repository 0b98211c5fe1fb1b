package io.ximax.studies.batch;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Estimates the time that a batch has left. A search may end at any evaluation, so how much of its
 * budget it has spent says nothing. The only basis is other runs that have ended, and were alike.
 */
final class Pace {
  private static final int LEAST_RUNS = 8;

  /**
   * Runs are alike while none of the latest, or of those at work, takes this many times their mean.
   */
  private static final double UNLIKE = 3;

  private static final int LATEST = 32;

  private final int threads;
  private final Deque<Double> latest = new ArrayDeque<>();

  Pace(int threads) {
    this.threads = threads;
  }

  /** Counts a run that did its work, and was not just found finished. */
  void add(double seconds) {
    latest.addLast(seconds);
    if (latest.size() > LATEST) {
      latest.removeFirst();
    }
  }

  /**
   * For some runs that are left, of which the oldest has been at work so long. NaN without a basis.
   */
  double secondsLeft(int runs, double oldest) {
    var known = latest.stream().mapToDouble(seconds -> seconds).summaryStatistics();
    return latest.size() < LEAST_RUNS
            || runs <= threads
            || Math.max(oldest, known.getMax()) > UNLIKE * known.getAverage() + 1
        ? Double.NaN
        : (runs - 0.5 * threads) * known.getAverage() / threads;
  }
}
