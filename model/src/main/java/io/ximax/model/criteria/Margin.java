package io.ximax.model.criteria;

import io.ximax.model.system.Coupling;

/**
 * How far a test holds without a break, from ξ = 0 towards the nominal value.
 *
 * @param value the magnitude of ξ, rounded down
 * @param atLimit whether the search ended at the coupling's limit and not at a failure
 * @param nominalCertified whether the nominal coupling lies within the margin
 */
public record Margin(double value, boolean atLimit, boolean nominalCertified) {
  /** The margin of a design that proves nothing. */
  public static final Margin NONE = new Margin(0, false, false);

  public static Margin of(double value, Coupling coupling) {
    return new Margin(
        value, value >= coupling.limit(), value > 0 && value >= Math.abs(coupling.nominal()));
  }
}
