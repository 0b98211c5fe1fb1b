package io.ximax.model.robust;

import io.ximax.climb.Bisection;
import io.ximax.model.Limits;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.Complex_F64;

/**
 * How fast a system's worst mode grows beyond what its decay rate allows, at {@link Radial}
 * coordinates. It counts its evaluations. One thread's.
 */
final class GrowthRate {
  /** Evaluations times states cubed, within these numbers of evaluations. */
  private static final double WORK = 1e9;

  private static final int FEWEST = 400;
  private static final int MOST = 30_000;

  /** The relative width to which a crossing is narrowed. */
  private static final double NARROW = 1e-10;

  private final Function<double[], List<Complex_F64>> spectrum;
  private final TimeBase time;
  private final Radial radial;

  private double left;

  /** Takes the modes at an absolute point, and the number of states. */
  GrowthRate(
      Function<double[], List<Complex_F64>> spectrum, int order, TimeBase time, Radial radial) {
    this.spectrum = spectrum;
    this.radial = radial;
    this.time = time;
    left = Math.max(FEWEST, Math.min(MOST, WORK / Math.pow(order, 3)));
  }

  /** Whether a search should begin nothing new. */
  boolean isSpent() {
    return left <= 0;
  }

  static double[] at(double[] point, int axis, double value) {
    double[] moved = point.clone();
    moved[axis] = value;
    return moved;
  }

  /** The eigenvalues, slowest to die out first. There are none where E is singular. */
  private List<Complex_F64> modes(double[] point) {
    Work.check();
    left--;
    return spectrum.apply(radial.absolute(point));
  }

  private double of(Complex_F64 mode) {
    return Math.max(-Limits.COEFFICIENT, time.decay() - time.rateOf(mode));
  }

  double of(double[] point) {
    List<Complex_F64> modes = modes(point);
    return modes.isEmpty() ? Limits.COEFFICIENT : of(modes.get(0));
  }

  /** Whether a point is stable only because the limits of its ranges hold it back. */
  boolean isHeldBack(double[] point) {
    return radial.isLimited(point) && of(point) < 0;
  }

  /**
   * From an unstable point towards ξ = 0, one just beyond a coupling at which stability ends. The
   * first step is relative.
   */
  double[] crossing(double[] unstable, double firstStep) {
    double high = unstable[0];
    double low = high / (1 + firstStep);
    for (double step = 4 * firstStep; low > 0 && of(at(unstable, 0, low)) >= 0; step *= 4) {
      high = low;
      low = step > 1e30 ? 0 : low / (1 + step);
    }
    return at(
        unstable,
        0,
        new Bisection(low, high)
            .narrowed(xi -> of(at(unstable, 0, xi)) < 0, NARROW, Double.MIN_NORMAL)
            .failing());
  }
}
