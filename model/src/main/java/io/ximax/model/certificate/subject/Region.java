package io.ximax.model.certificate.subject;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A box of couplings and parameters. Axis 0 is the magnitude of ξ, and axis k + 1 belongs to
 * parameter k: its deviation from the nominal value, divided by that magnitude unless the
 * coordinates are absolute. The arrays never change.
 */
public record Region(double[] low, double[] high) {
  /**
   * The least box of doubles that holds all that is declared, between two magnitudes of ξ. Only
   * absolute coordinates heed the limits of a range.
   */
  public static Region of(Uncertainty uncertainty, double from, double to, boolean absolute) {
    int count = uncertainty.parameters().size();
    double[] low = new double[count + 1];
    double[] high = new double[count + 1];
    low[0] = from;
    high[0] = to;
    for (int k = 0; k < count; k++) {
      Dyadic scale =
          !uncertainty.grows(k)
              ? Dyadic.of(Math.abs(uncertainty.nominal()))
              : absolute ? Dyadic.of(to) : Dyadic.ONE;
      Uncertainty.Parameter p = uncertainty.parameters().get(k);
      double nominal = Math.abs(uncertainty.nominal());
      low[k + 1] = 0 - Dyadic.difference(p.nominal(), p.min()).times(scale).quotientAbove(nominal);
      high[k + 1] = Dyadic.difference(p.max(), p.nominal()).times(scale).quotientAbove(nominal);
      if (absolute && Double.isFinite(p.floor())) {
        low[k + 1] =
            Math.max(low[k + 1], 0 - Dyadic.difference(p.nominal(), p.floor()).quotientAbove(1));
      }
      if (absolute && Double.isFinite(p.ceiling())) {
        high[k + 1] =
            Math.min(high[k + 1], Dyadic.difference(p.ceiling(), p.nominal()).quotientAbove(1));
      }
    }
    return new Region(low, high);
  }

  public int axes() {
    return low.length;
  }

  /** Whether it has any width along an axis. */
  public boolean extendsAlong(int axis) {
    return low[axis] < high[axis];
  }

  /** The same with other ends on one axis. */
  public Region with(int axis, double from, double to) {
    Region changed = new Region(low.clone(), high.clone());
    changed.low[axis] = from;
    changed.high[axis] = to;
    return changed;
  }

  /** The point that lies a share of the way along each axis. */
  public double[] at(double[] shares) {
    double[] point = new double[axes()];
    Arrays.setAll(point, k -> shares[k] == 1 ? high[k] : low[k] + shares[k] * (high[k] - low[k]));
    return point;
  }

  public double[] centre() {
    double[] halves = new double[axes()];
    Arrays.fill(halves, 0.5);
    return at(halves);
  }

  /** The part of another box in this one, or null if that has fewer dimensions than this. */
  public @Nullable Region clip(Region other) {
    for (int k = 0; k < axes(); k++) {
      if (!meets(other, k)) {
        return null;
      }
    }
    Region part = new Region(new double[axes()], new double[axes()]);
    Arrays.setAll(part.low, k -> Math.max(low[k], other.low[k]));
    Arrays.setAll(part.high, k -> Math.min(high[k], other.high[k]));
    return part;
  }

  private boolean meets(Region other, int axis) {
    double from = Math.max(low[axis], other.low[axis]);
    double to = Math.min(high[axis], other.high[axis]);
    return extendsAlong(axis) ? from < to : from == to;
  }

  /**
   * Whether some boxes cover it without overlapping: their parts in it are then apart, and add up
   * to its volume.
   */
  public boolean isTiledBy(List<Region> boxes) {
    List<Region> parts = boxes.stream().map(this::clip).filter(Objects::nonNull).toList();
    Dyadic rest = volume();
    for (int k = 0; k < parts.size(); k++) {
      Region part = parts.get(k);
      if (parts.subList(0, k).stream().anyMatch(earlier -> part.clip(earlier) != null)) {
        return false;
      }
      rest = rest.plus(part.volume().negated());
    }
    return rest.signum() == 0;
  }

  private Dyadic volume() {
    return IntStream.range(0, axes())
        .filter(this::extendsAlong)
        .mapToObj(k -> Dyadic.difference(high[k], low[k]))
        .reduce(Dyadic.ONE, Dyadic::times);
  }

  public double width(int axis) {
    return high[axis] - low[axis];
  }

  /** The greatest magnitude of a coordinate. */
  public double size(int axis) {
    return Math.max(Math.abs(low[axis]), Math.abs(high[axis]));
  }

  public boolean contains(Region other) {
    return IntStream.range(0, axes())
        .allMatch(k -> low[k] <= other.low[k] && other.high[k] <= high[k]);
  }
}
