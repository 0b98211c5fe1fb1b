package io.ximax.model.declared;

import java.util.List;
import java.util.Locale;

/**
 * One margin of a loop, as a block that multiplies some signals and grows with the coupling.
 *
 * @param at the signals, each of which gets a block of its own
 * @param worst whether all that the model declares has its stated size meanwhile, and is not
 *     nominal
 */
public record Probe(List<String> at, Margin margin, boolean worst) {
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
    DISK;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The parameter of the block at one signal. */
  public Uncertainty.Parameter parameter(String signal) {
    return new Uncertainty.Parameter(
            "%s at %s".formatted(margin.label(), signal),
            0,
            margin == Margin.PHASE ? -1 : 0,
            margin == Margin.DISK ? 0 : 1,
            false)
        .as(
            switch (margin) {
              case UPPER_GAIN, LOWER_GAIN -> Uncertainty.Kind.REAL;
              case PHASE -> Uncertainty.Kind.PHASE;
              case DELAY -> Uncertainty.Kind.DELAY;
              case DISK -> Uncertainty.Kind.DYNAMIC;
            });
  }
}
