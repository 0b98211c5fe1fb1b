package io.ximax.model.tuning;

import io.ximax.model.pencil.FrozenPencil;
import io.ximax.model.pencil.GainPencil;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.List;

/**
 * A system at fixed gains and constant values, with the decay rate that is asked of it.
 *
 * @param point absolute, with each varying parameter in the middle of its range
 * @param radii for each port, how far its gain may vary about that
 * @param scalings the logarithm of each port's
 * @param frequency the highest at which delays must be resolved
 */
record Condition(
    List<GainPencil> pencils,
    double[] registers,
    double[] point,
    double[] radii,
    double[] scalings,
    double frequency,
    double decay) {
  /** Padé's approximants get this order, and more for each radian of lag, up to a limit. */
  private static final int LEAST_ORDER = 3;

  private static final double ORDER_A_RADIAN = 1.5;
  private static final int MOST_ORDER = 24;

  TimeBase time() {
    return new TimeBase(pencils.get(0).model().period(), decay);
  }

  boolean varies() {
    return Arrays.stream(radii).anyMatch(radius -> radius > 0);
  }

  /** One group, with its delays as they are. */
  FrozenPencil exact(int group) {
    return new FrozenPencil(pencils.get(group), registers, point, 0);
  }

  /** The same with finitely many modes. */
  FrozenPencil rational(int group) {
    FrozenPencil exact = exact(group);
    double lag = exact.longestDelay() * frequency;
    return exact.longestDelay() == 0
        ? exact
        : new FrozenPencil(
            pencils.get(group),
            registers,
            point,
            (int) Math.min(MOST_ORDER, Math.ceil(LEAST_ORDER + ORDER_A_RADIAN * lag)));
  }

  /** That of its slowest mode, or once that is stable and anything varies, of its peak gain. */
  Excess excess() {
    ModeExcess slowest = ModeExcess.of(this);
    if (slowest == null || (varies() && slowest.value() >= 0)) {
      return Excess.UNSTABLE;
    }
    return varies() ? PeakExcess.of(this, slowest.modes()) : slowest;
  }
}
