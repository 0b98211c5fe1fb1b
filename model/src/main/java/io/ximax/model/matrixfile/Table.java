package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The cells of delimited text or of a sheet. Titles, a header and row labels are recognized. Every
 * other cell must be a number, and a decimal mark that could be read two ways is refused.
 */
final class Table {
  private static final Pattern GROUPED = Pattern.compile("[-+−]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** The cells of a line that has any. */
  record Row(int line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private record Cell(Place place, int row, int column, String text) {
    InputException error(String problem) {
      return place.error("row " + (row + 1) + ", column " + (column + 1) + " " + problem);
    }
  }

  private final String source;
  private final Separator separator;
  private List<Row> rows;
  private final List<List<String>> preamble = new ArrayList<>();

  /** The first cell that shows each decimal mark, and whether any shows it beyond doubt. */
  private final Map<Character, Cell> marks = new TreeMap<>();

  private boolean markIsCertain;

  private Table(List<Row> rows, Separator separator, String source) {
    this.rows = rows;
    this.separator = separator;
    this.source = source;
  }

  /** Reads delimited text, whose first line has the given number. */
  static FileMatrix read(List<String> text, int firstLine, String source) {
    List<String> lines =
        text.stream().map(line -> Cells.isComment(line.strip()) ? "" : line).toList();
    Separator separator = Separator.detect(lines.stream().filter(line -> !line.isBlank()).toList());
    List<Row> rows = new ArrayList<>();
    for (int k = 0; k < lines.size(); k++) {
      List<String> cells = separator.split(lines.get(k));
      if (!cells.isEmpty()) {
        rows.add(new Row(firstLine + k, cells));
      }
    }
    Table table = new Table(rows, separator, source);
    FileMatrix matrix = table.readCells();
    int top = table.rows.get(0).line() - firstLine;
    return Headers.withRemarks(
        matrix,
        IntStream.range(0, text.size())
            .filter(k -> !text.get(k).isBlank() && (k < top || lines.get(k).isEmpty()))
            .mapToObj(text::get)
            .toList());
  }

  /** Reads the cells of a sheet. */
  static FileMatrix ofSheet(List<Row> all, String source) {
    Table table =
        new Table(all.stream().filter(row -> !isComment(row)).toList(), Separator.COMMA, source);
    FileMatrix matrix = table.readCells();
    int top = table.rows.get(0).line();
    return Headers.withRemarks(
        matrix,
        all.stream()
            .filter(row -> row.line() < top || isComment(row))
            .map(row -> String.join(",", row.cells()))
            .toList());
  }

  /** Before numbers, a cell such as "#1" or "###" is a label or a value that went wrong. */
  private static boolean isComment(Row row) {
    List<String> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    return Cells.isComment(filled.get(0))
        && (filled.get(0).startsWith("# ") || filled.stream().noneMatch(Cells::isNumber));
  }

  private FileMatrix readCells() {
    dropPreamble();
    TextColumns text = new TextColumns(rows, preamble, source);
    rows = text.numbers();
    int width = usualWidth();
    int skipped = labelColumns(width);
    List<String> first = skipped == 0 ? List.of("") : column(skipped - 1);
    List<String> last = text.labels(first.stream().allMatch(Cells::isLabel));
    List<String> names = last.isEmpty() ? first : last;
    SparseMatrix matrix = toMatrix(width, skipped);
    return FileMatrix.of(matrix)
        .labelled(
            names.stream().allMatch(Cells::isLabel) ? List.of(Labels.certain(names)) : List.of(),
            Headers.above(preamble, width, matrix.columns(), separator != Separator.SPACES));
  }

  private void dropPreamble() {
    List<Row> all = rows;
    while (!rows.isEmpty() && (isPreamble(rows.get(0).cells()) || isUnits(rows.get(0).cells()))) {
      preamble.add(rows.get(0).cells());
      rows = all.subList(preamble.size(), all.size());
    }
    if (rows.isEmpty()) {
      throw new Place(source, 0).error("the file holds no row of numbers");
    }
  }

  /** Below a header, dashes mark the states that have no unit. */
  private boolean isUnits(List<String> cells) {
    return !preamble.isEmpty() && cells.contains("-") && cells.stream().noneMatch(Cells::isNumber);
  }

  private boolean isPreamble(List<String> cells) {
    List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    long labels = filled.stream().filter(Cells::isLabel).count();
    if (labels == 0) {
      // A data frame's numbered columns, above its numbered or labelled rows.
      return rows.size() > 1
          && cells.get(0).isEmpty()
          && counts(cells.subList(1, cells.size()))
          && !rows.get(1).cells().get(0).isEmpty();
    }
    if (beginsLike(rows.get(rows.size() - 1).cells(), cells)) {
      return false;
    }
    boolean rowShaped = cells.size() == rows.get(rows.size() - 1).cells().size();
    boolean textual =
        2 * labels > filled.size()
            && !(labels == 2 && filled.size() == 3 && Cells.isNumber(filled.get(2)) && rowShaped);
    boolean labelledRows = Cells.isLabel(rows.get(rows.size() - 1).cells().get(0));
    return Cells.isLabel(filled.get(0))
        && (textual || (!rowShaped && !(labelledRows && Cells.areNumbers(cells))));
  }

  /** Whether a line has a label and numbers where a row has them, whatever remarks follow. */
  private static boolean beginsLike(List<String> row, List<String> cells) {
    List<String> label = row.stream().takeWhile(cell -> !Cells.isNumber(cell)).toList();
    int start = label.size();
    int end = start + (int) row.stream().skip(start).takeWhile(Cells::isNumber).count();
    return end > start
        && (end > start + 1 || end < row.size())
        && cells.size() >= end
        && label.stream().filter(Cells::isLabel).count() == 1
        && cells.subList(start, end).stream().allMatch(Cells::isNumber);
  }

  /** Whether the cells count up from 0 or from 1. */
  private static boolean counts(List<String> cells) {
    int first = !cells.isEmpty() && cells.get(0).equals("0") ? 0 : 1;
    return IntStream.range(0, cells.size())
        .allMatch(k -> cells.get(k).equals(Integer.toString(first + k)));
  }

  /** The number of leading columns that are empty or hold row labels. */
  private int labelColumns(int width) {
    int skipped = 0;
    while (column(skipped).stream().allMatch(String::isEmpty)) {
      skipped++;
    }
    List<String> first = column(skipped);
    List<String> header = preamble.isEmpty() ? List.of() : preamble.get(preamble.size() - 1);
    boolean unnamed =
        header.size() == width
            ? header.get(skipped).isEmpty()
            : header.size() == width - 1 && width > 2;
    if (width > skipped + 1
        && first.stream().allMatch(Cells::isLabel)
        && !first.contains(Cells.DATE)) {

      return skipped + 1;
    }
    return unnamed && rows.size() > 1 && counts(first) ? skipped + 1 : skipped;
  }

  private List<String> column(int index) {
    return rows.stream().map(row -> row.cell(index)).toList();
  }

  /** The most common row length, and the greater of two that are equally common. */
  private int usualWidth() {
    Map<Integer, Integer> frequency = new TreeMap<>(Comparator.reverseOrder());
    rows.forEach(row -> frequency.merge(row.cells().size(), 1, Integer::sum));
    return Collections.max(frequency.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private SparseMatrix toMatrix(int width, int skipped) {
    SparseMatrix matrix = new SparseMatrix(rows.size(), width - skipped, new Place(source, 0));
    for (int i = 0; i < rows.size(); i++) {
      List<String> cells = rows.get(i).cells();
      Place place = new Place(source, rows.get(i).line());
      for (int j = skipped; j < Math.max(width, cells.size()); j++) {
        Cell cell = new Cell(place, i, j - skipped, j < cells.size() ? cells.get(j) : "");
        if (j >= width) {
          throw cell.error("lies beyond the " + (width - skipped) + " columns of the other rows");
        }
        matrix.add(i, j - skipped, value(cell));
      }
    }
    checkDecimalMark();
    return matrix;
  }

  private double value(Cell cell) {
    double value = Cells.value(cell.text());
    if (!Double.isFinite(value)) {
      throw cell.error(
          cell.text().isEmpty()
              ? "is empty; write 0 if that is meant"
              : "is "
                  + Names.quote(cell.text())
                  + ", which is not a finite real number such as -1234.5");
    }
    for (char mark : new char[] {'.', ','}) {
      if (cell.text().indexOf(mark) >= 0) {
        marks.putIfAbsent(mark, cell);
        markIsCertain = markIsCertain || !GROUPED.matcher(cell.text()).matches();
      }
    }
    return value;
  }

  private void checkDecimalMark() {
    Cell point = marks.get('.');
    Cell comma = marks.get(',');
    if (point != null && comma != null) {
      throw comma.error(
          "is '"
              + comma.text()
              + "' and line "
              + point.place().line()
              + " has '"
              + point.text()
              + "'; use one decimal mark and no thousands separators");
    }
    Cell unusual = separator == Separator.SEMICOLON ? point : comma;
    if (unusual != null && !markIsCertain) {
      throw unusual.error(
          "is '"
              + unusual.text()
              + "', which is ambiguous: the mark may separate thousands or decimals; remove it, or"
              + " write one more decimal");
    }
  }
}
