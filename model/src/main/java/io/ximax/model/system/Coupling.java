package io.ximax.model.system;

import io.ximax.Internal;

/**
 * The coupling parameter ξ.
 *
 * @param name its name in the model
 * @param nominal its real value, whose sign is the side on which margins are measured
 * @param limit the magnitude at which the search for a margin ends
 */
public record Coupling(String name, double nominal, double limit) {
  /** The sign of the nominal value: ξ is this times a margin. */
  public double side() {
    return nominal < 0 ? -1 : 1;
  }

  /** A value at which to weigh the coupling: the nominal one, or the limit where that is 0. */
  @Internal
  public double typical() {
    return nominal == 0 ? limit : nominal;
  }
}
