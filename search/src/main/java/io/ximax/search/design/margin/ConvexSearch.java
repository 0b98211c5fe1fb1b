package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criterion;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Variable;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A search over the gains alone. The score of each set of gains is the margin of its best G_i. */
final class ConvexSearch implements DesignProblem<MarginDesign> {
  private final MarginProblem problem;
  private final LmiForm form;
  private final GainSpace gains;
  private final Optimizer optimizer;

  ConvexSearch(MarginProblem problem, LmiForm form) {
    this.problem = problem;
    this.form = form;
    gains = new GainSpace(problem, 0.2);
    optimizer = Routes.direct(Routes.AUTO, Optimizers.SURVEY, gains.variables().size());
  }

  @Override
  public List<Variable> variables() {
    return gains.variables();
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public long defaultEvaluations() {
    return 200 + 200L * variables().size();
  }

  @Override
  public double tolerance() {
    return form.accuracy();
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return point -> {
      LmiForm.Optimum optimum = optimum(gains.gains(point), false);
      return optimum == null
          ? gains.shortfall(gains.gains(point))
          : Scores.maximizing(optimum.proof().value());
    };
  }

  private LmiForm.@Nullable Optimum optimum(double[] values, boolean thorough) {
    Analysis analysis = GainSpace.analysis(problem, values);
    if (analysis == null) {
      return null;
    }
    Criterion criterion = form.criterion();
    Proof start =
        Proof.better(
            Proof.attempt(criterion, analysis::baseline), Proof.modal(criterion, analysis));
    return start == null ? null : form.improve(analysis, start, thorough);
  }

  @Override
  public MarginDesign baseline() {
    return MarginDesign.baseline(problem);
  }

  @Override
  public MarginDesign design(double[] point) {
    double[] values = gains.gains(point);
    LmiForm.Optimum optimum = optimum(values, true);
    MarginDesign found =
        optimum == null
            ? new MarginDesign(problem, values, null, OptionalDouble.empty())
            : new MarginDesign(problem, values, optimum.proof(), optimum.upperBound());
    return found.orBetter(baseline());
  }

  @Override
  public double merit(double score) {
    return Scores.merit(score, 1);
  }
}
