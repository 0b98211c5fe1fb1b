package io.ximax.search.optimizer;

import io.ximax.Internal;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * One run of an optimizer on an objective.
 *
 * <p>Every track has its own random numbers and its own share of the evaluations. So the outcome
 * depends on the seed and the number of starts, and never on the threads, on interruptions, or on
 * whether the budget was raised along the way.
 */
public final class Search {
  public static final int DEFAULT_STARTS = 2;

  private static final Optimizer.Phase START =
      new Optimizer.Phase("start", 1, false, 1, track -> track.score(track.origin()));

  private final Objective objective;
  private final List<Optimizer.Phase> phases = new ArrayList<>(List.of(START));
  private final long seed;
  private final Budget budget;
  private final Evaluator evaluator;
  private final Map<String, Ledger> ledgers = Collections.synchronizedMap(new TreeMap<>());
  private Consumer<String> warnings = warning -> {};
  private final Stopwatch stopwatch = new Stopwatch(System::nanoTime);
  private volatile boolean interrupted;
  private volatile String activity = "starting";

  public Search(Objective objective, Optimizer optimizer, long seed, int starts, Budget budget) {
    int dimension = objective.variables().size();
    if (starts < 1 || dimension > optimizer.mostVariables()) {
      throw new IllegalArgumentException(
          optimizer.name()
              + " needs at least one start, and at most "
              + optimizer.mostVariables()
              + " variables");
    }
    this.objective = objective;
    this.seed = seed;
    this.budget = budget;
    evaluator = new Evaluator(objective);
    if (dimension > 0) {
      phases.addAll(optimizer.phases(dimension, starts));
    }
  }

  /** Before {@link #run}, takes up a checkpoint. A replay that diverges from it gives a warning. */
  public Search resume(Checkpoint checkpoint, Consumer<String> warnings) {
    this.warnings = warnings;
    stopwatch.add(checkpoint.seconds());
    objective.resume(checkpoint.progress());
    for (Checkpoint.TrackState track : checkpoint.tracks()) {
      if (track.best().length != objective.variables().size() + 1) {
        throw new IllegalArgumentException(
            "the checkpoint belongs to a problem with other variables");
      }
      ledgers.put(track.name(), new Ledger(track));
    }
    return this;
  }

  /** The present state. Any thread may ask at any time, and waits for no evaluation. */
  public Checkpoint checkpoint() {
    return new Checkpoint(
        seconds(), allLedgers().stream().map(Ledger::snapshot).toList(), objective.progress());
  }

  public long evaluations() {
    return allLedgers().stream().mapToLong(Ledger::evaluations).sum();
  }

