package io.ximax.studies.results;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * What some runs have found, in a few short lines.
 *
 * @param lead the run that it is mainly about
 * @param standing there is none for a kind of study that is not about stability
 * @param below what goes under the lines, such as many gains, laid out for a width. It may be empty
 * @param tables what only the report has room for
 */
public record Answer(
    Row lead,
    Optional<Standing> standing,
    List<Line> lines,
    IntFunction<String> below,
    List<Table> tables) {
  /** A sentence or two under a label, which may be empty. */
  public record Line(String label, String text) {
    /** Some lines under each other, with their texts aligned. Those without a text are left out. */
    public static String aligned(List<Line> lines, int width) {
      List<Line> shown = lines.stream().filter(line -> !line.text.isEmpty()).toList();
      int indent =
          shown.stream()
              .mapToInt(line -> line.label.isEmpty() ? 0 : line.label.length() + 2)
              .max()
              .orElse(0);
      return shown.stream()
          .map(
              line ->
                  (line.label.isEmpty()
                          ? " ".repeat(indent)
                          : line.label + ":" + " ".repeat(indent - line.label.length() - 1))
                      + String.join("\n" + " ".repeat(indent), Lines.of(line.text, width - indent))
                      + "\n")
          .collect(Collectors.joining());
    }
  }

  /** Some rows of text under their headings. */
  public record Table(String caption, List<String> headings, List<List<String>> rows) {}

  /** Leaves out the lines that have no text. */
  public Answer {
    lines = lines.stream().filter(line -> !line.text.isEmpty()).toList();
  }

  /** One paragraph. */
  public Answer(Row lead, String text) {
    this(lead, Optional.empty(), List.of(new Line("", text)), width -> "", List.of());
  }
}
