package io.ximax.studies.results;

import java.util.Locale;

/** What a run has spent, and why it spent no more. */
public record Effort(long evaluations, Stop stop, double seconds) {
  /** Why a search ended. */
  public enum Stop {
    CONVERGED,
    STALLED,
    EVALUATIONS,
    TIME,
    INTERRUPTED,
    ERROR;

    /** Whether a larger budget would have let it go on. */
    public boolean isBudget() {
      return this == EVALUATIONS || this == TIME;
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
