package io.ximax.model.robust;

import io.ximax.model.declared.Probe;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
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
  private final boolean bothWays;
  private final double mark;
  private final double nominal;
  private final Supplier<WorstSearch> searches;
  private double @Nullable [] worst;
  private double target;

  /** Takes a coupling that is required, or 0. */
  Aim(CoupledSystem system, Supplier<WorstSearch> searches, double mark) {
    this.mark = mark;
    Coupling coupling = system.coupling();
    Probe probe = system.uncertainty().probe();
    gap = probe != null && probe.worst() ? WIDE_GAP : GAP;
    bothWays = probe != null && probe.margin() == Probe.Margin.GAIN;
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

  /**
   * Comes down to an unstable point, but leaves neither the nominal coupling in the gap, nor one
   * that is required.
   */
  void heed(double[] unstable) {
    worst = worst == null || unstable[0] < worst[0] ? unstable : worst;
    double x = unstable[0];
    // The gap is meant as a share of the factor, which grows without a limit as x nears 2.
    double aim = x * (1 - gap * (bothWays ? Math.min(1, (1 - x * x / 4) / x) : 1));
    target =
        Math.min(
            target,
            DoubleStream.of(nominal, mark)
                .filter(own -> x > own * (1 + GAP / 100))
                .reduce(aim, Math::max));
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
