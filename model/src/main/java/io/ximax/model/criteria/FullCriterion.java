package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;

/** A full Lyapunov matrix that moves with ξ. It needs no G_i, and reaches the exact margin. */
@Internal
public final class FullCriterion implements Criterion {
  FullCriterion() {}

  @Override
  public String name() {
    return "full";
  }

  /** Only the functions' system counts. */
  @Override
  public Margin margin(LyapunovFunctions functions) {
    return margin(functions.system());
  }

  public static Margin margin(CoupledSystem system) {
    if (system.uncertainty().hasLinks()) {
      throw new InputException("the full criterion takes no independent links");
    }
    if (!system.uncertainty().isEmpty()) {
      return Margin.of(
          RobustSystem.of(system)
              .fromZero()
              .certificate()
              .map(proof -> Math.abs(proof.end()))
              .orElse(0.0),
          system.coupling());
    }
    return Margin.of(WholeSystem.of(system).fromZero().reached(), system.coupling());
  }

  @Override
  public double[] weights(LyapunovFunctions functions, double xi) {
    throw new UnsupportedOperationException(
        "the full criterion has no weights; an Assessor gives its certificate");
  }

  @Override
  public boolean isDense() {
    return true;
  }
}
