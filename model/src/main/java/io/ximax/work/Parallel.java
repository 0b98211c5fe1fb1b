package io.ximax.work;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A loop whose rounds are shared with the idle threads of the current pool. Each round must write
 * only what is its own, so that no result depends on the threads.
 *
 * <p>The caller takes rounds too, and then waits only for those under way. Unlike a join, it never
 * runs another task meanwhile, so it may hold a lock.
 */
public final class Parallel {
  /** Multiply-adds below which waking another thread costs more than it gains. */
  private static final double WORTH_A_THREAD = 4e5;

  private static final int MOST_RANGES = 64;
  private static final int SPINS = 20_000;
  private static final long NAP_NANOS = 50_000;

  private final int count;
  private final IntConsumer round;
  private final Work terms = Work.current();
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger finished = new AtomicInteger();
  private final @Nullable Throwable[] failures;
  private volatile boolean failed;

  private Parallel(int count, IntConsumer round) {
    this.count = count;
    this.round = round;
    failures = new Throwable[count];
  }

  /**
   * Runs the rounds from 0 up to a count, and throws the failure of the first that has one.
   *
   * @param work about how many multiply-adds they take in all. Little is done on this thread alone,
   *     and much can be stopped between rounds
   */
  public static void forEach(int count, double work, IntConsumer round) {
    if (work < WORTH_A_THREAD || count < 2) {
      for (int k = 0; k < count; k++) {
        round.accept(k);
      }
      return;
    }
    int ranges = Math.min(count, MOST_RANGES);
    new Parallel(
            ranges,
            range -> {
              Work.check();
              int end = (int) ((range + 1L) * count / ranges);
              for (int k = (int) ((long) range * count / ranges); k < end; k++) {
                round.accept(k);
              }
            })
        .run();
  }

  /** The results of the rounds, in their order. */
  public static <T> List<T> map(int count, double work, IntFunction<T> round) {
    List<T> results = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, work, k -> results.set(k, round.apply(k)));
    return results;
  }

  private void run() {
    ForkJoinPool pool = ForkJoinTask.getPool();
    int others = pool == null ? ForkJoinPool.getCommonPoolParallelism() : pool.getParallelism() - 1;
    Deque<ForkJoinTask<?>> helpers = new ArrayDeque<>();
    while (helpers.size() < Math.min(others, count - 1)) {
      helpers.push(ForkJoinTask.adapt(() -> terms.run(this::takeRounds)).fork());
    }
    takeRounds();
    helpers.forEach(ForkJoinTask::tryUnfork);
    for (int spins = 0; finished.get() < count; spins = Math.min(spins + 1, SPINS)) {
      if (spins < SPINS) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
    rethrowFirst(failures);
  }

  private void takeRounds() {
    // Rounds are taken in order, so all before a failed one have begun, and it stays the first.
    for (boolean skip = failed; ; skip = failed) {
      int k = next.getAndIncrement();
      if (k >= count) {
        return;
      }
      try {
        if (!skip) {
          round.accept(k);
        }
      } catch (RuntimeException | Error e) {
        failures[k] = e;
        failed = true;
      }
      finished.incrementAndGet();
    }
  }

  /** Throws the first of some unchecked failures as it was thrown, if there is one. */
  public static void rethrowFirst(@Nullable Throwable[] failures) {
    for (Throwable failure : failures) {
      if (failure instanceof Error error) {
        throw error;
      }
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
    }
  }
}
