package io.ximax.work;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * The terms under which a thread works. Every long loop calls {@link #check()}, and so can be
 * stopped without a parameter that each caller would have to pass on.
 *
 * @param mustStop once true, it stays so. Any thread may ask
 * @param phases hears what is being done, in words for the user
 * @param left the seconds until it must stop, as far as that can be foreseen
 */
public record Work(BooleanSupplier mustStop, Consumer<String> phases, DoubleSupplier left) {
  private static final Work UNHURRIED = new Work(() -> false, phase -> {});
  private static final ThreadLocal<Work> CURRENT = ThreadLocal.withInitial(() -> UNHURRIED);

  /** Terms without a deadline. */
  public Work(BooleanSupplier mustStop, Consumer<String> phases) {
    this(mustStop, phases, () -> Double.POSITIVE_INFINITY);
  }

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
    DoubleSupplier own = () -> seconds - 1e-9 * (System.nanoTime() - began);
    return new Work(
            () -> outer.mustStop.getAsBoolean() && own.getAsDouble() < 0,
            outer.phases,
            () -> Math.max(outer.left.getAsDouble(), own.getAsDouble()))
        .get(task);
  }

  /** Computes something that must stop once it has had a share of the time that is left. */
  public static <T> T forShare(double share, Supplier<T> task) {
    Work outer = current();
    double spared = (1 - share) * secondsLeft();
    return Double.isInfinite(spared)
        ? task.get()
        : outer
            .until(() -> outer.mustStop.getAsBoolean() || outer.left.getAsDouble() < spared)
            .get(task);
  }

  public static double secondsLeft() {
    return current().left.getAsDouble();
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