  /** The best score so far, or minus infinity before the first finite one. */
  public double bestScore() {
    return DoubleStream.concat(
            allLedgers().stream().mapToDouble(ledger -> ledger.best().score()),
            Arrays.stream(objective.progress()).limit(1))
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** The time spent, with that before a resumption and without that of its replay. */
  public double seconds() {
    return stopwatch.seconds();
  }

  /** What it is doing, in words for the user. */
  @Internal
  public String activity() {
    return activity;
  }

  /**
   * After {@link #run}, does more work within what is left of its time, such as forming the design
   * at the best point. ximax's own work then heeds the clock and {@link #interrupt()}, and gives
   * the best that it has.
   */
  public <T> T withinBudget(Supplier<T> task) {
    stopwatch.setRunning(true);
    try {
      return terms(Work.current()).get(task);
    } finally {
      stopwatch.setRunning(false);
    }
  }

  /** A search within another's evaluation is stopped with that. */
  private Work terms(Work outer) {
    return new Work(
        () ->
            interrupted
                || outer.mustStop().getAsBoolean()
                || (budget.seconds() < Double.POSITIVE_INFINITY && seconds() >= budget.seconds()),
        phase -> activity = phase,
        () -> Math.min(outer.left().getAsDouble(), budget.seconds() - seconds()));
  }

  /** Makes {@link #run} return soon, as it does when its time runs out. */
  public void interrupt() {
    interrupted = true;
  }

  /** Searches until the optimizer converges or the budget is spent. Call it once. */
  public Outcome run(ForkJoinPool pool) {
    Work terms = terms(Work.current());
    if (pool.equals(ForkJoinTask.getPool())) {
      return terms.get(this::runPhases);
    }
    // Unlike a join, waiting for this task never draws the work onto the calling thread.
    FutureTask<Outcome> task = new FutureTask<>(() -> terms.get(this::runPhases));
    pool.execute(task);
    try {
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      interrupt();
      Thread.currentThread().interrupt();
      throw new CancellationException("the thread that waited for the search was interrupted");
    }
  }

  private List<Ledger> allLedgers() {
    return new ArrayList<>(ledgers.values());
  }

  private Outcome runPhases() {
    stopwatch.setRunning(true);
    Chronicle chronicle = new Chronicle();
    StopReason reason = StopReason.CONVERGED;
    for (Optimizer.Phase phase : phases) {
      if (reason != StopReason.CONVERGED && !ledgers.containsKey(phase.name() + "/0")) {
        break;
      }
      activity = phase.equals(START) ? activity : "searching (%s)".formatted(phase.name());
      List<Ledger> tracks = open(phase, chronicle.ranking());
      long left = Math.max(0, budget.evaluations() - chronicle.evaluations());
      StopReason[] reasons = new StopReason[tracks.size()];
      Evaluator.inParallel(
          tracks.size(),
          k ->
              reasons[k] =
                  follow(
                      phase,
                      tracks.get(k),
                      left / tracks.size() + (k < left % tracks.size() ? 1 : 0)));
      chronicle.add(phase.name(), tracks);
      reason = Collections.max(Arrays.asList(reasons));
      if (tracks.stream().anyMatch(this::isAtTheTop) && reason == StopReason.CONVERGED) {
        break;
      }
    }
    stopwatch.setRunning(false);
    // The best of all ledgers, since a checkpoint may hold tracks of a phase that no longer exists.
    Candidate best =
        Stream.concat(chronicle.ranking().stream(), allLedgers().stream().map(Ledger::best))
            .reduce((a, b) -> b.score() > a.score() ? b : a)
            .orElseThrow();
    return new Outcome(
        best.point().clone(),
        best.score(),
        evaluations(),
        reason,
        seconds(),
        chronicle.phases(),
        chronicle.history());
  }

  private boolean isAtTheTop(Ledger ledger) {
    return ledger.best().score() >= objective.highestScore();
  }

  private List<Ledger> open(Optimizer.Phase phase, List<Candidate> ranking) {
    List<Ledger> tracks = new ArrayList<>();
    for (int k = 0; k < phase.tracks(); k++) {
      String name = phase.name() + "/" + k;
      Candidate origin =
          k < ranking.size() ? ranking.get(k) : Candidate.unscored(near(ranking, name));
      tracks.add(ledgers.computeIfAbsent(name, key -> new Ledger(key, origin)));
    }
    return tracks;
  }

  private double[] near(List<Candidate> ranking, String track) {
    List<Variable> variables = objective.variables();
    Random random = new Random(seedOf(track, -1));
    double[] point = new double[variables.size()];
    for (int k = 0; k < point.length; k++) {
      Variable variable = variables.get(k);
      point[k] =
          ranking.isEmpty()
              ? variable.start()
              : variable.fold(
                  ranking.get(0).point()[k] + 0.5 * variable.step() * random.nextGaussian());
    }
    return point;
  }

  private long seedOf(String track, int leg) {
    long mixed = new SplittableRandom(seed).nextLong() + track.hashCode();
    return new SplittableRandom(new SplittableRandom(mixed).nextLong() + leg).nextLong();
  }

  /** Runs the legs of one track. The start's evaluation is begun whatever the clock says. */
  private StopReason follow(Optimizer.Phase phase, Ledger ledger, long allowance) {
    BooleanSupplier mustHalt = phase.equals(START) ? () -> false : Work.current().mustStop();
    while (!ledger.isFinished()) {
      Track.Ending ending;
      try {
        Track.Terms terms =
            new Track.Terms(
                seedOf(ledger.name(), ledger.legs()),
                allowance,
                phase.patience(),
                mustHalt,
                stopwatch);
        ending = new Track(objective, evaluator, ledger, terms).run(phase.leg());
      } catch (RuntimeException | Error e) {
        interrupt();
        throw e;
      }
      if (ending == Track.Ending.HALTED) {
        return ledger.evaluations() >= allowance
            ? StopReason.EVALUATIONS
            : interrupted ? StopReason.INTERRUPTED : StopReason.TIME;
      }
      if (ending == Track.Ending.DIVERGED) {
        warnings.accept(
            "the replay of "
                + ledger.name()
                + " diverged from its checkpoint, as it can on another JVM, processor or version;"
                + " it goes on from its best point");
      }
      boolean gained = ledger.best().score() > ledger.origin().score() + objective.tolerance();
      ledger.closeLeg(
          switch (ending) {
            case SETTLED -> !(phase.restarts() && gained) || isAtTheTop(ledger);
            case FULL -> ledger.sinceGain() >= phase.patience();
            default -> false;
          });
    }
    return StopReason.CONVERGED;
  }
}
