package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the Matrix Market exchange format. Repeated coordinates add up, as in SciPy and MATLAB. */
final class MatrixMarket {
  private static final String BANNER = "%%matrixmarket";
  private static final Pattern SPACES = Pattern.compile("\\h+");

  private final Iterator<String> lines;
  private final String source;
  private int line;

  /** What an entry is multiplied by across the diagonal: 0 for a general matrix. */
  private int mirror;

  private MatrixMarket(String text, String source) {
    lines = text.lines().iterator();
    this.source = source;
  }

  static boolean recognizes(String text, Path file) {
    return text.stripLeading().regionMatches(true, 0, BANNER, 0, BANNER.length())
        || file.toString().toLowerCase(Locale.ROOT).endsWith(".mtx");
  }

  static SparseMatrix read(String text, String source) {
    return new MatrixMarket(text, source).read();
  }

  private SparseMatrix read() {
    boolean coordinate = banner().equals("coordinate");
    List<String> size = record(coordinate ? 3 : 2, "the line of sizes");
    SparseMatrix matrix =
        new SparseMatrix(whole(size.get(0), "rows"), whole(size.get(1), "columns"), place());
    if (mirror != 0 && matrix.rows() != matrix.columns()) {
      throw place().error("a symmetric matrix must be square");
    }
    if (coordinate) {
      readCoordinates(matrix, whole(size.get(2), "entries"));
    } else {
      readArray(matrix);
    }
    if (!next(true).isEmpty()) {
      throw place().error("there are more entries than the line of sizes announces");
    }
    return matrix;
  }

  private String banner() {
    List<String> words = next(false);
    if (words.size() < 5 || !words.get(0).equalsIgnoreCase(BANNER)) {
      throw place()
          .error(
              "a Matrix Market file starts like '%%MatrixMarket matrix coordinate real general'");
    }
    if (words.get(3).equalsIgnoreCase("complex") || words.get(3).equalsIgnoreCase("pattern")) {
      throw place().error("this is a " + words.get(3) + " matrix; save one with real values");
    }
    cell(words.get(3)).choice("field", List.of("real", "double", "integer", "unsigned-integer"));
    mirror =
        switch (cell(words.get(4))
            .choice("symmetry", List.of("general", "symmetric", "skew-symmetric", "hermitian"))) {
          case "general" -> 0;
          case "skew-symmetric" -> -1;
          default -> 1;
        };
    return cell(words.get(2)).choice("layout", List.of("coordinate", "array"));
  }

  private void readCoordinates(SparseMatrix matrix, long count) {
    if (count > Limits.FILE_ENTRIES) {
      throw place().error(count + " entries are above the limit of " + Limits.FILE_ENTRIES);
    }
    int triangle = 0;
    for (long k = 0; k < count; k++) {
      List<String> entry = record(3, "entry " + (k + 1) + " of " + count);
      int row = index(entry.get(0), "the row", matrix.rows());
      int column = index(entry.get(1), "the column", matrix.columns());
      int side = Integer.signum(row - column);
      if (mirror != 0 && side * triangle < 0) {
        throw place()
            .error(
                "a symmetric file lists one triangle, but row "
                    + (row + 1)
                    + ", column "
                    + (column + 1)
                    + " is in the other; mark the file 'general' if it lists both");
      }
      triangle = side == 0 ? triangle : side;
      put(matrix, row, column, entry.get(2));
    }
  }

  private void readArray(SparseMatrix matrix) {
    for (int column = 0; column < matrix.columns(); column++) {
      int first = mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
      for (int row = first; row < matrix.rows(); row++) {
        put(matrix, row, column, record(1, "row " + (row + 1) + ", column " + (column + 1)).get(0));
      }
    }
  }

  private void put(SparseMatrix matrix, int row, int column, String text) {
    double value = cell(text).number("row " + (row + 1) + ", column " + (column + 1));
    if (mirror < 0 && row == column && value != 0) {
      throw place()
          .error(
              "a skew-symmetric matrix has 0 on its diagonal; mark the file 'general' and list both"
                  + " triangles");
    }
    matrix.add(row, column, value);
    if (mirror != 0 && row != column) {
      matrix.add(column, row, mirror * value);
    }
  }

  private int index(String text, String what, int count) {
    return (int) cell(text).wholeNumber(what, 1, count) - 1;
  }

  private long whole(String text, String what) {
    return cell(text).wholeNumber("the number of " + what, 0, Long.MAX_VALUE);
  }

  private List<String> record(int fields, String what) {
    List<String> words = next(true);
    if (words.size() != fields) {
      throw place()
          .error(
              words.isEmpty()
                  ? "the file ends before " + what
                  : what + " needs " + fields + " numbers, but has " + words.size());
    }
    return words;
  }

  /** The words of the next line that has any, or none at the end of the file. */
  private List<String> next(boolean skipComments) {
    while (lines.hasNext()) {
      String text = lines.next().strip();
      line++;
      if (!text.isEmpty() && !(skipComments && text.startsWith("%"))) {
        return Arrays.asList(SPACES.split(text, -1));
      }
    }
    return List.of();
  }

  private Node cell(String text) {
    return new Node.Scalar(text, place());
  }

  private Place place() {
    return new Place(source, line);
  }
}
