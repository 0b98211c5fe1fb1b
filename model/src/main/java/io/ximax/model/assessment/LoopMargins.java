package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Probe;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The margins of a loop that is broken at one signal, or at several at once.
 *
 * @param worst the same for all that the model declares at its stated size, if it declares anything
 * @param crossovers the frequencies at which the nominal loop has a gain of 1
 */
@Internal
public record LoopMargins(
    List<String> at,
    Figures nominal,
    Optional<Figures> worst,
    List<Double> crossovers,
    List<Note> notes) {
  /**
   * How far one block may grow.
   *
   * @param size the coupling that is proved, which is infinite if it reached the limit of its
   *     search
   * @param certificate verified, unless the size is 0
   * @param unstable a coupling at which a mode was found to cross, or infinity
   */
  public record Proved(double size, Optional<Evidence> certificate, double unstable) {}

  /**
   * They are none unless the loop is proved stable, and a margin that does not apply is left out.
   */
  public record Figures(Map<Probe.Margin, Proved> margins, boolean skipped) {
    static final Figures NONE = new Figures(Map.of(), false);
    static final Figures SKIPPED = new Figures(Map.of(), true);

    public boolean isStable() {
      return !margins.isEmpty();
    }

    /**
     * A factor, degrees, a time or a disk's size, rounded to the safe side. NaN where there is
     * none, or no limit.
     */
    public double value(Probe.Margin margin) {
      Proved proved = margins.get(margin);
      double size = proved == null ? Double.NaN : proved.size;
      double value =
          margin != Probe.Margin.LOWER_GAIN
              ? margin.figure(size)
              : Double.isInfinite(size) ? 0 : Math.min(1, Math.nextUp(1 / margin.figure(size)));
      return Double.isInfinite(size)
              && margin != Probe.Margin.LOWER_GAIN
              && margin != Probe.Margin.PHASE
          ? Double.NaN
          : value;
    }
  }
}
