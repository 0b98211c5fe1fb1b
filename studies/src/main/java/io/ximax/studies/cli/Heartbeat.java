package io.ximax.studies.cli;

import io.ximax.work.Work;
import java.io.PrintWriter;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Names the phase of a command that is slow to end, on standard error. */
final class Heartbeat {
  private static final int FIRST_SECONDS = 3;

  /** A phase is named once, and then again at this interval. */
  private static final int REPEAT_SECONDS = 30;

  private final PrintWriter err;
  private volatile String phase;
  private String told = "";
  private int quiet;

  private Heartbeat(PrintWriter err, String phase) {
    this.err = err;
    this.phase = phase;
  }

  /** Computes something, which begins in a given phase and may announce others. */
  static <T> T during(String phase, PrintWriter err, Supplier<T> task) {
    Heartbeat heartbeat = new Heartbeat(err, phase);
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    Future<?> beats =
        clock.scheduleWithFixedDelay(heartbeat::beat, FIRST_SECONDS, 1, TimeUnit.SECONDS);
    try {
      return new Work(() -> false, next -> heartbeat.phase = next).get(task);
    } finally {
      beats.cancel(false);
      clock.shutdown();
    }
  }

  private void beat() {
    String now = phase;
    if (++quiet >= (now.equals(told) ? REPEAT_SECONDS : told.isEmpty() ? 0 : FIRST_SECONDS)) {
      err.println("still " + now);
      told = now;
      quiet = 0;
    }
  }
}
