package io.ximax.studies.batch;

import io.ximax.studies.study.Run;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries out runs on one ForkJoin pool. The calling thread feeds the pool, takes the checkpoints
 * and reports progress, so a busy pool delays none of that.
 */
public final class Batch {
  /** How a batch ended. */
  public enum Ending {
    COMPLETE,
    SOME_FAILED,
    INTERRUPTED
  }

  private static final long TICK_MILLIS = 100;

  private record Report(
      Execution execution, Execution.@Nullable Ending ending, @Nullable Throwable fault) {}

  private final StudyFolder folder;
  private final Progress.Listener listener;
  private final int threads;
  private final int total;
  private final Deque<Run> waiting;
  private final List<Run> busy = new ArrayList<>();
  private final Set<String> announced = new HashSet<>();
  private final Set<Execution> active = new LinkedHashSet<>();
  private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();
  private final Comparator<Double> bestFirst;
  private final Pace pace;
  private int done;
  private int skipped;
  private int heldBack;
  private boolean failed;
  private double best = Double.NaN;

  public Batch(StudyFolder folder, List<Run> runs, int threads, Progress.Listener listener) {
    this.folder = folder;
    this.threads = threads;
    this.listener = listener;
    pace = new Pace(threads);
    total = runs.size();
    waiting = new ArrayDeque<>(runs);
    bestFirst = folder.study().merit().bestFirst();
  }

  /**
   * Returns when every run is over, or soon after a stop is requested, with checkpoints written. A
   * run that another process holds is waited for, and taken over if that process dies.
   */
  public Ending run(BooleanSupplier stopRequested) throws IOException, InterruptedException {
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      while (done < total && !stopRequested.getAsBoolean()) {
        // A few more than there are threads, so that no thread ever waits for this one.
        while (active.size() < 2 * threads && !waiting.isEmpty()) {
          start(waiting.remove(), pool);
        }
        Report report = reports.poll(TICK_MILLIS, TimeUnit.MILLISECONDS);
        if (report != null) {
          accept(report);
        } else if (waiting.isEmpty()) {
          waiting.addAll(busy);
          busy.clear();
        }
        for (Execution execution : active) {
          execution.checkpointIfDue();
        }
        listener.update(progress());
      }
    } finally {
      pool.shutdown();
      suspendAll();
    }
    if (skipped > 0) {
      listener.note(
          skipped
              + " of "
              + total
              + " runs were finished already"
              + (heldBack > 0
                  ? "; the budget stopped "
                      + heldBack
                      + ", which go on if you raise the limit that their stopReason names"
                  : ""));
    }
    return done < total ? Ending.INTERRUPTED : failed ? Ending.SOME_FAILED : Ending.COMPLETE;
  }

  private void start(Run run, ForkJoinPool pool) {
    Execution execution = new Execution(run, folder.folderOf(run), listener::note);
    active.add(execution);
    pool.execute(
        () -> {
          try {
            reports.add(new Report(execution, execution.perform(pool), null));
          } catch (IOException | RuntimeException | Error fault) {
            reports.add(new Report(execution, null, fault));
          }
        });
  }

  private void accept(Report report) throws IOException {
    Execution execution = report.execution();
    active.remove(execution);
    if (report.fault() instanceof IOException e) {
      throw e;
    }
    if (report.fault() != null) {
      throw report.fault() instanceof RuntimeException e
          ? e
          : new IllegalStateException(report.fault());
    }
    if (report.ending() == Execution.Ending.BUSY) {
      busy.add(execution.run());
      if (announced.add(execution.run().id())) {
        listener.note(
            execution.run().id() + " is locked by another process; its result will be waited for");
      }
      return;
    }
    done++;
    if (!execution.wasSkipped()) {
      pace.add(execution.seconds());
    }
    skipped += execution.wasSkipped() ? 1 : 0;
    heldBack += execution.wasHeldBack() ? 1 : 0;
    failed |= report.ending() == Execution.Ending.FAILED;
    best = Collections.min(List.of(best, execution.merit()), bestFirst);
  }

  /** Tries every run, even if the first cannot be saved. */
  private void suspendAll() throws IOException {
    IOException first = null;
    for (Execution execution : active) {
      try {
        execution.suspend();
      } catch (IOException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private Progress progress() {
    Optional<Execution> oldest =
        active.stream().max(Comparator.comparingDouble(Execution::seconds));
    double leading =
        Stream.concat(Stream.of(best), active.stream().map(Execution::merit))
            .min(bestFirst)
            .orElseThrow();
    return new Progress(
        done,
        total,
        oldest.flatMap(Execution::activity).orElse(""),
        leading,
        pace.secondsLeft(total - done, oldest.map(Execution::seconds).orElse(0.0)));
  }
}
