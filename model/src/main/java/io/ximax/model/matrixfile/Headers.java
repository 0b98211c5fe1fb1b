package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the lines around a matrix that could label it. Only the model can tell which does. */
final class Headers {
  static final int MOST_LINES = 50;

  /** How far from one end of its line a list of names is looked for. */
  private static final int MOST_OTHER_WORDS = 8;

  private static final Pattern WORDS = Pattern.compile("[\\s,;:=#%|\"\\[\\](){}]+");
  private static final Pattern PHRASES = Pattern.compile("[,;:=#%|\"\\t]|\\s{2,}");
  private static final Pattern UNIT =
      Pattern.compile("(?<=[\\p{L}\\p{N}'])\\s?(\\([^(),]{0,20}\\)|\\[[^\\[\\],]{0,20}])");
  private static final Pattern DECORATION =
      Pattern.compile("^[\\s\\[({]*+'(.*)'[\\s\\])}.]*+$|^[\\s\\[({]*+(.*?)[\\s\\])}.]*+$");
  private static final Pattern OF_UNITS = Pattern.compile("[(\\[].*|.*(/(?!dt)|[°^]).*");

  private Headers() {}

  /**
   * The lines above the numbers that stand cell by cell above their columns.
   *
   * @param width the cells of a row, with its label
   * @param aligned whether separators keep cells apart, as spaces do not for the words of a title
   */
  static List<Labels> above(List<List<String>> preamble, int width, int columns, boolean aligned) {
    List<Labels> headers = new ArrayList<>();
    for (List<String> line :
        preamble.subList(Math.max(0, preamble.size() - MOST_LINES), preamble.size())) {
      int end = Math.min(width, line.size());
      List<String> names = line.subList(Math.max(0, end - columns), end);
      if ((end == width || end == columns) && names.stream().anyMatch(Cells::isLabel)) {
        boolean plain =
            columns > 1
                && new HashSet<>(names).size() == columns
                && names.stream()
                    .noneMatch(
                        name -> OF_UNITS.matcher(UNIT.matcher(name).replaceAll("")).matches());
        Labels.Standing spaced =
            line.size() == end ? Labels.Standing.LIKELY : Labels.Standing.POSSIBLE;
        headers.add(
            new Labels(
                names,
                !plain ? Labels.Standing.POSSIBLE : aligned ? Labels.Standing.CERTAIN : spaced));
      }
    }
    return headers;
  }

  /** For a matrix that must be square, names the row or column that a data frame has added. */
  static void refuseCounters(SparseMatrix matrix, Place place) {
    if (Math.abs(matrix.rows() - matrix.columns()) != 1) {
      return;
    }
    boolean header = matrix.rows() > matrix.columns();
    double[] edge = new double[Math.min(matrix.rows(), matrix.columns())];
    matrix.forEach(
        (row, column, value) -> {
          if ((header ? row : column) == 0) {
            edge[row + column] += value;
          }
        });
    if (edge.length > 1
        && (edge[0] == 0 || edge[0] == 1)
        && IntStream.range(0, edge.length).allMatch(k -> edge[k] == edge[0] + k)) {
      throw place.error(
          "the matrix is %s x %s, and its first %s counts from %s, like %s; remove it, or save with header=False, index=False in pandas"
              .formatted(
                  matrix.rows(),
                  matrix.columns(),
                  header ? "row" : "column",
                  (int) edge[0],
                  header ? "a header row of column numbers" : "an index column"));
    }
  }

  /** Adds what titles and comments could say, as in "# states: h1, h2", to a matrix's labels. */
  static FileMatrix withRemarks(FileMatrix matrix, List<String> lines) {
    int rows = matrix.values().rows();
    int columns = matrix.values().columns();
    return matrix
        .remarked(lines.subList(0, Math.min(lines.size(), MOST_LINES)))
        .labelled(
            rows == columns || !matrix.rowLabels().isEmpty()
                ? matrix.rowLabels()
                : within(lines, rows),
            Stream.concat(within(lines, columns).stream(), matrix.columnLabels().stream())
                .toList());
  }

  private static List<Labels> within(List<String> lines, int count) {
    Set<List<String>> lists = new LinkedHashSet<>();
    for (String line : lines.subList(0, count > 1 ? Math.min(lines.size(), MOST_LINES) : 0)) {
      for (String text : List.of(line, UNIT.matcher(line).replaceAll(""))) {
        for (Pattern separator : List.of(WORDS, PHRASES)) {
          List<String> parts =
              separator
                  .splitAsStream(text)
                  .map(part -> DECORATION.matcher(part).replaceFirst("$1$2"))
                  .filter(part -> !part.isEmpty())
                  .toList();
          IntStream.rangeClosed(0, parts.size() - count)
              .filter(start -> Math.min(start, parts.size() - count - start) <= MOST_OTHER_WORDS)
              .forEach(start -> lists.add(parts.subList(start, start + count)));
        }
      }
    }
    return lists.stream().map(names -> new Labels(names, Labels.Standing.POSSIBLE)).toList();
  }
}
