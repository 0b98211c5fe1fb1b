package io.ximax.model.matrixfile;

import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Columns of text to the right of a table's numbers. Only the header can tell that one holds labels
 * or remarks, and not the symbols of a column of the matrix.
 */
final class TextColumns {
  private static final Pattern LABELS =
      Pattern.compile("(?i)(state|row|variable)s?([ _]?names?)?|names?|labels?|index");
  private static final Pattern REMARKS =
      Pattern.compile("(?i)(remark|comment|note|description|meaning|unit|source)s?");

  private final List<Table.Row> rows;
  private final List<List<String>> preamble;
  private final String source;

  /** Where the numbers end. */
  private final int end;

  TextColumns(List<Table.Row> rows, List<List<String>> preamble, String source) {
    this.rows = rows;
    this.preamble = preamble;
    this.source = source;
    int last = rows.stream().mapToInt(row -> endOfNumbers(row.cells())).max().orElseThrow();
    end = last > 0 ? last : Integer.MAX_VALUE;
  }

  private static int endOfNumbers(List<String> cells) {
    int end = cells.size();
    while (end > 0 && (cells.get(end - 1).isEmpty() || isText(cells.get(end - 1)))) {
      end--;
    }
    return end;
  }

  private static boolean isText(String cell) {
    return Cells.isLabel(cell) && !cell.equals(Cells.DATE);
  }

  /** The rows without those columns. */
  List<Table.Row> numbers() {
    return rows.stream()
        .map(
            row ->
                row.cells().size() <= end
                    ? row
                    : new Table.Row(row.line(), row.cells().subList(0, end)))
        .toList();
  }

  /**
   * The labels of the rows, if one of the columns holds them.
   *
   * @throws InputException for a column that is neither labels nor remarks
   */
  List<String> labels(boolean labelledAlready) {
    List<String> header =
        preamble.stream()
            .filter(line -> line.size() >= end && !line.get(end - 1).isEmpty())
            .findFirst()
            .orElse(List.of());
    List<String> labels = List.of();
    int[] filled =
        rows.stream()
            .flatMapToInt(
                row -> IntStream.range(end, row.cells().size()).filter(k -> !row.cell(k).isEmpty()))
            .distinct()
            .sorted()
            .toArray();
    for (int column : filled) {
      String title = column < header.size() ? header.get(column) : "";
      if (REMARKS.matcher(title).matches()) {
        continue;
      }
      List<String> cells = rows.stream().map(row -> row.cell(column)).toList();
      if (labelledAlready || !labels.isEmpty() || !areLabels(cells, title, header)) {
        int first = (int) cells.stream().takeWhile(String::isEmpty).count();
        throw new Place(source, rows.get(first).line())
            .error(
                "column %s%s holds text such as %s, and no numbers; put labels in the first column, head remarks with 'remark', or remove it"
                    .formatted(
                        column + 1,
                        title.isEmpty() ? "" : " (" + Names.quote(title) + ")",
                        Names.quote(cells.get(first))));
      }
      labels = cells;
    }
    return labels;
  }

  private static boolean areLabels(List<String> cells, String title, List<String> header) {
    Set<String> names = Set.copyOf(cells);
    return names.size() == cells.size()
        && !names.contains("")
        && (Set.copyOf(header).containsAll(names) || LABELS.matcher(title).matches());
  }
}
