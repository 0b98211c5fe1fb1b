package io.ximax.search.design.margin;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.tuning.DecayMeasure;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.tuning.Specification;
import io.ximax.search.design.margin.tuning.Tuning;
import io.ximax.search.optimizer.Exchange;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * The search for the gains with the greatest decay rate that holds for all that is declared, and
 * that meet the requirements.
 */
@Internal
public final class DecaySearch implements DesignProblem<DecayDesign> {
  /** The share of a rate that is not worth searching for. */
  private static final double TOLERANCE = 5e-4;

  /**
   * What rounding may cost of it. Where k modes meet, each digit of the rate takes k of the gains.
   */
  private static final double ROUNDING = 4e-3;

  private final MarginProblem problem;
  private final GainSpace gains;
  private final DecayMeasure measure;
  private final Tuning tuning;
  private final Optimizer optimizer;
  private final boolean forced;
  private final Supplier<DecayDesign> baseline;

  /**
   * Takes one of {@link Routes#names()}, and whether the limits on costly work are raised.
   *
   * @throws InputException if the full criterion cannot take the model
   */
  public DecaySearch(Model model, boolean fixGains, String route, boolean forced) {
    this.forced = forced;
    problem = new MarginProblem(model, Criteria.FULL, 0, fixGains);
    problem
        .method()
        .obstacle(new SizeGates(forced))
        .ifPresent(
            obstacle -> {
              throw new InputException(obstacle.text());
            });
    gains = problem.gains(GainSearch.STEP_SHARE);
    Specification wanted = Specification.of(model, Specification.Goal.DECAY, 0);
    measure = (DecayMeasure) wanted.measures().get(0);
    tuning = new Tuning(wanted, gains);
    optimizer =
        Routes.direct(
            route.equalsIgnoreCase(Routes.CONVEX) ? Routes.AUTO : route,
            new Exchange(tuning, () -> tuning),
            variables().size());
    baseline =
        new Once<>(() -> new DecayDesign(model, Gain.values(model.gains()), measure, forced));
  }

  @Override
  public List<Variable> variables() {
    return gains.variables();
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return tuning::score;
  }

  @Override
  public double tolerance() {
    return TOLERANCE;
  }

  @Override
  public double highestScore() {
    return Scores.maximizing(measure.top());
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public long defaultEvaluations() {
    return GainSearch.evaluationsFor(variables().size());
  }

  @Override
  public double merit(double score) {
    return Scores.merit(score, 1);
  }

  @Override
  public DecayDesign baseline() {
    return baseline.get();
  }

  @Override
  public DecayDesign design(double[] point) {
    double[] values = gains.gains(brief(point));
    if (Arrays.equals(values, Gain.values(problem.model().gains()))) {
      return baseline();
    }
    DecayDesign tuned = new DecayDesign(problem.model(), values, measure, forced);
    return problem.model().loops().requirements().isEmpty() && tuned.rate() < baseline().rate()
        ? baseline()
        : tuned;
  }

  private double[] brief(double[] point) {
    FinalGains choice = new FinalGains(gains, point);
    Supplier<double[]> brief =
        () ->
            choice
                .own(tuning::score, TOLERANCE)
                .orElseGet(() -> choice.shortened(tuning::score, ROUNDING));
    try {
      return SizeGates.isQuick(problem.model()) ? Work.regardless(brief) : brief.get();
    } catch (Stopped stopped) {
      return point;
    }
  }

  /** Names the free gains of a design that do nothing, and those that their bounds hold back. */
  public List<Note> notesOn(DecayDesign design) {
    return Work.regardless(
        () ->
            DesignNotes.onGains(
                problem,
                Gain.ordered(problem.model().gains(), design.gains()),
                values -> {
                  try {
                    return measure.ceiling(values);
                  } catch (InputException undefined) {
                    return 0;
                  }
                }));
  }
}
