package io.ximax.studies.results;

import java.util.Comparator;

/**
 * The figure that a kind of study optimizes.
 *
 * @param field its name under {@code baseline} and {@code optimized}
 * @param label its name in a sentence
 * @param maximized whether more is better
 */
public record Merit(String field, String label, boolean maximized) {
  /** Orders values from the best to the worst, with NaN last. */
  public Comparator<Double> bestFirst() {
    return Comparator.comparingDouble(value -> maximized ? -value : value);
  }

  /** The factor by which a value is better than the baseline. */
  public double improvement(double baseline, double value) {
    return maximized ? value / baseline : baseline / value;
  }
}
