package io.ximax.search.design.margin;

import io.ximax.search.optimizer.Variable;
import java.util.List;

/** A search whose variables are the gains alone. */
abstract class GainSearch extends MarginSearch {
  GainSearch(MarginProblem problem) {
    super(problem, 0.2);
  }

  @Override
  public final List<Variable> variables() {
    return gains.variables();
  }

  @Override
  public final long defaultEvaluations() {
    return 200 + 200L * variables().size();
  }
}
