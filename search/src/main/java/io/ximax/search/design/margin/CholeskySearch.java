package io.ximax.search.design.margin;

import io.ximax.model.aggregate.ClassicKernel;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Partition;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.functions.CholeskyFactors;
import io.ximax.search.design.margin.functions.Proof;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Work;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The gains and the Cholesky factors of the G_i as one vector, with the analysis as its fitness.
 */
final class CholeskySearch extends MarginSearch {
  private final Optimizer optimizer;

  private final CholeskyFactors factors;
  private final List<Variable> variables;
  private final @Nullable Analysis atStart;
  private final boolean classic;

  CholeskySearch(MarginProblem problem, String route) {
    super(problem, 0.05);
    Partition partition = problem.model().partition();

    optimizer =
        Routes.direct(
            route, Optimizers.CMA_ES, gains.variables().size() + CholeskyFactors.count(partition));
    atStart = gains.analysis(Gain.values(problem.model().gains()));
    // The classic criterion measures in the model's own coordinates, and is best searched in them.
    classic = problem.criterion().equals(Criteria.CLASSIC);
    Proof modal = classic || atStart == null ? null : Proof.modal(problem.criterion(), atStart);
    factors =
        new CholeskyFactors(
            partition,
            gains.variables().size(),
            modal == null ? null : CholeskyFactors.framesOf(modal.functions()));
    variables = Stream.concat(gains.variables().stream(), factors.variables().stream()).toList();
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public long defaultEvaluations() {
    return classic ? 300_000 : 100_000;
  }

  @Override
  public double tolerance() {
    return 1e-6;
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    ClassicKernel kernel = classic ? ClassicKernel.of(problem.model(), problem.decay()) : null;
    if (kernel == null) {
      return this::plainScore;
    }
    double[] values = Gain.values(problem.model().gains());
    double[][] g = factors.newMatrices();
    return point -> {
      factors.expand(point, g);
      double margin = kernel.margin(gains.gains(point, values), g);
      return Double.isNaN(margin) ? plainScore(point) : Scores.maximizing(margin);
    };
  }

  private double plainScore(double[] point) {
    Proof proof = proof(point);
    return proof == null ? gains.shortfall(gains.gains(point)) : Scores.maximizing(proof.value());
  }

  private @Nullable Proof proof(double[] point) {
    Analysis analysis = gains.variables().isEmpty() ? atStart : gains.analysis(gains.gains(point));
    return analysis == null
        ? null
        : Proof.attempt(problem.criterion(), () -> analysis.functions(factors.g(point)));
  }

  @Override
  MarginDesign designNear(double[] point) {
    return Work.regardless(
        () ->
            designAt(new FinalGains(gains, point).by(this::plainScore, FinalGains.LOSS))
                .orBetter(baseline()));
  }

  @Override
  MarginDesign designAt(double[] point) {
    return MarginDesign.of(
        problem, gains.gains(point), proof(point), DesignNotes.noBound("a direct search"));
  }
}
