package io.ximax.model.tether;

import java.util.List;

/**
 * The saturated law u = u* − α · sat(Z, β), clipped to the lengths that the winch can give.
 *
 * @param saturation β, which may be infinite
 * @param shortest the least unstretched length
 * @param longest the greatest
 */
public record Winch(double saturation, double shortest, double longest) {
  public Winch {
    Positivity.require(
        List.of("beta", "minLength", "maxLength"), Math.min(saturation, 1), shortest, longest);
  }

  /** The unstretched length u at a gain α. */
  public double length(Station station, double alpha, double[] state) {
    double limited = Math.max(-saturation, Math.min(saturation, station.feedback(state)));
    return Math.max(shortest, Math.min(longest, station.restLength() - alpha * limited));
  }
}
