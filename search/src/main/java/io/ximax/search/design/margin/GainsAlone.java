package io.ximax.search.design.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Method;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Gain;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Sensitivity;
import io.ximax.search.design.margin.tuning.Specification;
import io.ximax.search.design.margin.tuning.Tuning;
import io.ximax.search.optimizer.Exchange;
import io.ximax.search.optimizer.Guide;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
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
  private final Tuning forMargin;

  /** That, unless no gains are found with which there is a margin. */
  private final Supplier<Tuning> tuning;

  GainsAlone(GainSearch search) {
    this.search = search;
    problem = search.problem;
    gains = search.gains;
    method = problem.method();
    forMargin = tuning(Specification.Goal.MARGIN);
    tuning =
        new Once<>(
            () ->
                forMargin.footing().isPresent()
                    ? forMargin
                    : tuning(Specification.Goal.DECAY_INSTEAD));
  }

  private Tuning tuning(Specification.Goal goal) {
    return new Tuning(Specification.of(problem.model(), goal, problem.decay()), gains);
  }

  @Override
  public Optimizer optimizer(Guide guide) {
    return new Exchange(forMargin, () -> search.paced(tuning));
  }

  @Override
  public Guidance guidance() {
    return Guidance.NONE;
  }

  @Override
  public double tolerance() {
    return forMargin.isExact() ? TOLERANCE : Tuning.TOLERANCE;
  }

  @Override
  public double indifference() {
    return Math.max(TOLERANCE, method.shortfall());
  }

  @Override
  public Rating rate(double[] point) {
    return new Rating(tuning.get().score(point), Sensitivity.FLAT);
  }

  @Override
  public double scoreOf(MarginDesign design) {
    return Scores.maximizing(design.claimedMargin().value());
  }

  @Override
  public Optional<double[]> candidate(double[] point) {
    return forMargin.footing();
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
    return design(choice.shortened(search::score, tolerance()));
  }

  @Override
  public MarginDesign concluded(MarginDesign design, double[] point) {
    if (method.shortfall() > 0
        && problem.model().loops().requirements().isEmpty()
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
    return point.length == 0 || forMargin.footing().isPresent()
        ? design
        : design.with(
            Note.Code.TUNED_FOR_DECAY.note(
                "the search found no gains with a margin to start from, so it tuned them for the"
                    + " decay rate instead"));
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
