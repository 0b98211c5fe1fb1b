package io.ximax.search.design.tether;

import io.ximax.model.InputException;
import io.ximax.model.system.Gain;
import io.ximax.model.tether.Release;
import io.ximax.model.tether.Response;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.LogScale;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Variable;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The least settling time over α, which is searched through its logarithm. */
public final class TetherProblem implements DesignProblem<TetherDesign> {
  private final Release release;
  private final Gain alpha;
  private final double band;
  private final double breakingElongation;
  private final LogScale scale;
  private final Optimizer optimizer;

  /**
   * Poses the problem for one of {@link Routes#names()}.
   *
   * @param band how close to the wanted radius counts as settled
   * @param breakingElongation the greatest C/u − 1 that the cable bears
   */
  public TetherProblem(
      Release release, Gain alpha, double band, double breakingElongation, String route) {
    if (!(band > 0 && breakingElongation > 0)) {
      throw new InputException("the limits band and elongation must be above 0");
    }
    this.release = release;
    this.alpha = alpha;
    this.band = band;
    this.breakingElongation = breakingElongation;
    scale = new LogScale(List.of(alpha));
    optimizer = Routes.direct(route, Optimizers.SURVEY, 1);
  }

  @Override
  public List<Variable> variables() {
    return scale.variables();
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public long defaultEvaluations() {
    return 1000;
  }

  @Override
  public double tolerance() {
    return 1e-6;
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return point -> score(evaluate(scale.values(point)[0]));
  }

  private TetherDesign evaluate(double gain) {
    Response response = release.respond(gain, band);
    return new TetherDesign(
        gain,
        response,
        Double.isFinite(response.settlingTime())
            && response.peakElongation() <= breakingElongation);
  }

  private double score(TetherDesign design) {
    Response response = design.response();
    if (design.feasible()) {
      return Scores.minimizing(response.settlingTime());
    }
    return Scores.infeasible(
        Math.max(0, response.peakElongation() / breakingElongation - 1)
            + Math.max(0, response.lateDeviation() / band - 1));
  }

  @Override
  public TetherDesign baseline() {
    return evaluate(alpha.value());
  }

  @Override
  public TetherDesign design(double[] point) {
    TetherDesign found =
        scale.roundings(point).stream()
            .map(values -> evaluate(values[0]))
            .filter(TetherDesign::feasible)
            .max(Comparator.comparingDouble(this::score))
            .orElseGet(() -> evaluate(scale.values(point)[0]));
    TetherDesign baseline = baseline();
    return score(found) > score(baseline) ? found : baseline;
  }

  @Override
  public double merit(double score) {
    return Scores.merit(score, -1);
  }
}
