package io.ximax.search.optimizer;

import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;

/** Coordinates in which a leg's origin is 0 and every variable's step is 1. */
final class Offsets {
  private Offsets() {}

  /** The negated score over those coordinates, for Commons Math to minimize. */
  static ObjectiveFunction cost(Track track) {
    double[] origin = track.origin();
    double[] steps = track.variables().stream().mapToDouble(Variable::step).toArray();
    return new ObjectiveFunction(
        offsets -> {
          double[] point = new double[origin.length];
          for (int k = 0; k < point.length; k++) {
            point[k] = origin[k] + steps[k] * offsets[k];
          }
          return -track.score(point);
        });
  }
}
