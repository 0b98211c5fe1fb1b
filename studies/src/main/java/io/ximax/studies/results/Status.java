package io.ximax.studies.results;

import java.util.Locale;

/** Where a run stands. */
public enum Status {
  DONE,
  INFEASIBLE,
  FAILED,
  INTERRUPTED,
  MISSING;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
