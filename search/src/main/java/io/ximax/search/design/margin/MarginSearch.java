package io.ximax.search.design.margin;

import io.ximax.model.Once;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Criteria;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Scores;
import io.ximax.work.Work;
import java.util.function.Supplier;

/** What the searches for a margin share: the baseline, the scale of scores, and their top. */
abstract class MarginSearch implements DesignProblem<MarginDesign> {
  final MarginProblem problem;
  private final Supplier<MarginDesign> baseline;

  MarginSearch(MarginProblem problem) {
    this.problem = problem;
    // The full criterion's steps end by themselves when the work is to stop.
    baseline =
        new Once<>(
            () ->
                problem.criterion().equals(Criteria.FULL)
                    ? paced(() -> MarginDesign.baseline(problem))
                    : Work.regardless(() -> MarginDesign.baseline(problem)));
  }

  /**
   * Computes something that the clock may stop, unless the model is too small for that to matter.
   */
  final <T> T paced(Supplier<T> task) {
    return SizeGates.isQuick(problem.model()) ? Work.regardless(task) : task.get();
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
