package io.ximax.search.design.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.document.Numbers;
import io.ximax.model.robust.ProofJournal;
import io.ximax.model.structure.Stabilization;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.work.Once;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Optional;
import java.util.function.Supplier;

/** What the searches for a margin share: the baseline, the scale of scores, and their top. */
abstract class MarginSearch implements DesignProblem<MarginDesign> {
  /** A loop with less than this share of the decay rate that is in reach is all but unstable. */
  private static final double BARELY = 0.01;

  final MarginProblem problem;
  final GainSpace gains;
  final ProofJournal journal = new ProofJournal();
  private final Supplier<MarginDesign> baseline;

  /** Takes a bold first move of a gain, as a share of its range. */
  MarginSearch(MarginProblem problem, double stepShare) {
    this.problem = problem;
    gains = problem.gains(stepShare);
    // A proof without G_i ends by itself when the work is to stop.
    baseline =
        new Once<>(
            () ->
                problem.method().hasFunctions()
                    ? Work.regardless(() -> MarginDesign.baseline(problem, journal))
                    : paced(() -> MarginDesign.baseline(problem, journal)));
  }

  /**
   * Computes something that the clock may stop, unless the model is too small for that to matter.
   */
  final <T> T paced(Supplier<T> task) {
    return SizeGates.isQuick(problem.model()) ? Work.regardless(task) : task.get();
  }

  @Override
  public final MarginDesign baseline() {
    return baseline.get();
  }

  /** The best design at the {@link FinalGains} of a point, or the baseline if that is better. */
  abstract MarginDesign designNear(double[] point);

  /** The best design at just the gains of a point. */
  abstract MarginDesign designAt(double[] point);

  /**
   * A margin that ends before the nominal coupling does not keep the loop stable. Where the model's
   * own gains do not either, gains that do come before any margin.
   */
  @Override
  public final MarginDesign design(double[] point) {
    MarginDesign found = designNear(point);
    if (gains.variables().isEmpty()
        || found.modes().value().isEmpty()
        || !problem.model().loops().requirements().isEmpty()
        || baseline().isStable()
        || (found.isStable() && found.claimedMargin().reaches(problem.model().coupling()))) {
      return found;
    }
    return Work.regardless(() -> stabilizing(point))
        .filter(values -> !found.isStable() || found.decayRate() < BARELY * gains.decayRate(values))
        .map(values -> inPlaceOf(found, stableDesign(gains.with(point, values))))
        .filter(MarginDesign::isStable)
        .orElse(found);
  }

  /** Gains with the required decay rate if they are found, and otherwise any that are stable. */
  private Optional<double[]> stabilizing(double[] point) {
    Optional<double[]> stable =
        gains.stabilizing().or(() -> Stabilization.ofWhole(problem.model(), gains.gains(point), 0));
    return stable
        .filter(values -> problem.decay() > 0)
        .flatMap(values -> Stabilization.ofWhole(problem.model(), values, problem.decay()))
        .or(() -> stable);
  }

  private MarginDesign stableDesign(double[] point) {
    double[] brief =
        Work.regardless(
            () ->
                new FinalGains(gains, point)
                    .shortened(other -> gains.decayScore(gains.gains(other))));
    try {
      return paced(() -> designAt(brief));
    } catch (Stopped stopped) {
      return Work.regardless(() -> MarginDesign.plain(problem, gains.gains(brief), journal))
          .with(
              Note.Code.OUT_OF_TIME.note(
                  "the time ran out before the best G_i for these gains were found"));
    }
  }

  private static MarginDesign inPlaceOf(MarginDesign unstable, MarginDesign stable) {
    return stable.with(
        Note.Code.TUNED_FOR_DECAY.note(
            "the search for a %s margin ended at gains that leave the nominal system %s%s, so the"
                + " gains that are given were tuned for its decay rate instead",
            stable.criterion().name(),
            unstable.isStable() ? "all but unstable" : "unstable",
            unstable.claimedMargin().value() > 0
                ? ", with a margin of " + Numbers.format(unstable.claimedMargin().value())
                : ""));
  }

  @Override
  public final double merit(double score) {
    return Scores.merit(score, 1);
  }

  /** All designs that reach the coupling's limit tie, so the first is kept. */
  @Override
  public final double highestScore() {
    return Scores.maximizing(problem.model().coupling().limit());
  }
}
