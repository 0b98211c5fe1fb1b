package io.ximax.search.design.tether;

import io.ximax.model.InputException;
import io.ximax.model.system.Gain;
import io.ximax.model.tether.Release;
import io.ximax.model.tether.Response;
import io.ximax.search.design.LogScaleProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.work.Once;
import java.util.List;
import java.util.function.Supplier;

/** The least settling time over α, which is searched through its logarithm. */
public final class TetherProblem extends LogScaleProblem<TetherDesign> {
  private final Release release;

  private final double band;
  private final double breakingElongation;
  private final Supplier<TetherDesign> baseline = new Once<>(() -> evaluate(Gain.values(gains())));

  /**
   * Poses the problem for one of {@link Routes#names()}.
   *
   * @param band how close to the wanted radius counts as settled
   * @param breakingElongation the greatest C/u − 1 that the cable bears
   */
  public TetherProblem(
      Release release, Gain alpha, double band, double breakingElongation, String route) {
    super(List.of(alpha), route, Optimizers.SURVEY);
    if (!(band > 0 && breakingElongation > 0)) {
      throw new InputException("the limits band and elongation must be above 0");
    }
    this.release = release;

    this.band = band;
    this.breakingElongation = breakingElongation;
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
  protected TetherDesign evaluate(double[] values) {
    double gain = values[0];
    Response response = release.respond(gain, band);
    return new TetherDesign(
        gain,
        response,
        Double.isFinite(response.settlingTime())
            && response.peakElongation() <= breakingElongation);
  }

  @Override
  protected double score(TetherDesign design) {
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
    return baseline.get();
  }
}
