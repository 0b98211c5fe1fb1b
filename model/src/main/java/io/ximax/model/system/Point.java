package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.Limits;
import java.util.Arrays;

/** A signed ξ, and the parameters' deviations from their nominal values. */
@Internal
public record Point(double xi, double[] deviations) {
  public static final Point ORIGIN = new Point(0, new double[Limits.PARAMETERS]);

  /**
   * Takes the magnitude of ξ, and then each deviation, which is divided by that magnitude unless it
   * is absolute.
   */
  public static Point of(double[] coordinates, double side, boolean absolute) {
    double[] deviations = new double[coordinates.length - 1];
    Arrays.setAll(deviations, k -> coordinates[k + 1] * (absolute ? 1 : coordinates[0]));
    return new Point(side * coordinates[0], deviations);
  }
}
