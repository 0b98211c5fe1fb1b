package io.ximax.model.assessment;

import java.util.Locale;

/** The verdict on the nominal system, which no required decay rate enters. */
public enum Stability {
  /** An exactly verified proof covers it. */
  STABLE,
  /** An exactly verified witness refutes that. */
  UNSTABLE,
  /** There is neither, as for a mode on the axis. A note says why. */
  UNDECIDED;

  /** The verdict as files spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
