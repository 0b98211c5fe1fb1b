package io.ximax.search.optimizer;

import io.ximax.work.Stopped;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An optimizer's view of one leg of a search: where to begin, and how to score points.
 *
 * <p>After a resumption the leg runs again from its beginning, and the recorded scores are handed
 * back without being computed. Scoring throws an unchecked signal when the leg has to end.
 */
public final class Track {
  /** Bounds the size of a checkpoint and the time of a replay. A longer search takes more legs. */
  private static final int LONGEST_LEG = 200_000;

  /**
   * How long an optimizer's own algebra may take in one leg, which a replay repeats. It is applied
   * to estimates for a nominal machine, since no result may depend on a clock.
   */
  static final double ALGEBRA_MICROS = 3e6;

  private static final int SCALES = 4;
  private static final double SCALE_STEP = 0.25;

  /** How a leg ended. */
  enum Ending {
    SETTLED,
    FULL,
    DIVERGED,
    HALTED
  }

  /** What the search allows this leg. */
  record Terms(
      long seed, long allowance, int patience, BooleanSupplier mustHalt, Stopwatch stopwatch) {}

  private static final class Signal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final Ending ending;

    Signal(Ending ending) {
      super(null, null, false, false);
      this.ending = ending;
    }
  }

  private final List<Variable> variables;
  private final double tolerance;
  private final double highestScore;
  private final Evaluator evaluator;
  private final ToDoubleFunction<double[]> fitness;
  private final Ledger ledger;
  private final Terms terms;
  private final int replayable;
  private int longest = LONGEST_LEG;
  private boolean working;
  private boolean atTheTop;
  private int position;
  private int lastGain;
  private double benchmark = Double.NEGATIVE_INFINITY;

  Track(Objective objective, Evaluator evaluator, Ledger ledger, Terms terms) {
    variables = objective.variables();
    tolerance = objective.tolerance();
    highestScore = objective.highestScore();
    this.evaluator = evaluator;
    this.ledger = ledger;
    this.terms = terms;
    fitness = evaluator.borrow();
    replayable = ledger.recorded();
  }

  Ending run(Consumer<Track> leg) {
    Ending ending = Ending.SETTLED;
    terms.stopwatch().count(1, 0);
    workOnceReplayed();
    try {
      leg.accept(this);
    } catch (RuntimeException e) {
      // Jenetics wraps whatever its evaluator throws.
      ending =
          Stream.of(e, e.getCause())
              .map(Track::endingOf)
              .flatMap(Optional::stream)
              .findFirst()
              .orElseThrow(() -> e);
    } finally {
      terms.stopwatch().count(working ? 0 : -1, working ? -1 : 0);
    }
    evaluator.giveBack(fitness);
    return position < replayable && ending != Ending.HALTED ? Ending.DIVERGED : ending;
  }

  /** An evaluation that was stopped is not recorded, so a resumed search makes it again. */
  private static Optional<Ending> endingOf(@Nullable Throwable thrown) {
    if (thrown instanceof Signal signal) {
      return Optional.of(signal.ending);
    }
    return thrown instanceof Stopped ? Optional.of(Ending.HALTED) : Optional.empty();
  }

  private void workOnceReplayed() {
    if (!working && position == replayable) {
      working = true;
      terms.stopwatch().count(-1, 1);
    }
  }

  /**
   * Ends the leg before its replay could take long. A longer one, which an earlier version may have
   * stored, is not replayed at all.
   *
   * @param free the evaluations at the start of a leg that take no algebra
   * @param micros what the algebra of each later one takes, on the nominal machine
   */
  void limitAlgebra(int free, double micros) {
    longest = (int) Math.min(LONGEST_LEG, free + ALGEBRA_MICROS / micros);
    if (replayable > longest) {
      throw new Signal(Ending.DIVERGED);
    }
  }

  /**
   * The size of a restart's first steps, relative to the usual. Legs that end before their patience
   * does have no time to find their own scale, so they take turns at several.
   */
  double restartScale() {
    return longest < terms.patience()
        ? StrictMath.pow(SCALE_STEP, (ledger.legs() - 1) % SCALES)
        : 1;
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The objective's tolerance. */
  public double tolerance() {
    return tolerance;
  }

  /** Whether the origin is the result of earlier legs, and so worth a closer look. */
  public boolean isRestart() {
    return ledger.legs() > 0;
  }

  /** A seed that is particular to the search's seed, this track and this leg. */
  public long seed() {
    return terms.seed();
  }

  public double[] origin() {
    return ledger.origin().point().clone();
  }

  /**
   * The score of a point, after it is mirrored into the bounds. It is always finite: a fitness that
   * is not ranks below every other, and those below −1e30 keep only their order.
   */
  public double score(double[] point) {
    double[] folded = fold(point);
    if (position < replayable) {
      return replay(folded);
    }
    room();
    double score = Evaluator.score(fitness, folded);
    ledger.append(folded, score);
    return note(score);
  }

  /** The scores of many points, computed in parallel. */
  public double[] scoreAll(List<double[]> points) {
    double[] scores = new double[points.size()];
    int done = 0;
    while (done < scores.length && position < replayable) {
      scores[done] = replay(fold(points.get(done)));
      done++;
    }
    while (done < scores.length) {
      List<double[]> batch =
          points.subList(done, done + Math.min(scores.length - done, room())).stream()
              .map(this::fold)
              .toList();
      double[] computed = evaluator.scoreAll(batch);
      for (int k = 0; k < computed.length; k++) {
        ledger.append(batch.get(k), computed[k]);
        scores[done++] = note(computed[k]);
      }
    }
    return scores;
  }

  /**
   * Some finite numbers that depend on a key alone. They are recorded like scores, so a replay does
   * not work them out again.
   */
  double[] advice(double[] key, int length, Supplier<double[]> source) {
    double[] numbers;
    if (position < replayable) {
      numbers = ledger.replayAdvice(position, key, length);
      if (numbers == null) {
        throw new Signal(Ending.DIVERGED);
      }
    } else {
      room();
      numbers =
          Arrays.stream(source.get()).map(number -> Double.isFinite(number) ? number : 0).toArray();
      ledger.appendAdvice(key, numbers);
    }
    position += length;
    lastGain += length;
    workOnceReplayed();
    return numbers;
  }

  /** How many points may be scored now, which is at least 1. It depends on no batch's size. */
  private int room() {
    long allowed = terms.allowance() - ledger.evaluations();
    int patience = terms.patience() - (position - lastGain);
    boolean settled = patience <= 0 || (atTheTop && position >= replayable);
    if (settled || position >= longest) {
      throw new Signal(settled ? Ending.SETTLED : Ending.FULL);
    }
    if (allowed <= 0 || terms.mustHalt().getAsBoolean()) {
      throw new Signal(Ending.HALTED);
    }
    return (int) Math.min(allowed, Math.min(patience, longest - position));
  }

  private double replay(double[] point) {
    double score = ledger.replay(position, point);
    if (Double.isNaN(score) || terms.mustHalt().getAsBoolean()) {
      throw new Signal(Double.isNaN(score) ? Ending.DIVERGED : Ending.HALTED);
    }
    return note(score);
  }

  private double note(double recorded) {
    double score = Evaluator.tamed(recorded);
    position++;
    workOnceReplayed();
    atTheTop |= recorded >= highestScore;
    if (score > benchmark + tolerance) {
      benchmark = score;
      lastGain = position;
    }
    return score;
  }

  private double[] fold(double[] point) {
    double[] folded = new double[point.length];
    for (int k = 0; k < folded.length; k++) {
      folded[k] = variables.get(k).fold(point[k]);
    }
    return folded;
  }
}
