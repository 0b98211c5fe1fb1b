package io.ximax.model.criteria;

import io.ximax.model.lyapunov.SubsystemFunction;
import java.util.Arrays;

/** PᵀH + HP ≺ 0. Where H = I that is A Eᵀ + E Aᵀ ≺ 0, which is polynomial in ξ. */
final class QuadraticCriterion implements Criterion {
  @Override
  public String name() {
    return "quadratic";
  }

  @Override
  public Margin margin(LyapunovFunctions functions) {
    return Margin.of(
        functions.system().uncertainty().isEmpty()
            ? bareMargin(functions)
            : functions.cell().map(cell -> cell.box().high()[0]).orElse(0.0),
        functions.system().coupling());
  }

  /**
   * The margin without anything that the system declares, which needs no multiplier and so no LMI.
   */
  static double bareMargin(LyapunovFunctions functions) {
    return functions
        .pencil(SubsystemFunction::graded)
        .dissipation(/* guarded= */ true)
        .reach(functions.system().coupling().limit());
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
