package io.ximax.search.design.margin;

import io.ximax.search.design.Routes;
import io.ximax.search.design.margin.functions.LmiForm;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainGuide;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.optimizer.Descent;
import io.ximax.search.optimizer.Guide;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import io.ximax.work.Stopped;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** A search over the gains alone, which follows whatever derivatives its {@link Designer} has. */
final class GainSearch extends MarginSearch {
  private static final int KEPT = 8;

  private final Designer designer;
  private final Guide guide;
  private final Optimizer optimizer;

  /**
   * The latest ratings, since derivatives are asked for where a score just was. Any thread may use
   * it.
   */
  private final Map<List<Double>, Designer.Rating> latest =
      Collections.synchronizedMap(
          new LinkedHashMap<>(2 * KEPT, 1, /* accessOrder= */ true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<List<Double>, Designer.Rating> eldest) {
              return size() > KEPT;
            }
          });

  /** Without a free gain there is one design, which is found once and serves as its own score. */
  private final Supplier<MarginDesign> only;

  GainSearch(MarginProblem problem, String route, Function<GainSearch, Designer> source) {
    super(problem, 0.2);
    designer = source.apply(this);
    only = new Once<>(() -> designer.design(new double[0]));
    guide =
        new GainGuide(
            gains,
            designer.guidance() == Guidance.STEP,
            point -> paced(() -> rating(point)).model());
    optimizer =
        Routes.direct(
            route,
            designer.guidance() == Guidance.NONE ? Optimizers.SURVEY : new Descent(guide),
            gains.variables().size());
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
    return 200 + 200L * variables().size();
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
    List<Double> key = key(point);
    Designer.Rating found =
        Objects.requireNonNullElseGet(latest.get(key), () -> designer.rate(point));
    latest.put(key, found);
    return found;
  }

  static List<Double> key(double[] point) {
    return Arrays.stream(point).boxed().toList();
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
