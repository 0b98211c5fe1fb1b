package io.ximax.model.matrixfile;

import java.util.List;

/** The words that a file puts along one side of its matrix, one for each row or column. */
public record Labels(List<String> names, Standing standing) {
  /** How sure it is that they are labels. */
  public enum Standing {
    /** Some of the words of a title or a comment. */
    POSSIBLE,
    /** A line of just so many words, right above the numbers. */
    LIKELY,
    CERTAIN
  }

  public static Labels certain(List<String> names) {
    return new Labels(names, Standing.CERTAIN);
  }

  public boolean isCertain() {
    return standing == Standing.CERTAIN;
  }
}
