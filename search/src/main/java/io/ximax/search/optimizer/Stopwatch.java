package io.ximax.search.optimizer;

import java.util.function.LongSupplier;

/**
 * The time that a search has spent. It stands still while all its running tracks only replay, since
 * that time was counted when they first did the work. Any thread may use it.
 */
final class Stopwatch {
  private final LongSupplier nanos;
  private double seconds;
  private long since;
  private boolean running;
  private int replaying;
  private int working;

  Stopwatch(LongSupplier nanos) {
    this.nanos = nanos;
  }

  synchronized double seconds() {
    long now = nanos.getAsLong();
    if (running && (working > 0 || replaying == 0)) {
      seconds += 1e-9 * (now - since);
    }
    since = now;
    return seconds;
  }

  synchronized void add(double earlier) {
    seconds += earlier;
  }

  synchronized void setRunning(boolean on) {
    seconds = seconds();
    running = on;
  }

  /** Changes the number of tracks that replay, and of those that do new work. */
  synchronized void count(int moreReplaying, int moreWorking) {
    seconds = seconds();
    replaying += moreReplaying;
    working += moreWorking;
  }
}
