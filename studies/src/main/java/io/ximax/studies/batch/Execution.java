package io.ximax.studies.batch;

import io.ximax.model.InputException;
import io.ximax.model.document.PlacedException;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.search.checkpoint.DurableFiles;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Effort;
import io.ximax.studies.results.Result;
import io.ximax.studies.study.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at one run. A thread of the pool carries it out, while the batch's thread takes its
 * checkpoints and may suspend it. Its folder is written only under the run's lock.
 */
final class Execution {
  /** How the attempt ended. */
  enum Ending {
    FINISHED,
    FAILED,
    BUSY,
    SUSPENDED
  }

  private static final double FIRST_CHECKPOINT = 0.5;
  private static final double LONGEST_INTERVAL = 4;

  /** A search under way. */
  private record Live(Search search, DesignProblem<?> problem) {}

  private final Run run;
  private final Path folder;
  private final Consumer<String> notes;
  private final CheckpointStore store;
  private final RunFolder files;
  private volatile @Nullable Live live;
  private volatile double merit = Double.NaN;
  private volatile boolean skipped;
  private volatile boolean heldBack;
  private volatile boolean hasAnswer;
  private boolean closed;
  private long savedEvaluations;
  private double[] savedProgress = new double[0];
  private volatile long began;
  private double interval = FIRST_CHECKPOINT;
  private double nextCheckpoint;

  Execution(Run run, Path folder, Consumer<String> notes) {
    this.run = run;
    this.folder = folder;
    this.notes = notes;
    store = new CheckpointStore(folder);
    files = new RunFolder(run, folder);
  }

  Run run() {
    return run;
  }

  /** Whether the run was found finished. */
  boolean wasSkipped() {
    return skipped;
  }

  /** Whether it was found stopped by a budget that has not grown since. */
  boolean wasHeldBack() {
    return heldBack;
  }

  /** The best merit so far, or NaN. */
  double merit() {
    Live now = live;
    return now == null ? merit : now.problem.merit(now.search.bestScore());
  }

  /** What it is doing, unless it is waiting or over. */
  Optional<String> activity() {
    Live now = live;
    return now == null
        ? Optional.of("setting up").filter(text -> began != 0)
        : Optional.of(now.search.activity());
  }

  /** The time since a thread took it up. */
  double seconds() {
    return began == 0 ? 0 : 1e-9 * (System.nanoTime() - began);
  }

  /**
   * Does what is left of the run, on the calling thread of the pool.
   *
   * @throws IOException if the folder cannot be used, which concerns every run and not just this
   *     one
   */
  Ending perform(ForkJoinPool pool) throws IOException {
    began = System.nanoTime();
    try (Lock lock = Lock.take(folder, false)) {
      if (lock == null) {
        return Ending.BUSY;
      }
      DurableFiles.removeLeftovers(folder);
      Result stored = files.result().read(/* whole= */ false, notes);
      try {
        return carryOut(stored instanceof Result.Answered answer ? answer : null, pool);
      } catch (RuntimeException | Error failure) {
        return fail(failure);
      } finally {
        close();
      }
    }
  }

  private Ending carryOut(Result.@Nullable Answered answer, ForkJoinPool pool) throws IOException {
    RunFolder.Standing standing = answer == null ? null : files.standing(answer);
    if (answer == null ? files.hasForeignCheckpoints() : standing == RunFolder.Standing.FOREIGN) {
      notes.accept(
          "%s: its files are not about the model that the study now holds, so it starts again; they are kept in %s"
              .formatted(run.id(), files.setAside(/* withCheckpoints= */ true)));
      return search(budget(), pool);
    }
    if (answer == null) {
      return search(budget(), pool);
    }
    Optional<String> doubt =
        standing == RunFolder.Standing.UNPROVED ? Optional.empty() : files.doubt(answer);
    if (doubt.isPresent()) {
      notes.accept(
          "%s: its result is withdrawn, since %s. It is assessed again, and its files are kept in %s"
              .formatted(run.id(), doubt.get(), files.setAside(/* withCheckpoints= */ false)));
      return search(budget(), pool);
    }
    hasAnswer = standing != RunFolder.Standing.UNPROVED;
    if (answer.canGoFurther(this::budget) || run.outgrows().test(answer)) {
      return search(budget(), pool);
    }
    if (standing != RunFolder.Standing.SOUND) {
      notes.accept(run.id() + ": a file is lost or damaged, and is made again");
      return search(answer.budget(), pool);
    }
    merit = answer.findings().optimizedMerit();
    skipped = true;
    heldBack = answer.effort().stop().isBudget();
    return Ending.FINISHED;
  }

