package io.ximax.model.matrixfile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the lines around a table that could name its columns. Only the model can tell which does.
 */
final class Headers {
  private static final int MOST_LINES = 50;

  /** How far from one end of its line a list of names is looked for. */
  private static final int MOST_OTHER_WORDS = 8;

  private static final Pattern WORD = Pattern.compile("[^\\s,;:=#%\"\\[\\]()]+");
  private static final Pattern UNIT =
      Pattern.compile("(?<=\\S)\\s*(\\([^()\\s,]*\\)|\\[[^\\[\\]\\s,]*])");

  private Headers() {}

  /**
   * Takes the comments, and the cells of each line above the numbers.
   *
   * @param width the cells of a row, with its label
   * @param aligned whether a line's cells stand above the columns, which words of a title do not
   */
  static List<Labels> of(
      List<String> comments, List<List<String>> preamble, int width, int columns, boolean aligned) {
    List<Labels> headers = new ArrayList<>();
    comments.stream().limit(MOST_LINES).forEach(comment -> addWords(comment, columns, headers));
    for (List<String> line :
        preamble.subList(Math.max(0, preamble.size() - MOST_LINES), preamble.size())) {
      int end = Math.min(width, line.size());
      List<String> names = line.subList(Math.max(0, end - columns), end);
      if ((end == width || end == columns) && names.stream().anyMatch(Cells::isLabel)) {
        boolean distinct = new HashSet<>(names).size() == columns;
        boolean units = names.stream().allMatch(name -> name.matches("[(\\[].*"));
        headers.add(new Labels(names, aligned && columns > 1 && distinct && !units));
      }
      addWords(String.join(" ", line), columns, headers);
    }
    return headers;
  }

  /** As in "# states: h1, h2", or in the header that {@code numpy.savetxt} writes. */
  private static void addWords(String line, int columns, List<Labels> headers) {
    List<String> words =
        WORD.matcher(UNIT.matcher(line).replaceAll(""))
            .results()
            .map(java.util.regex.MatchResult::group)
            .toList();
    int spare = columns > 1 ? words.size() - columns : -1;
    for (int start = 0; start <= spare; start++) {
      if (Math.min(start, spare - start) <= MOST_OTHER_WORDS) {
        headers.add(new Labels(words.subList(start, start + columns), false));
      }
    }
  }
}
