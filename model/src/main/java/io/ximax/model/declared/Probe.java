package io.ximax.model.declared;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One margin of a loop, as a block that multiplies some signals and grows with the coupling.
 *
 * @param at the signals, each of which gets a block of its own
 * @param worst whether all that the model declares has its stated size meanwhile, and is not
 *     nominal
 * @param output what the block of a peak gain reads
 */
public record Probe(List<String> at, Margin margin, boolean worst, @Nullable Output output) {
  /**
   * The signal whose peak gain is bounded.
   *
   * @param below the function of frequency that the signal is divided by, as written, or empty
   */
  public record Output(String to, String below) {}

  /** One whose block multiplies its signals. */
  public Probe(List<String> at, Margin margin, boolean worst) {
    this(at, margin, worst, null);
  }

  /** The factor that a block is, at a coupling x. */
  public enum Margin {
    /** 1 + q, for q from 0 to x. */
    UPPER_GAIN,
    /** 1/(1 + q), for the same q. */
    LOWER_GAIN,
    /** exp(−jφ), for φ from −x to x. */
    PHASE,
    /** exp(−sT), for T from 0 to x. */
    DELAY,
    /** (1 + d/2)/(1 − d/2), for a complex d of a magnitude up to x. */
    DISK,
    /** (1 + q/2)/(1 − q/2), for q from −x to x: a gain that may go both ways. */
    GAIN,
    /** No factor, but d times the output is added, for a complex d of a magnitude up to x. */
    PEAK;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * The least coupling that proves a figure: a factor from 1 up, degrees, a time, the size of a
     * disk, or a peak gain.
     */
    public double size(double figure) {
      return switch (this) {
        case UPPER_GAIN, LOWER_GAIN -> figure * UP * UP - 1;
        case GAIN -> 2 * (figure * UP * UP - 1) / (figure + 1) * UP * UP;
        case PHASE -> Math.min(Math.nextUp(Math.PI), Math.toRadians(figure) * UP * UP);
        case DELAY, DISK -> figure;
        case PEAK -> UP * UP / figure;
      };
    }

    /** The figure that a coupling proves, rounded to the safe side. */
    public double figure(double size) {
      return switch (this) {
        case UPPER_GAIN, LOWER_GAIN -> Math.max(1, Math.nextDown(1 + size));
        case GAIN -> Math.max(1, (2 + size) / Math.max(0, 2 - size) / UP);
        case PHASE ->
            Math.max(0, Math.min(180, Math.nextDown(Math.nextDown(Math.toDegrees(size)))));
        case DELAY, DISK -> size;
        case PEAK -> Math.nextUp(1 / size);
      };
    }
  }

  /** A factor that outweighs a few roundings. */
  private static final double UP = 1 + 4 * Math.ulp(1.0);

  /** The parameter of the block at one signal. */
  public Uncertainty.Parameter parameter(String signal) {
    return new Uncertainty.Parameter(
            "%s at %s".formatted(margin.label(), signal),
            0,
            margin == Margin.PHASE || margin == Margin.GAIN ? -1 : 0,
            margin == Margin.DISK || margin == Margin.PEAK ? 0 : 1,
            false)
        .as(
            switch (margin) {
              case UPPER_GAIN, LOWER_GAIN, GAIN -> Uncertainty.Kind.REAL;
              case PHASE -> Uncertainty.Kind.PHASE;
              case DELAY -> Uncertainty.Kind.DELAY;
              case DISK, PEAK -> Uncertainty.Kind.DYNAMIC;
            });
  }
}
