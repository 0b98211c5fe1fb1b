package io.ximax.studies.batch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.search.checkpoint.DurableFiles;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.ResultFile;
import io.ximax.studies.study.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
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
  private record Live(Search search, DesignProblem<?> problem, Budget budget) {}

  private final Run run;
  private final Path folder;
  private final Consumer<String> notes;
  private final CheckpointStore store;
  private volatile @Nullable Live live;
  private volatile double merit = Double.NaN;
  private volatile boolean skipped;
  private volatile boolean heldBack;
  private boolean hasAnswer;
  private boolean closed;
  private long savedEvaluations;
  private double interval = FIRST_CHECKPOINT;
  private double nextCheckpoint;

  Execution(Run run, Path folder, Consumer<String> notes) {
    this.run = run;
    this.folder = folder;
    this.notes = notes;
    store = new CheckpointStore(folder);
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

  /** The share of its budget that the run has spent. */
  double share() {
    Live now = live;
    return now == null
        ? 0
        : Math.min(
            0.99,
            Math.max(
                (double) now.search.evaluations() / now.budget.evaluations(),
                now.search.seconds() / now.budget.seconds()));
  }

  /**
   * Does what is left of the run, on the calling thread of the pool.
   *
   * @throws IOException if the folder cannot be used, which concerns every run and not just this
   *     one
   */
  Ending perform(ForkJoinPool pool) throws IOException {
    try (Lock lock = Lock.take(folder, false)) {
      if (lock == null) {
        return Ending.BUSY;
      }
      ObjectNode stored = ResultFile.read(folder, notes);
      try {
        if (stored != null
            && Envelope.isAnswer(stored)
            && hasItsCertificate(stored)
            && !Envelope.canGoFurther(
                stored,
                () -> run.allowance().budget(run.job().get().problem().defaultEvaluations()))) {
          merit = Envelope.meritOf(run, stored);
          skipped = true;
          heldBack = !stored.path("stopReason").asText().equals("converged");
          return Ending.FINISHED;
        }
        return search(pool, Envelope.isAnswer(stored));
      } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
        return fail(failure, Envelope.isAnswer(stored));
      } finally {
        close();
      }
    }
  }

  private boolean hasItsCertificate(JsonNode result) {
    return !result.hasNonNull("certificate")
        || Files.exists(folder.resolve(Path.of(result.get("certificate").asText()).getFileName()));
  }

  private Ending search(ForkJoinPool pool, boolean answered) throws IOException {
    long began = System.nanoTime();
    Kind.Job job = run.job().get();
    DesignProblem<?> problem = job.problem();
    Budget budget = run.allowance().budget(problem.defaultEvaluations());
    Checkpoint checkpoint = store.load(notes);
    Search search =
        new Search(problem, problem.optimizer(), run.seed(), run.starts(), budget)
            .resume(checkpoint, warning -> notes.accept(run.id() + ": " + warning));
    synchronized (this) {
      if (closed) {
        return Ending.SUSPENDED;
      }
      hasAnswer = answered;
      savedEvaluations = checkpoint.evaluations();
      nextCheckpoint = checkpoint.seconds() + interval;
      live = new Live(search, problem, budget);
    }
    if (checkpoint.evaluations() > 0) {
      notes.accept(run.id() + ": resuming after " + checkpoint.evaluations() + " evaluations");
    }
    Outcome outcome = search.run(pool);
    if (!save(search)) {
      return Ending.SUSPENDED;
    }
    Kind.Findings findings = job.conclude().apply(outcome.point());
    Map<String, byte[]> files = new LinkedHashMap<>(findings.files());
    files.put("history.csv", Envelope.history(run, outcome, problem));
    ObjectNode result =
        Envelope.finished(
            run,
            findings,
            outcome,
            problem,
            checkpoint.seconds() + 1e-9 * (System.nanoTime() - began));
    merit = Envelope.meritOf(run, result);
    return publish(files, result) ? Ending.FINISHED : Ending.SUSPENDED;
  }

  /** Records the reason, but never in place of an answer that a smaller budget gave. */
  private Ending fail(Throwable failure, boolean answered) throws IOException {
    String reason =
        failure instanceof InputException || failure instanceof ArithmeticException
            ? StudyFolder.withoutPlace(String.valueOf(failure.getMessage()))
            : failure instanceof OutOfMemoryError
                ? "out of memory; give Java more with XIMAX_OPTS=-Xmx..."
                : "internal error: " + failure;
    notes.accept(run.id() + " failed: " + reason);
    Live now = live;
    ObjectNode result =
        Envelope.stopped(
            Envelope.of(run, "failed"),
            now == null ? 0 : now.search.evaluations(),
            "error",
            now == null ? 0 : now.search.seconds());
    return answered || publish(Map.of(), result.put("error", reason))
        ? Ending.FAILED
        : Ending.SUSPENDED;
  }

  private synchronized boolean publish(Map<String, byte[]> files, ObjectNode result)
      throws IOException {
    if (closed) {
      return false;
    }
    for (var file : files.entrySet()) {
      DurableFiles.write(folder.resolve(file.getKey()), file.getValue());
    }
    ResultFile.write(folder, result);
    close();
    return true;
  }

  private synchronized boolean save(Search search) throws IOException {
    if (!closed && search.evaluations() != savedEvaluations) {
      Checkpoint checkpoint = search.checkpoint();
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
          ResultFile.write(
              folder,
              Envelope.stopped(
                  Envelope.of(run, "interrupted"),
                  savedEvaluations,
                  "interrupted",
                  now.search.seconds()));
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
