package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Partition;
import java.util.OptionalDouble;

/**
 * The weighted test is an LMI in the H_i once the aggregate's entries are fixed, but bilinear in
 * both. So this takes steps: a {@link WeightedStep} proposes a change within a trust region, and
 * the criterion itself accepts it or not. The result is a local optimum, with no bound.
 */
final class WeightedForm implements LmiForm {
  @Override
  public Criterion criterion() {
    return Criteria.WEIGHTED;
  }

  @Override
  public boolean givesBounds() {
    return false;
  }

  @Override
  public boolean fits(Partition partition) {
    return CholeskyFactors.count(partition) + 3L * partition.count() <= MOST_VARIABLES;
  }

  @Override
  public Optimum improve(Analysis analysis, Proof start, boolean thorough) {
    Proof best = start;
    double radius = 0.6;
    double tolerance = thorough ? 1e-6 : accuracy();
    boolean possible =
        fits(analysis.system().partition())
            && start.value() > 0
            && analysis.system().interaction().delta().size() <= MOST_VARIABLES;
    for (int round = 0;
        possible && round < (thorough ? 100 : 25) && radius > 1e-4 && !best.margin().atLimit();
        round++) {
      WeightedStep step;
      try {
        step = new WeightedStep(best, radius);
      } catch (ArithmeticException illConditioned) {
        break;
      }
      if (!(step.promise() > tolerance)) {
        break;
      }
      Proof found = Proof.ofH(criterion(), analysis, step.h());
      double gain = found == null ? 0 : found.value() / best.value() - 1;
      best = found != null && gain > 0 ? found : best;
      radius =
          gain > 0.5 * step.promise()
              ? Math.min(0.6, 2 * radius)
              : gain > 0.1 * step.promise() ? radius : radius / 3;
    }
    return new Optimum(best, OptionalDouble.empty());
  }
}
