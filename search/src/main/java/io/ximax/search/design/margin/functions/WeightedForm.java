package io.ximax.search.design.margin.functions;

import io.ximax.graph.Graph;
import io.ximax.lmi.LmiCost;
import io.ximax.model.Limits;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.gains.FiniteDifferences;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Sensitivity;
import java.util.OptionalDouble;

/**
 * The weighted test is an LMI in the H_i once the aggregate's entries are fixed, but bilinear in
 * both. So this takes steps: a {@link WeightedStep} proposes a change within a trust region, and
 * the criterion itself accepts it or not. The result is a local optimum, with no bound.
 */
public final class WeightedForm implements LmiForm {
  /** An optimum takes up to a hundred LMIs, ten times as many as the other criteria's. */
  private static final int STEPS = 10;

  private final LmiCost cost;

  /** The cost is put as if every subsystem's unknowns met all the others'. */
  public WeightedForm(Model model) {
    Graph links = model.pattern().left();
    int[] sizes = model.partition().sizes();
    LmiCost[] sum = {
      LmiCost.ofDense((double) CholeskyFactors.count(model.partition()) + links.edgeCount())
    };
    if (sum[0].work() <= Limits.LMI_WORK) {
      links.forEach(
          (i, j) ->
              sum[0] =
                  sum[0].plus(
                      LmiCost.ofConstraint(
                          sizes[j], LmiCost.entries(sizes[i]) + LmiCost.entries(sizes[j]))));
    }
    cost = sum[0];
  }

  @Override
  public Criterion criterion() {
    return Criteria.WEIGHTED;
  }

  @Override
  public boolean givesBounds() {
    return false;
  }

  @Override
  public Guidance guidance(int freeGains) {
    return Guidance.STEP;
  }

  @Override
  public boolean fits() {
    return cost.times(STEPS).work() <= Limits.LMI_WORK;
  }

  @Override
  public double bytes() {
    return fits() ? cost.bytes() : 0;
  }

  @Override
  public Optimum improve(Task task) {
    Proof best = task.best();
    boolean thorough = task.thorough();
    double radius = 0.6;
    double tolerance = thorough ? 1e-6 : accuracy();
    boolean possible = fits() && best.value() > 0;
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
      Proof found = Proof.attempt(criterion(), () -> task.analysis().throughG(step.h()));
      double gain = found == null ? 0 : found.value() / best.value() - 1;
      best = best.orBetter(found);
      task.gains().accept(best);
      radius =
          gain > 0.5 * step.promise()
              ? Math.min(0.6, 2 * radius)
              : gain > 0.1 * step.promise() ? radius : radius / 3;
    }
    Proof found = best;
    return new Optimum(
        found,
        OptionalDouble.empty(),
        new Sensitivity() {
          @Override
          public double[] step(FiniteDifferences differences, double[] least, double[] most) {
            return WeightedStep.ofGains(found, differences, least, most);
          }
        });
  }
}
