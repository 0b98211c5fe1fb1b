package io.ximax.model.tuning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One worst case.
 *
 * @param point its {@link Radial} coordinates, which begin with the coupling at which it was found
 * @param frequency the magnitude of its critical mode
 */
public record Case(double[] point, double frequency) {
  /** Whether another lies on the same ray from the nominal system. */
  boolean isAlong(Case other) {
    return Arrays.equals(point, 1, point.length, other.point, 1, point.length);
  }

  Case with(int axis, double value) {
    double[] moved = point.clone();
    moved[axis] = value;
    return new Case(moved, frequency);
  }

  /** Some cases with another in front, which takes the place of any on its ray. */
  public static List<Case> joined(Case latest, List<Case> earlier) {
    double frequency =
        earlier.stream()
            .filter(latest::isAlong)
            .mapToDouble(Case::frequency)
            .reduce(latest.frequency, Math::max);
    return Stream.concat(
            Stream.of(new Case(latest.point, frequency)),
            earlier.stream().filter(own -> !latest.isAlong(own)))
        .toList();
  }
}
