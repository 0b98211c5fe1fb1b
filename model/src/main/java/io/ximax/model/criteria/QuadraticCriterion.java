package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.lyapunov.Dissipation;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Interaction;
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
    return Margin.of(dissipation(functions, /* guarded= */ true).reach(coupling.limit()), coupling);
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

  static Dissipation dissipation(LyapunovFunctions functions, boolean guarded) {
    if (functions.system().partition().stateCount() > Limits.FORCED_STATES) {
      throw new InputException(
          "the quadratic criterion is limited to " + Limits.FORCED_STATES + " states");
    }
    Interaction interaction = functions.normalizedInteraction();
    return new Dissipation(
        interaction.denseA(functions.normalizedSubsystems()), interaction.e(), guarded);
  }
}
