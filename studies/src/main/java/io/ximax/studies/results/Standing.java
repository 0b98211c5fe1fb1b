package io.ximax.studies.results;

import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.Stability;
import java.util.Locale;
import java.util.Optional;

/** How a system stands, in a few words that can be told apart at a glance. */
public enum Standing {
  PROVED("PROVED STABLE"),
  GAP_OPEN("STABLE, GAP OPEN"),
  NOT_MET("STABLE, REQUIREMENT NOT MET"),
  GROWING("STABLE BUT FOR A GROWING MODE"),
  UNDECIDED("UNDECIDED"),
  UNSTABLE("UNSTABLE");

  private final String words;

  Standing(String words) {
    this.words = words;
  }

  /** That of a verdict by itself, which is about all but the modes that are set aside. */
  public static Standing of(Stability verdict, Optional<SetAside> neutral) {
    return switch (verdict) {
      case STABLE ->
          neutral.filter(modes -> !Double.isNaN(modes.doublingTime())).isPresent()
              ? GROWING
              : PROVED;
      case UNSTABLE -> UNSTABLE;
      case UNDECIDED -> UNDECIDED;
    };
  }

  public String words() {
    return words;
  }

  /** Its class on a page. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
