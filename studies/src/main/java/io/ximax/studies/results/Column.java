package io.ximax.studies.results;

/**
 * A value of a result that tables show.
 *
 * @param name its column in {@code summary.csv}
 * @param heading its column for a reader, or empty if only that file has it
 * @param pointer where it stands in the result, as a JSON pointer
 */
public record Column(String name, String heading, String pointer) {
  /** A top-level field of the result. */
  public static Column of(String field, String heading) {
    return new Column(field, heading, "/" + field);
  }
}
