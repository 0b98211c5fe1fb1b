package io.ximax.search.design.margin;

import io.ximax.search.design.Routes;
import io.ximax.search.design.margin.functions.LmiForm;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainGuide;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Recent;
import io.ximax.search.optimizer.Guide;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import io.ximax.work.Stopped;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** A search over the gains alone, which follows whatever derivatives its {@link Designer} has. */
final class GainSearch extends MarginSearch {
  /** A bold first move of a gain, as a share of its range. */
  static final double STEP_SHARE = 0.2;

  private static final int KEPT = 8;

  private final Designer designer;
  private final Guide guide;
  private final Optimizer optimizer;

  /*The latest ratings, since derivatives are asked for where a score just was. */
  private final Recent<Designer.Rating> latest = new Recent<>(KEPT);

  /** Without a free gain there is one design, which is found once and serves as its own score. */
  private final Supplier<MarginDesign> only;

  GainSearch(MarginProblem problem, String route, Function<GainSearch, Designer> source) {
    super(problem, STEP_SHARE);
    designer = source.apply(this);
    only = new Once<>(() -> designer.design(new double[0]));
    guide =
        new GainGuide(
            gains,
            designer.guidance() == Guidance.STEP,
            point -> paced(() -> rating(point)).model());
    optimizer = Routes.direct(route, designer.optimizer(guide), gains.variables().size());
  }

  /** The search in which LMIs give the best G_i for each set of gains. */
  static GainSearch convex(MarginProblem problem, LmiForm form) {
    return new GainSearch(problem, Routes.AUTO, search -> new BestFunctions(search, form));
  }

  @Override
  public List<Variable> variables() {
    return gains.variables();
  }

  @Override
  public long defaultEvaluations() {
    return evaluationsFor(variables().size());
  }

  static long evaluationsFor(int freeGains) {
    return 200 + 200L * freeGains;
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  Guide guide() {
    return guide;
  }

  @Override
  public double tolerance() {
    return designer.tolerance();
  }

  @Override
  public double[] progress() {
    return designer.progress();
  }

  @Override
  public void resume(double[] progress) {
    designer.resume(progress);
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return this::score;
  }

  double score(double[] point) {
    return paced(() -> point.length == 0 ? designer.scoreOf(only.get()) : rating(point).score());
  }

  private Designer.Rating rating(double[] point) {
    return latest.get(point, () -> designer.rate(point));
  }

  @Override
  MarginDesign designAt(double[] point) {
    return designer.design(point);
  }

  @Override
  MarginDesign designNear(double[] point) {
    try {
      return paced(() -> finished(point));
    } catch (Stopped stopped) {
      return designer.unfinished(point);
    }
  }

  private MarginDesign finished(double[] point) {
    if (point.length == 0) {
      return designer.concluded(only.get(), point);
    }
    double[] best =
        designer
            .candidate(point)
            .filter(other -> score(other) > score(point) + tolerance())
            .orElse(point);
    FinalGains choice = new FinalGains(gains, best);
    return designer.concluded(
        choice
            .own(this::score, designer.indifference())
            .map(designer::design)
            .orElseGet(() -> designer.shortened(best, choice)),
        best);
  }
}
