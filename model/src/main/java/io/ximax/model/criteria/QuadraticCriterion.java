package io.ximax.model.criteria;

import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.robust.CommonProof;
import io.ximax.model.system.Coupling;
import java.util.Arrays;

/** PᵀH + HP ≺ 0. Where H = I that is A Eᵀ + E Aᵀ ≺ 0, which is polynomial in ξ. */
final class QuadraticCriterion implements Criterion {
  @Override
  public String name() {
    return "quadratic";
  }

  @Override
  public Margin margin(LyapunovFunctions functions) {
    Coupling coupling = functions.system().coupling();
    if (!functions.system().uncertainty().isEmpty()) {
      return Margin.of(functions.commonProof().map(CommonProof::end).orElse(0.0), coupling);
    }
    return Margin.of(
        functions
            .pencil(SubsystemFunction::graded)
            .dissipation(/* guarded= */ true)
            .reach(coupling.limit()),
        coupling);
  }

  @Override
  public double[] weights(LyapunovFunctions functions, double xi) {
    double[] weights = new double[functions.parts().size()];
    Arrays.fill(weights, 1);
    return weights;
  }

  @Override
  public boolean isDense() {
    return true;
  }
}
