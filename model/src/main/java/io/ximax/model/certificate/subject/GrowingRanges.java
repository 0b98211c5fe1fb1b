package io.ximax.model.certificate.subject;

import io.ximax.model.declared.Uncertainty;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The couplings between two magnitudes, each with the ranges that it gives the parameters, in
 * absolute coordinates. One thread's.
 */
public final class GrowingRanges {
  private final Uncertainty uncertainty;
  private final Map<Double, Region> byCoupling = new HashMap<>();
  private final double from;
  private final double to;

  public GrowingRanges(Uncertainty uncertainty, double from, double to) {
    this.uncertainty = uncertainty;
    this.from = from;
    this.to = to;
  }

  /** The least box of doubles that holds them. */
  public Region hull() {
    return upTo(to);
  }

  private Region upTo(double coupling) {
    return byCoupling.computeIfAbsent(coupling, end -> Region.of(uncertainty, from, end, true));
  }

  /**
   * A box without what lies outside the ranges of its greatest coupling, or null if nothing of any
   * volume is left. It may have further axes, which are kept.
   */
  public @Nullable Region shrunk(Region box) {
    Region ranges = upTo(Math.max(from, Math.min(to, box.high()[0])));
    Region rest = new Region(box.low().clone(), box.high().clone());
    for (int axis = 0; axis < ranges.axes(); axis++) {
      rest.low()[axis] = Math.max(box.low()[axis], ranges.low()[axis]);
      rest.high()[axis] = Math.min(box.high()[axis], ranges.high()[axis]);
      if (hull().extendsAlong(axis)
          ? !rest.extendsAlong(axis)
          : rest.low()[axis] > rest.high()[axis]) {
        return null;
      }
    }
    return rest;
  }
}
