package io.ximax.work;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The terms under which a thread works. Every long loop calls {@link #check()}, and so can be
 * stopped without a parameter that each caller would have to pass on.
 *
 * @param mustStop once true, it stays so. Any thread may ask
 * @param phases hears what is being done, in words for the user
 */
public record Work(BooleanSupplier mustStop, Consumer<String> phases) {
  private static final Work UNHURRIED = new Work(() -> false, phase -> {});
  private static final ThreadLocal<Work> CURRENT = ThreadLocal.withInitial(() -> UNHURRIED);

  public static Work current() {
    return CURRENT.get();
  }

  /** The same terms, with another condition for stopping. */
  public Work until(BooleanSupplier condition) {
    return new Work(condition, phases);
  }

  /** Computes something on this thread, under these terms. */
  public <T> T get(Supplier<T> task) {
    Work outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return task.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  public void run(Runnable task) {
    get(
        () -> {
          task.run();
          return this;
        });
  }

  /** Computes what an answer cannot do without, whatever the clock says. */
  public static <T> T regardless(Supplier<T> task) {
    return current().until(() -> false).get(task);
  }

  /** Computes something that gets at least some seconds, even if the time has run out. */
  public static <T> T allowing(double seconds, Supplier<T> task) {
    Work outer = current();
    long began = System.nanoTime();
    return outer
        .until(() -> outer.mustStop.getAsBoolean() && System.nanoTime() - began > 1e9 * seconds)
        .get(task);
  }

  public static boolean isOver() {
    return current().mustStop.getAsBoolean();
  }

  /** Throws {@link Stopped} if the work is to stop. */
  public static void check() {
    if (isOver()) {
      throw new Stopped();
    }
  }

  /** Computes something under a name, such as "checking the certificate". */
  public static <T> T inPhase(String phase, Supplier<T> task) {
    current().phases.accept(phase);
    return task.get();
  }
}
