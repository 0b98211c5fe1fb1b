package io.ximax.model.declared;

import java.util.Objects;

/**
 * What a loop must have at one place, for all that its model declares.
 *
 * @param name its key in a model file
 * @param required the figure of its probe's margin
 */
public record Requirement(String name, Probe probe, double required) {
  /** The coupling up to which its probe must leave the loop stable. */
  public double size() {
    return probe.margin().size(required);
  }

  /** The same for a figure that is better by some factor. */
  public double size(double factor) {
    return probe
        .margin()
        .size(probe.margin() == Probe.Margin.PEAK ? required / factor : required * factor);
  }

  /** What it asks of another probe's coupling, which is 0 if that is about something else. */
  public double sizeOf(Probe other) {
    boolean oneWay =
        other.margin() == Probe.Margin.UPPER_GAIN || other.margin() == Probe.Margin.LOWER_GAIN;
    return other.at().equals(probe.at())
            && Objects.equals(other.output(), probe.output())
            && probe.margin() == (oneWay ? Probe.Margin.GAIN : other.margin())
        ? other.margin().size(required)
        : 0;
  }
}
