package io.ximax.search.optimizer;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * An optimizer's view of one leg of a search: where to begin, and how to score points.
 *
 * <p>After a resumption the leg runs again from its beginning, and the recorded scores are handed
 * back without being computed. Scoring throws an unchecked signal when the leg has to end.
 */
public final class Track {
  /** Bounds the size of a checkpoint and the time of a replay. A longer search takes more legs. */
  private static final int LONGEST_LEG = 200_000;

  /** How a leg ended. */
  enum Ending {
    SETTLED,
    FULL,
    DIVERGED,
    HALTED
  }

  /** What the search allows this leg. */
  record Terms(long seed, long allowance, int patience, BooleanSupplier mustHalt) {}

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
  private final Evaluator evaluator;
  private final ToDoubleFunction<double[]> fitness;
  private final Ledger ledger;
  private final Terms terms;
  private final int replayable;
  private int position;
  private int lastGain;
  private double benchmark = Double.NEGATIVE_INFINITY;

  Track(Objective objective, Evaluator evaluator, Ledger ledger, Terms terms) {
    variables = objective.variables();
    tolerance = objective.tolerance();
    this.evaluator = evaluator;
    this.ledger = ledger;
    this.terms = terms;
    fitness = evaluator.borrow();
    replayable = ledger.recorded();
  }

  Ending run(Consumer<Track> leg) {
    Ending ending = Ending.SETTLED;
    try {
      leg.accept(this);
    } catch (Signal signal) {
      ending = signal.ending;
    } catch (RuntimeException e) {
      // Jenetics wraps whatever its evaluator throws.
      if (!(e.getCause() instanceof Signal signal)) {
        throw e;
      }
      ending = signal.ending;
    }
    evaluator.giveBack(fitness);
    return position < replayable && ending != Ending.HALTED ? Ending.DIVERGED : ending;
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

  /** The score of a point, after it is mirrored into the bounds. It is always finite. */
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

  /** How many points may be scored now, which is at least 1. It depends on no batch's size. */
  private int room() {
    long allowed = terms.allowance() - ledger.evaluations();
    int patience = terms.patience() - (position - lastGain);
    if (patience <= 0 || position >= LONGEST_LEG) {
      throw new Signal(patience <= 0 ? Ending.SETTLED : Ending.FULL);
    }
    if (allowed <= 0 || terms.mustHalt().getAsBoolean()) {
      throw new Signal(Ending.HALTED);
    }
    return (int) Math.min(allowed, Math.min(patience, LONGEST_LEG - position));
  }

  private double replay(double[] point) {
    double score = ledger.replay(position, point);
    if (Double.isNaN(score) || terms.mustHalt().getAsBoolean()) {
      throw new Signal(Double.isNaN(score) ? Ending.DIVERGED : Ending.HALTED);
    }
    return note(score);
  }

  private double note(double score) {
    position++;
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
