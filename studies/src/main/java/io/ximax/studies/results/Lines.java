package io.ximax.studies.results;

import io.ximax.model.Note;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Breaks text into lines at spaces, so that no number or path is ever cut. */
public final class Lines {
  /** A space beside an equals sign keeps a name with its value. */
  private static final Pattern SPACE = Pattern.compile("(?<!=) (?!=)");

  private Lines() {}

  /**
   * The lines of a text that has no break of its own. One is longer than the width only if it is a
   * single word.
   */
  public static List<String> of(String text, int width) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = null;
    for (String word : text.length() <= width ? new String[] {text} : SPACE.split(text, -1)) {
      if (line != null && line.length() + 1 + word.length() <= width) {
        line.append(' ').append(word);
      } else {
        Optional.ofNullable(line).ifPresent(full -> lines.add(full.toString().stripTrailing()));
        line = new StringBuilder(word);
      }
    }
    lines.add(String.valueOf(line));
    return lines;
  }

  /** Each line of a text, broken where it is too long. */
  public static String wrapped(String text, int width) {
    return Arrays.stream(text.split("\n", -1))
        .flatMap(line -> of(line, width).stream())
        .collect(Collectors.joining("\n"));
  }

  /** Some notes as sentences. */
  public static String sentences(Stream<Note> notes) {
    return notes
        .map(note -> Character.toUpperCase(note.text().charAt(0)) + note.text().substring(1) + ".")
        .collect(Collectors.joining(" "));
  }
}
