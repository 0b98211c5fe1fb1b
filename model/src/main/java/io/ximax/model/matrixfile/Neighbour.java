package io.ximax.model.matrixfile;

import org.jspecify.annotations.Nullable;

/**
 * Something beside A that would make it part of another system.
 *
 * @param description as in "Ts in plant.mat"
 * @param reason for its standing, unless it is taken as it is
 * @param value present if it is stated or stands beside A
 */
public record Neighbour(
    String description, Standing standing, String reason, @Nullable FileMatrix value) {
  /** What it may be. */
  public enum Role {
    MASS_MATRIX,
    FEEDTHROUGH,
    SAMPLE_TIME,
    DELAY
  }

  /** How sure it is that it is that. */
  public enum Standing {
    /** The file makes a model of it and A. */
    STATED,
    /** It has the usual name and size, and there is no sign against it. */
    BESIDE,
    /** There are signs both ways. */
    DOUBTFUL,
    /** It has the usual name or place, and its value is not known. */
    UNREADABLE,
    /** It has the usual name, but is something else. */
    UNRELATED
  }
}
