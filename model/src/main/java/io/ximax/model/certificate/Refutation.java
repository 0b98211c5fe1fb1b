package io.ximax.model.certificate;

import io.ximax.Internal;

/** What every proof of instability says. */
@Internal
public interface Refutation {
  /** The real part, or in discrete time the magnitude, that a mode is shown to reach. */
  double level();

  /** A value for each uncertain parameter. */
  double[] values();
}
