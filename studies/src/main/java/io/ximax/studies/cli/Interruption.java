package io.ximax.studies.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a request to stop, and holds the process until that is done. */
final class Interruption {
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdProcess, "ximax-shutdown");
  private volatile boolean requested;
  private volatile boolean held;
  private volatile int exitCode = Main.INTERRUPTED;

  Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** From now on there is work to save. Until then a signal ends the process at once. */
  void hold() {
    held = true;
  }

  boolean isRequested() {
    return requested;
  }

  /** Lets the process end, with this code if a signal is ending it. */
  void release(int code) {
    exitCode = code;
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ignored) {
      // The process is shutting down, and the hook ends it.
    }
  }

  private void holdProcess() {
    requested = true;
    try {
      // Checkpoints come first and take moments. Only a stuck file system reaches this limit.
      Runtime.getRuntime()
          .halt(finished.await(held ? 60 : 0, TimeUnit.SECONDS) ? exitCode : Main.INTERRUPTED);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
