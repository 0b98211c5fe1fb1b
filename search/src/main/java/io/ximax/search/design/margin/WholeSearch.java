package io.ximax.search.design.margin;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.Once;
import io.ximax.model.document.Numbers;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.Stretch;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Descent;
import io.ximax.search.optimizer.Objective;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * A search over the gains for the full criterion, which has no G_i. Where no gains are found that
 * make ξ = 0 stable, and so no margin exists, it raises the nominal system's decay rate instead.
 */
final class WholeSearch extends GainSearch {
  /** A boundary this near the end of the proved steps is the score, free of their pattern. */
  private static final double NEAR = 1.001;

  private static final double TOLERANCE = 1e-5;

  /** The cells of an uncertain system promise no more than this of its margin. */
  private static final double CELL_ACCURACY = 1e-3;

  /** What the steps of a design get once the time has run out. */
  private static final double LAST_STEPS_SECONDS = 0.2;

  private final Optimizer optimizer;
  private final Supplier<Optional<double[]>> stabilizing = new Once<>(this::stabilize);

  WholeSearch(MarginProblem problem, String route) {
    super(problem);
    optimizer = Routes.direct(route, Optimizers.SURVEY, gains.variables().size());
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public double tolerance() {
    return TOLERANCE;
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return point ->
        point.length == 0
            ? Scores.maximizing(baseline().claimedMargin().value())
            : paced(() -> score(gains.gains(point)));
  }

  private double score(double[] values) {
    CoupledSystem system;
    try {
      system = problem.model().system(values).withDecay(problem.decay());
    } catch (InputException undefined) {
      return Scores.HOPELESS;
    }
    if (stabilizing.get().isEmpty()) {
      return decayScore(values);
    }
    double margin =
        system.uncertainty().isEmpty() ? boundary(system) : RobustSystem.of(system).estimate();
    return margin == 0 ? gains.shortfall(values) : Scores.maximizing(margin);
  }

  private static double boundary(CoupledSystem system) {
    Stretch stretch = WholeSystem.of(system).fromZero();
    double boundary =
        stretch.reached() == 0 ? 0 : stretch.estimatedBoundary().orElse(stretch.reached());
    return boundary <= NEAR * stretch.reached() ? boundary : stretch.reached();
  }

  /**
   * Gains that make every subsystem stable, from a search of its own that is the same each time.
   */
  private Optional<double[]> stabilize() {
    Objective stability =
        new Objective() {
          @Override
          public List<Variable> variables() {
            return gains.variables();
          }

          @Override
          public ToDoubleFunction<double[]> newFitness() {
            return point ->
                GainSpace.analysis(problem, gains.gains(point)) == null
                    ? gains.shortfall(gains.gains(point))
                    : 0;
          }

          @Override
          public double highestScore() {
            return 0;
          }
        };
    // A pool of its own, since a thread that waits in the caller's could be given this work again.
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      Outcome outcome =
          new Search(
                  stability,
                  new Descent(
                      new GainGuide(problem, gains, /* steps= */ false, point -> GainModel.FLAT)),
                  0,
                  Search.DEFAULT_STARTS,
                  Budget.ofEvaluations(10 * defaultEvaluations()))
              .run(pool);
      Work.check();
      return outcome.score() == 0 ? Optional.of(gains.gains(outcome.point())) : Optional.empty();
    } finally {
      pool.shutdown();
    }
  }

  @Override
  MarginDesign designAt(double[] point) {
    double[] values = gains.gains(point);
    return Arrays.equals(values, Gain.values(problem.model().gains()))
        ? baseline()
        : MarginDesign.ofWhole(problem, values);
  }

  @Override
  MarginDesign designNear(double[] point) {
    if (point.length == 0) {
      return baseline();
    }
    try {
      return paced(() -> bestOf(point));
    } catch (Stopped stopped) {
      return Work.allowing(
          LAST_STEPS_SECONDS, () -> MarginDesign.ofWhole(problem, gains.gains(point)));
    }
  }

  private MarginDesign bestOf(double[] point) {
    ToDoubleFunction<double[]> score = other -> score(gains.gains(other));
    double[] best =
        stabilizing
            .get()
            .map(values -> gains.with(point, values))
            .filter(other -> score.applyAsDouble(other) > score.applyAsDouble(point) + TOLERANCE)
            .orElse(point);
    MarginDesign design =
        designAt(
            new FinalGains(problem, gains, best)
                .by(score, problem.model().uncertainty().isEmpty() ? TOLERANCE : CELL_ACCURACY));
    // The score of an uncertain system only estimates what its cells then prove.
    if (!problem.model().uncertainty().isEmpty()
        && design.claimedMargin().value() < baseline().claimedMargin().value()) {
      return baseline()
          .with(
              Note.Code.DESIGN_UNPROVED.note(
                  "the search reached an estimated margin of %s with %s, but only %s of that could"
                      + " be proved, so the model's own gains are kept",
                  Numbers.format(merit(score.applyAsDouble(best))),
                  Gain.listed(design.gains()),
                  Numbers.format(design.claimedMargin().value())));
    }
    return stabilizing.get().isPresent()
        ? design
        : design.with(
            Note.Code.TUNED_FOR_DECAY.note(
                "no gains were found that make every subsystem stable on its own, so they are tuned"
                    + " for the nominal system's decay rate"));
  }
}
