package io.ximax.model.matrixfile;

import io.ximax.model.document.Numbers;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the cells of a text table apart: numbers, labels, and values that went wrong. */
final class Cells {
  private static final Pattern FAILED_VALUE = Pattern.compile("(?i)nan|inf|infinity|n/?a|null|#.*");

  /** Stands for a workbook's date, which may be a title's, or a number that was taken for one. */
  static final String DATE = "a date";

  static final String NOT_COMPUTED = "#FORMULA NOT COMPUTED: save it from a spreadsheet";

  /** A spreadsheet's error values start with '#' too, and must not make their row vanish. */
  private static final Pattern ERROR_VALUE =
      Pattern.compile(
          "(?s)#(?:N/A|[A-Z/0]+[!?]|#+[,;\t]|FORMULA NOT|GETTING_DATA|(?:TRUE|FALSE)$).*");

  private Cells() {}

  /** Whether a line, or the first cell of a row, begins a comment. */
  static boolean isComment(String text) {
    return text.startsWith("%") || (text.startsWith("#") && !ERROR_VALUE.matcher(text).matches());
  }

  /** The value of a cell with either decimal mark, or NaN. */
  static double value(String cell) {
    return cell.endsWith(",") || cell.startsWith(",")
        ? Double.NaN
        : Numbers.parse(cell.replace(',', '.'));
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(value(cell));
  }

  /** Whether a cell is a word, and not a number or an attempt at one. */
  static boolean isLabel(String cell) {
    if (cell.isEmpty() || FAILED_VALUE.matcher(cell).matches()) {
      return false;
    }
    // "(m/s)" is a unit, but "(1.5)" and "[[1.5" are numbers that went wrong.
    char first = (cell.replaceFirst("^[(\\[]+", "") + "(").charAt(0);
    return !Character.isDigit(first) && !Numbers.isMinus(first) && "+.,(".indexOf(first) < 0;
  }

  /** Whether a line holds numbers and nothing else, but for empty cells and a leading label. */
  static boolean areNumbers(List<String> cells) {
    List<String> values =
        !cells.isEmpty() && isLabel(cells.get(0)) ? cells.subList(1, cells.size()) : cells;
    return !values.isEmpty() && values.stream().allMatch(cell -> cell.isEmpty() || isNumber(cell));
  }
}
