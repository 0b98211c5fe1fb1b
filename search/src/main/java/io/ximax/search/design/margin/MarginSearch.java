package io.ximax.search.design.margin;

import io.ximax.model.Once;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Scores;
import java.util.function.Supplier;

/** What the searches for a margin share: the baseline, the scale of scores, and their top. */
abstract class MarginSearch implements DesignProblem<MarginDesign> {
  final MarginProblem problem;
  private final Supplier<MarginDesign> baseline;

  MarginSearch(MarginProblem problem) {
    this.problem = problem;
    baseline = new Once<>(() -> MarginDesign.baseline(problem));
  }

  @Override
  public final MarginDesign baseline() {
    return baseline.get();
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
