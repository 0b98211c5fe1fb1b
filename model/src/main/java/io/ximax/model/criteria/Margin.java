package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.system.Coupling;

/**
 * How far a test holds without a break, from ξ = 0 towards the nominal value.
 *
 * @param value the magnitude of ξ, rounded down
 * @param atLimit whether the search ended at the coupling's limit and not at a failure
 * @param nominalCertified see {@link #nominalCertified()}
 */
public record Margin(double value, boolean atLimit, boolean nominalCertified) {
  /** The margin of a design that proves nothing. */
  public static final Margin NONE = new Margin(0, false, false);

  /** A margin as floating point gives it, before any exact check. */
  public static Margin of(double value, Coupling coupling) {
    return new Margin(value, value >= coupling.limit(), reaches(value, coupling));
  }

  /** Whether the nominal coupling lies within the margin, which is not yet to say certified. */
  @Internal
  public boolean reaches(Coupling coupling) {
    return reaches(value, coupling);
  }

  private static boolean reaches(double value, Coupling coupling) {
    return value > 0 && value >= Math.abs(coupling.nominal());
  }

  /**
   * In the margin of an assessment or of a design, whether the nominal coupling is certified.
   * Straight from {@link Criterion#margin}, only whether floating point puts it within the margin.
   *
   * @deprecated ask {@code Assessment.nominalCertified()}, which always has the first meaning
   */
  @Deprecated
  @Override
  public boolean nominalCertified() {
    return nominalCertified;
  }
}
