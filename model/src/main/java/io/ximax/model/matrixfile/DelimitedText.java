package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a matrix from delimited text. Titles, a header and row labels are recognized and dropped.
 * Every other cell must be a number, and a decimal mark that could be read two ways is refused.
 */
final class DelimitedText {
  private static final Pattern GROUPED = Pattern.compile("[-+−]?[1-9]\\d{0,2}[.,]\\d{3}");

  private record Row(int line, List<String> cells) {}

  private record Cell(Place place, int row, int column, String text) {
    InputException error(String problem) {
      return place.error("row " + (row + 1) + ", column " + (column + 1) + " " + problem);
    }
  }

  private final String source;
  private final Separator separator;
  private final List<Row> rows = new ArrayList<>();
  private final List<List<String>> preamble = new ArrayList<>();

  /** The first cell that shows each decimal mark, and whether any shows it beyond doubt. */
  private final Map<Character, Cell> marks = new TreeMap<>();

  private boolean markIsCertain;

  private DelimitedText(String text, String source) {
    this.source = source;
    List<String> lines = text.lines().map(line -> isComment(line.strip()) ? "" : line).toList();
    separator = Separator.detect(lines.stream().filter(line -> !line.isBlank()).toList());
    for (int k = 0; k < lines.size(); k++) {
      List<String> cells = separator.split(lines.get(k));
      if (!cells.isEmpty()) {
        rows.add(new Row(k + 1, cells));
      }
    }
  }

  static SparseMatrix read(String text, String source) {
    DelimitedText table = new DelimitedText(text, source);
    table.dropPreamble();
    return table.toMatrix();
  }

  /** A spreadsheet's error values start with '#' too, and must not make their row vanish. */
  private static boolean isComment(String line) {
    return line.startsWith("%")
        || (line.startsWith("#") && !line.matches("#(?:N/A|[A-Z/0]+[!?]|#+[,;\t]).*"));
  }

  private void dropPreamble() {
    while (!rows.isEmpty() && isPreamble(rows.get(0).cells())) {
      preamble.add(rows.remove(0).cells());
    }
    if (rows.isEmpty()) {
      throw new Place(source, 0).error("the file holds no row of numbers");
    }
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
    boolean rowShaped = cells.size() == rows.get(rows.size() - 1).cells().size();
    boolean textual =
        2 * labels > filled.size()
            && !(labels == 2 && filled.size() == 3 && Cells.isNumber(filled.get(2)) && rowShaped);
    boolean labelledRows = Cells.isLabel(rows.get(rows.size() - 1).cells().get(0));
    return Cells.isLabel(filled.get(0))
        && (textual || (!rowShaped && !(labelledRows && Cells.areNumbers(cells))));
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
    if (width > skipped + 1 && first.stream().allMatch(Cells::isLabel)) {
      preamble.forEach(line -> checkSameOrder(line, first));
      return skipped + 1;
    }
    return unnamed && rows.size() > 1 && counts(first) ? skipped + 1 : skipped;
  }

  private void checkSameOrder(List<String> header, List<String> labels) {
    List<String> names = header.subList(Math.max(0, header.size() - labels.size()), header.size());
    if (!names.equals(labels) && new HashSet<>(names).equals(new HashSet<>(labels))) {
      throw new Place(source, rows.get(0).line())
          .error(
              "the rows and the columns name the same states in different orders; sort them alike");
    }
  }

  private List<String> column(int index) {
    return rows.stream()
        .map(row -> index < row.cells().size() ? row.cells().get(index) : "")
        .toList();
  }

  /** The most common row length, and the greater of two that are equally common. */
  private int usualWidth() {
    Map<Integer, Integer> frequency = new TreeMap<>(Comparator.reverseOrder());
    rows.forEach(row -> frequency.merge(row.cells().size(), 1, Integer::sum));
    return Collections.max(frequency.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private SparseMatrix toMatrix() {
    int width = usualWidth();
    int skipped = labelColumns(width);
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
