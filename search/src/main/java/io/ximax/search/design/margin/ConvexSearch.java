package io.ximax.search.design.margin;

import io.ximax.model.Note;
import io.ximax.model.Once;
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
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A search over the gains alone. The score of each set of gains is the margin of its best G_i. */
final class ConvexSearch implements DesignProblem<MarginDesign> {
  private final MarginProblem problem;
  private final LmiForm form;
  private final GainSpace gains;
  private final Optimizer optimizer;
  private final Supplier<MarginDesign> baseline;

  /** Without a free gain there is one design, which is found once and serves as its own score. */
  private final Supplier<MarginDesign> onlyDesign = new Once<>(() -> thorough(new double[0]));

  ConvexSearch(MarginProblem problem, LmiForm form) {
    baseline = new Once<>(() -> MarginDesign.baseline(problem));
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
      Proof proof = point.length == 0 ? onlyDesign.get().proof() : rough(point);
      return proof == null ? gains.shortfall(gains.gains(point)) : Scores.maximizing(proof.value());
    };
  }

  private @Nullable Proof rough(double[] point) {
    LmiForm.Optimum optimum = optimum(gains.gains(point), /* thorough= */ false);
    return optimum == null ? null : optimum.proof();
  }

  private MarginDesign thorough(double[] point) {
    double[] values = gains.gains(point);
    LmiForm.Optimum optimum = optimum(values, /* thorough= */ true);
    return optimum == null
        ? new MarginDesign(problem, values, null, OptionalDouble.empty())
        : new MarginDesign(problem, values, optimum.proof(), optimum.upperBound());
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
    return baseline.get();
  }

  @Override
  public MarginDesign design(double[] point) {
    MarginDesign best =
        (point.length == 0 ? onlyDesign.get() : thorough(point)).orBetter(baseline());
    Proof proof = best.proof();
    return proof == null || proof.margin().atLimit() || problem.fitsLmis()
        ? best
        : best.with(
            Note.Code.LMIS_SKIPPED.note(
                "the model is too large for the LMIs of this criterion, so auto gives the oversized"
                    + " part the better of G = I and the modal G"));
  }

  @Override
  public double merit(double score) {
    return Scores.merit(score, 1);
  }
}
