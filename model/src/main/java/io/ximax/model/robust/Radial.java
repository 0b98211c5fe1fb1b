package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Radial coordinates, in which a parameter's deviation is divided by the coupling. The ranges are
 * then the same at every coupling, and a value beyond a parameter's limits stands for that limit. A
 * range that does not grow is not divided, and neither is the lag of a dynamic block. Immutable.
 */
public final class Radial {
  private final Uncertainty uncertainty;
  private final Region unit;

  public Radial(Uncertainty uncertainty) {
    this.uncertainty = uncertainty;
    unit = Region.of(uncertainty, 0, 1, false);
    // A mode of a negative frequency stands for the other half of the turn.
    IntStream.range(1, unit.axes())
        .filter(this::isLag)
        .forEach(axis -> unit.low()[axis] = -Math.PI);
  }

  public boolean isLag(int axis) {
    return uncertainty.kindOf(axis) == Uncertainty.Kind.DYNAMIC;
  }

  /** Whether a parameter's coordinate is multiplied by the coupling. */
  boolean isScaled(int axis) {
    return uncertainty.grows(axis - 1) && !isLag(axis);
  }

  private double unlimited(double[] radial, int axis) {
    return isScaled(axis) ? radial[axis] * radial[0] : radial[axis];
  }

  /** The ranges at a coupling of 1. */
  public Region unit() {
    return unit;
  }

  /** The ranges at one coupling, in absolute coordinates. */
  public Region ranges(double coupling) {
    return new Region(
        absolute(GrowthRate.at(unit.low(), 0, coupling)),
        absolute(GrowthRate.at(unit.high(), 0, coupling)));
  }

  public double[] absolute(double[] radial) {
    double[] point = new double[radial.length];
    Arrays.setAll(point, axis -> axis == 0 ? radial[0] : limited(axis, unlimited(radial, axis)));
    return point;
  }

  private double limited(int axis, double deviation) {
    Uncertainty.Parameter p = uncertainty.parameters().get(axis - 1);
    return Math.max(p.floor() - p.nominal(), Math.min(p.ceiling() - p.nominal(), deviation));
  }

  /** Whether a limit holds a parameter back at a radial point. */
  boolean isLimited(double[] radial, int axis) {
    return limited(axis, unlimited(radial, axis)) != unlimited(radial, axis);
  }

  boolean isLimited(double[] radial) {
    return IntStream.range(1, radial.length).anyMatch(axis -> isLimited(radial, axis));
  }

  /** The coupling at which the ranges take in the parameters of an absolute point. */
  double reach(double[] point) {
    return IntStream.range(1, point.length)
        .filter(axis -> point[axis] != 0 && isScaled(axis))
        .mapToDouble(axis -> point[axis] / (point[axis] < 0 ? unit.low() : unit.high())[axis])
        .reduce(0, Math::max);
  }

  /** The least coupling at which the ranges meet an absolute box. */
  double distance(Region box) {
    double[] nearest = new double[unit.axes()];
    Arrays.setAll(nearest, axis -> Math.max(box.low()[axis], Math.min(0, box.high()[axis])));
    return Math.max(box.low()[0], reach(nearest));
  }

  /** The parameters of an absolute point at some coupling, as far as its ranges hold them. */
  double[] at(double[] point, double coupling) {
    double[] radial = new double[unit.axes()];
    Arrays.setAll(
        radial,
        axis ->
            axis > 0 && !isScaled(axis)
                ? point[axis]
                : axis == 0 || coupling == 0 ? coupling : within(axis, point[axis], coupling));
    return radial;
  }

  /** An end of a range stays exactly that, whatever the quotient rounds to. */
  private double within(int axis, double deviation, double coupling) {
    if (deviation <= unit.low()[axis] * coupling) {
      return unit.low()[axis];
    }
    return deviation >= unit.high()[axis] * coupling ? unit.high()[axis] : deviation / coupling;
  }
}
