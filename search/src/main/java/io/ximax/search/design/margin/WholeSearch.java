package io.ximax.search.design.margin;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.Once;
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
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * A search over the gains for the full criterion, which has no G_i. Where no gains are found that
 * make ξ = 0 stable, and so no margin exists, it raises the nominal system's decay rate instead.
 */
final class WholeSearch extends GainSearch {
  /** A boundary this near the end of the proved steps is the score, free of their pattern. */
  private static final double NEAR = 1.001;

  private static final double TOLERANCE = 1e-5;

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
      DMatrixRMaj p = system.stateMatrix(system.coupling().nominal());
      return p == null
          ? Scores.HOPELESS
          : Scores.withoutMerit(system.time().rateOf(system.time().modes(p).get(0)));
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

  /** Among gains that tie, the model's own are kept. */
  @Override
  public MarginDesign design(double[] point) {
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
    double[] own = Gain.values(problem.model().gains());
    double[] best = own;
    double highest = score(own);
    for (double[] other :
        Stream.concat(Stream.of(gains.gains(point)), stabilizing.get().stream()).toList()) {
      double score = score(other);
      if (score > highest + TOLERANCE) {
        best = other;
        highest = score;
      }
    }
    MarginDesign design =
        Arrays.equals(best, own) ? baseline() : MarginDesign.ofWhole(problem, best);
    // The score of an uncertain system only estimates what its cells then prove.
    if (!problem.model().uncertainty().isEmpty()
        && design.claimedMargin().value() < baseline().claimedMargin().value()) {
      return baseline();
    }
    return stabilizing.get().isPresent()
        ? design
        : design.with(
            Note.Code.TUNED_FOR_DECAY.note(
                "no gains were found that make every subsystem stable on its own, so they are tuned"
                    + " for the nominal system's decay rate"));
  }
}