  private Budget budget() {
    return run.allowance().budget(files.job().problem().defaultEvaluations());
  }

  private Ending search(Budget budget, ForkJoinPool pool) throws IOException {
    DesignProblem<?> problem = files.job().problem();
    Checkpoint checkpoint = store.load(notes);
    Search search =
        new Search(problem, problem.optimizer(), run.seed(), run.starts(), budget)
            .resume(checkpoint, warning -> notes.accept(run.id() + ": " + warning));
    synchronized (this) {
      if (closed) {
        return Ending.SUSPENDED;
      }
      files.markCheckpoints();
      savedEvaluations = checkpoint.evaluations();
      nextCheckpoint = checkpoint.seconds() + interval;
      savedProgress = problem.progress();
      live = new Live(search, problem);
    }
    if (checkpoint.evaluations() > 0) {
      notes.accept(run.id() + ": resuming after " + checkpoint.evaluations() + " evaluations");
    } else if (checkpoint.progress().length > 0) {
      notes.accept(run.id() + ": resuming from what it has found so far");
    }
    Outcome outcome = search.run(pool);
    if (!save(search)) {
      return Ending.SUSPENDED;
    }
    long searched = System.nanoTime();
    Kind.Conclusion conclusion =
        search.withinBudget(() -> files.job().conclude(outcome.point(), StudyFolder.pathOf(run)));
    if (!save(search)) {
      return Ending.SUSPENDED;
    }
    SearchRecord record = new SearchRecord(outcome, problem);
    Map<String, byte[]> contents = new LinkedHashMap<>(conclusion.files());
    contents.put(SearchRecord.HISTORY, record.history(run.merit()));
    Result.Answered result =
        record.answer(
            conclusion,
            budget,
            outcome.seconds() + 1e-9 * (System.nanoTime() - searched),
            files.seal(contents));
    merit = conclusion.findings().optimizedMerit();
    return publish(contents, result) ? Ending.FINISHED : Ending.SUSPENDED;
  }

  /** Records the reason, but never in place of an answer that a smaller budget gave. */
  private Ending fail(Throwable failure) throws IOException {
    String reason = reason(failure);
    notes.accept(run.id() + " failed: " + reason);
    Live now = live;
    Effort effort =
        new Effort(
            now == null ? 0 : now.search.evaluations(),
            Effort.Stop.ERROR,
            now == null ? 0 : now.search.seconds());
    return hasAnswer || publish(Map.of(), new Result.Failed(effort, reason))
        ? Ending.FAILED
        : Ending.SUSPENDED;
  }

  /** A place would be in the stored study, which is not a file that the user wrote. */
  private static String reason(Throwable failure) {
    if (failure instanceof PlacedException placed) {
      return placed.problem();
    }
    if (failure instanceof InputException || failure instanceof ArithmeticException) {
      return String.valueOf(failure.getMessage());
    }
    return failure instanceof OutOfMemoryError
        ? "out of memory; give Java more with XIMAX_OPTS=-Xmx..."
        : "internal error: " + failure;
  }

  private synchronized boolean publish(Map<String, byte[]> contents, Result.Begun result)
      throws IOException {
    if (closed) {
      return false;
    }
    DurableFiles.writeAll(folder, contents);
    files.result().write(result);
    close();
    return true;
  }

  private synchronized boolean save(Search search) throws IOException {
    Checkpoint checkpoint = closed ? null : search.checkpoint();
    if (checkpoint != null
        && (checkpoint.evaluations() != savedEvaluations
            || !Arrays.equals(checkpoint.progress(), savedProgress))) {
      savedProgress = checkpoint.progress();
      store.save(checkpoint);
      savedEvaluations = checkpoint.evaluations();
    }
    return !closed;
  }

  /** Checkpoints come soon at first, so that even a process that is killed young makes headway. */
  synchronized void checkpointIfDue() throws IOException {
    Live now = live;
    if (now != null && now.search.seconds() >= nextCheckpoint) {
      interval = Math.min(LONGEST_INTERVAL, 2 * interval);
      nextCheckpoint = now.search.seconds() + interval;
      save(now.search);
    }
  }

  /** Saves the run as it stands, without waiting for an evaluation. It then writes nothing more. */
  synchronized void suspend() throws IOException {
    Live now = live;
    try {
      if (now != null) {
        now.search.interrupt();
        save(now.search);
        if (!hasAnswer) {
          files
              .result()
              .write(
                  new Result.Interrupted(
                      new Effort(savedEvaluations, Effort.Stop.INTERRUPTED, now.search.seconds())));
        }
      }
    } finally {
      close();
    }
  }

  private synchronized void close() {
    closed = true;
    live = null;
  }
}
