package io.ximax.climb;

/** The bounds of one variable. */
public record Interval(double lower, double upper) {
  /**
   * The size of a change that matters at a value: that of the value itself, unless the range is
   * small beside it or it is 0.
   */
  public double scaleAt(double value) {
    double range = upper - lower;
    return value == 0
        ? 0.1 * range
        : Math.min(
            0.5 * range, Math.max(Math.abs(value), Math.min(0.1 * range, 100 * Math.abs(value))));
  }

  public double clip(double value) {
    return Math.max(lower, Math.min(upper, value));
  }
}
