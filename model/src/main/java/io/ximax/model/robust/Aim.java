package io.ximax.model.robust;

import io.ximax.model.declared.Probe;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The coupling that a proof is to reach: just short of the worst case that is known. One thread's.
 */
final class Aim {
  /** The share by which it stays short. */
  static final double GAP = 4e-4;

  /** The same for the worst margins of a loop, whose cells are many more near the edge. */
  private static final double WIDE_GAP = 4e-3;

  private final double gap;
  private final double nominal;
  private final Supplier<WorstSearch> searches;
  private double @Nullable [] worst;
  private double target;

  Aim(CoupledSystem system, Supplier<WorstSearch> searches) {
    Coupling coupling = system.coupling();
    Probe probe = system.uncertainty().probe();
    gap = probe != null && probe.worst() ? WIDE_GAP : GAP;
    this.searches = searches;
    nominal = Math.abs(coupling.nominal());
    target = coupling.limit();
  }

  double nominal() {
    return nominal;
  }

  double target() {
    return target;
  }

  /** In radial coordinates. */
  Optional<double[]> worst() {
    return Optional.ofNullable(worst);
  }

  /** Comes down to an unstable point, but does not leave the nominal coupling in the gap. */
  void heed(double[] unstable) {
    worst = worst == null || unstable[0] < worst[0] ? unstable : worst;
    double aim = unstable[0] * (1 - gap);
    target =
        Math.min(target, unstable[0] > nominal * (1 + GAP / 100) ? Math.max(nominal, aim) : aim);
  }

  /**
   * Heeds the worst point near one at which a method has found a mode to cross, and returns the
   * coupling that this method can still reach. It may have ignored the limits of the ranges.
   */
  double heedNear(double[] unstable) {
    WorstSearch search = searches.get();
    if (search.isHeldBack(unstable)) {
      return Math.min(target, unstable[0] * (1 - GAP));
    }
    heed(search.improved(unstable));
    return target;
  }
}
