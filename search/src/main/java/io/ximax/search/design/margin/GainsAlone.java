package io.ximax.search.design.margin;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.assessment.Claim;
import io.ximax.model.assessment.Method;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainGuide;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Sensitivity;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Descent;
import io.ximax.search.optimizer.Objective;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Rates some gains by the estimate of a method that has no G_i. Where no gains are found that make
 * ξ = 0 stable, and so no margin exists, it rates them by the nominal system's decay rate instead.
 */
final class GainsAlone implements Designer {
  private static final double TOLERANCE = 1e-5;

  /** What the proof of a design gets once the time has run out. */
  private static final double LAST_SECONDS = 0.2;

  private final GainSearch search;
  private final MarginProblem problem;
  private final GainSpace gains;
  private final Method method;
  private final Supplier<Optional<double[]>> stabilizing = new Once<>(this::stabilize);

  GainsAlone(GainSearch search) {
    this.search = search;
    problem = search.problem;
    gains = search.gains;
    method = problem.method();
  }

  @Override
  public Guidance guidance() {
    return Guidance.NONE;
  }

  @Override
  public double tolerance() {
    return TOLERANCE;
  }

  @Override
  public double indifference() {
    return Math.max(TOLERANCE, method.shortfall());
  }

  @Override
  public Rating rate(double[] point) {
    return new Rating(score(gains.gains(point)), Sensitivity.FLAT);
  }

  private double score(double[] values) {
    CoupledSystem system;
    try {
      system = gains.system(values);
    } catch (InputException undefined) {
      return Scores.HOPELESS;
    }
    if (stabilizing.get().isEmpty()) {
      return gains.decayScore(values);
    }
    double margin =
        method.estimate(Claim.withoutFunctions(problem.criterion(), Margin.NONE), system);
    return margin == 0 ? gains.shortfall(values) : Scores.maximizing(margin);
  }

  @Override
  public double scoreOf(MarginDesign design) {
    return Scores.maximizing(design.claimedMargin().value());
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
                gains.analysis(gains.gains(point)) == null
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
                  new Descent(new GainGuide(gains, /* steps= */ false, point -> Sensitivity.FLAT)),
                  0,
                  Search.DEFAULT_STARTS,
                  Budget.ofEvaluations(10 * search.defaultEvaluations()))
              .run(pool);
      Work.check();
      return outcome.score() == 0 ? Optional.of(gains.gains(outcome.point())) : Optional.empty();
    } finally {
      pool.shutdown();
    }
  }

  @Override
  public Optional<double[]> candidate(double[] point) {
    return stabilizing.get().map(values -> gains.with(point, values));
  }

  @Override
  public MarginDesign design(double[] point) {
    double[] values = gains.gains(point);
    return Arrays.equals(values, Gain.values(problem.model().gains()))
        ? search.baseline()
        : MarginDesign.plain(problem, values, search.journal);
  }

  @Override
  public MarginDesign shortened(double[] point, FinalGains choice) {
    return design(choice.shortened(search::score));
  }

  @Override
  public MarginDesign concluded(MarginDesign design, double[] point) {
    if (method.shortfall() > 0
        && design.claimedMargin().value() < search.baseline().claimedMargin().value()) {
      return search
          .baseline()
          .with(
              Note.Code.DESIGN_UNPROVED.note(
                  "the search reached an estimated margin of %s with %s, but only %s of that could"
                      + " be proved, so the model's own gains are kept",
                  Numbers.format(search.merit(search.score(point))),
                  Gain.listed(design.gains()),
                  Numbers.format(design.claimedMargin().value())));
    }
    return point.length == 0 || stabilizing.get().isPresent()
        ? design
        : design.with(
            Note.Code.TUNED_FOR_DECAY.note(
                "no gains were found that make every subsystem stable on its own, so they are tuned"
                    + " for the nominal system's decay rate"));
  }

  @Override
  public MarginDesign unfinished(double[] point) {
    return Work.allowing(
        LAST_SECONDS, () -> MarginDesign.plain(problem, gains.gains(point), search.journal));
  }

  /** The cells that are closed so far, after a score that claims nothing. */
  @Override
  public double[] progress() {
    double[] cells = search.journal.numbers();
    return cells.length == 0
        ? cells
        : DoubleStream.concat(DoubleStream.of(Double.NEGATIVE_INFINITY), Arrays.stream(cells))
            .toArray();
  }

  @Override
  public void resume(double[] progress) {
    search.journal.restore(Arrays.stream(progress).skip(1).toArray());
  }
}
