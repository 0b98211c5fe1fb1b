package io.ximax.search.design.margin;

import io.ximax.search.design.Routes;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.search.optimizer.Variable;
import java.util.List;

/** A search whose variables are the gains alone. */
abstract class GainSearch extends MarginSearch {
  final GainSpace gains;
  private final Optimizer optimizer;

  GainSearch(MarginProblem problem, String route) {
    super(problem);
    gains = new GainSpace(problem, 0.2);
    optimizer = Routes.direct(route, Optimizers.SURVEY, gains.variables().size());
  }

  @Override
  public final List<Variable> variables() {
    return gains.variables();
  }

  @Override
  public final Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public final long defaultEvaluations() {
    return 200 + 200L * variables().size();
  }
}
