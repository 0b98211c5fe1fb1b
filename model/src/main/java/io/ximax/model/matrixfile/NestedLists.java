package io.ximax.model.matrixfile;

import io.ximax.model.Note;
import io.ximax.model.document.Names;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Matrices as lists of rows: JSON, and what Python prints for a list, a NumPy array or a
 * state-space system. Each may have a name, and scalars such as "dt = 0.1" may stand between them.
 */
final class NestedLists {
  private static final String NAME = "(?:([A-Za-z]\\w*+)[ \\t]*+[=:]\\s*+|Out\\[\\d++]:\\s*+)?";
  private static final String WRAPPER = "((?:(?:np|numpy)\\.)?(?:array|matrix)\\(\\s*+)";
  private static final Pattern FIRST_ROW =
      Pattern.compile(
          "(?m)^[ \\t]*+%s(%s\\[|\\[\\s*+\\[)\\s*+(\\[\\s*+)?([-+−.\\d]|np\\.|(?i:nan|inf))"
              .formatted(NAME, WRAPPER));

  private static final Pattern OPENING = Pattern.compile(NAME + WRAPPER + "?+(?=\\[)");
  private static final Pattern CLOSING =
      Pattern.compile("(\\s*+,\\s*+(dtype=[\\w.']++|shape=\\([\\d, ]*+\\)))*+\\s*+\\)");
  private static final Pattern END_OF_LINE = Pattern.compile("[ \\t,]*+(#.*+)?(\\n|\\z)");
  private static final Pattern SCALAR = Pattern.compile("(\\w++)\\s*+[=:]\\s*+(\\S++)\\s*+(#.*)?");

  /** Python would do something here, or the line holds numbers that belong to no list. */
  private static final Pattern CODE =
      Pattern.compile(".*(=|\\w\\(.|(?<!\\w)\\[\\s*+[\\[\\d.-]|[\\[{]$).*|[-+.\\d].*");

  private static final Pattern NUMPY_SCALAR = Pattern.compile("np\\.\\w++\\((.*)\\)");

  /** By default NumPy prints no more decimals than eight. */
  private static final Pattern ROUNDED = Pattern.compile("\\.\\d{8}(?!\\d)");

  private final String text;
  private final String source;
  private final boolean column;
  private final List<String> remarks = new ArrayList<>();
  private int at;
  private int line = 1;

  /** Takes whether a list of numbers is a column, and not a row. */
  NestedLists(String text, String source, boolean column) {
    this.text = text;
    this.source = source;
    this.column = column;
  }

  /**
   * In MATLAB, A = [[1, 2], [3, 4]] is one row. A script is known by its name or its semicolons.
   */
  static boolean recognizes(String text, Path file) {
    return text.contains("[")
        && FIRST_ROW.matcher(text).find()
        && !(MatlabScript.isNamedLikeOne(file) && text.contains("="))
        && text.lines()
            .noneMatch(line -> line.split("#", 2)[0].contains(";") && line.contains("]"));
  }

  /** A list without a name is called by its place, as "array 1" is. */
  Map<String, Stored> variables() {
    Map<String, Stored> variables = new LinkedHashMap<>();
    while (skip(" \t\n") < text.length()) {
      Place place = new Place(source, line);
      Matcher opening = ahead(OPENING);
      if (opening == null) {
        other(variables, place);
      } else {
        String name =
            Objects.requireNonNullElse(opening.group(1), "array " + (variables.size() + 1));
        variables.put(name, array(opening.group(2) != null));
      }
    }
    return variables;
  }

  private void other(Map<String, Stored> variables, Place place) {
    int end = text.indexOf('\n', at);
    String content = text.substring(at, end < 0 ? text.length() : end).strip();
    advanceTo(end < 0 ? text.length() : end);
    Matcher scalar = SCALAR.matcher(content);
    String value = scalar.matches() ? scalar.group(2) : "";
    // python-control writes True for a period that is not specified.
    double number = value.equals("True") ? 1 : Numbers.parse(value);
    if (value.equals("None") || Double.isFinite(number)) {
      variables.put(
          scalar.group(1), Double.isFinite(number) ? Stored.scalar(number) : Stored.empty());
    } else if (content.matches("(#|>>>|In \\[).*") || !CODE.matcher(content).matches()) {
      remarks.add(content);
    } else {
      throw place.error(
          "%s is not a list of rows such as [[0, 1], [-2, -3]], and ximax runs no code; save the matrix with numpy.save"
              .formatted(Names.quote(content)));
    }
  }

  private Stored array(boolean wrapped) {
    int start = at;
    Place place = new Place(source, line);
    List<List<String>> rows = new ArrayList<>();
    at++;
    boolean flat = !text.startsWith("[", skip(" \t\n"));
    if (flat) {
      rows.add(entries());
    } else {
      while (text.startsWith("[", skip(" \t\n,"))) {
        at++;
        rows.add(entries());
      }
      require(text.startsWith("]", at++));
    }
    require((!wrapped || ahead(CLOSING) != null) && ahead(END_OF_LINE) != null);
    String printed = text.substring(start, at);
    boolean rounded = (wrapped || !printed.contains(",")) && ROUNDED.matcher(printed).find();
    boolean upright = flat && column;
    int length = rows.get(0).size();
    return new Stored.Matrix(
        "list of " + (flat ? "numbers" : "rows"),
        upright ? new Stored.Shape(length, 1) : new Stored.Shape(rows.size(), length),
        where -> {
          SparseMatrix values = values(rows, place);
          FileMatrix matrix =
              Headers.withRemarks(FileMatrix.of(upright ? values.transposed() : values), remarks);
          return rounded
              ? matrix.with(
                  Note.Code.ROUNDED_INPUT.note(
                      "%s has the eight decimals to which NumPy rounds what it prints; save the"
                          + " matrix with numpy.save for a proof about your own",
                      source))
              : matrix;
        });
  }

  /** The words up to the bracket that closes a row. Between commas there must be one. */
  private List<String> entries() {
    List<String> entries = new ArrayList<>();
    while (skip(" \t\n") < text.length() && text.charAt(at) != ']') {
      int start = at;
      while (at < text.length() && " \t\n,[]".indexOf(text.charAt(at)) < 0) {
        at++;
      }
      require(at > start);
      if (text.startsWith("...", start)) {
        throw new Place(source, line)
            .error("NumPy has left out entries here; save the matrix with numpy.save");
      }
      entries.add(text.substring(start, at));
      if (text.startsWith(",", skip(" \t\n"))) {
        at++;
      }
    }
    require(at++ < text.length());
    return entries;
  }

  private static SparseMatrix values(List<List<String>> rows, Place place) {
    SparseMatrix matrix = new SparseMatrix(rows.size(), rows.get(0).size(), place);
    for (int i = 0; i < matrix.rows(); i++) {
      if (rows.get(i).size() != matrix.columns()) {
        throw place.error(
            "row %s has %s entries, but row 1 has %s"
                .formatted(i + 1, rows.get(i).size(), matrix.columns()));
      }
      for (int j = 0; j < matrix.columns(); j++) {
        String word = rows.get(i).get(j);
        double value =
            Numbers.parse(
                word.endsWith(")") ? NUMPY_SCALAR.matcher(word).replaceFirst("$1") : word);
        if (!Double.isFinite(value)) {
          throw place.error(
              "row %s, column %s is %s, which is not a finite real number such as -1234.5"
                  .formatted(i + 1, j + 1, Names.quote(word)));
        }
        matrix.add(i, j, value);
      }
    }
    return matrix;
  }

  private void require(boolean sound) {
    if (!sound) {
      throw new Place(source, line)
          .error("a matrix must be one list of rows by itself, as in [[0, 1], [-2, -3]]");
    }
  }

  private int skip(String characters) {
    int end = at;
    while (end < text.length() && characters.indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    advanceTo(end);
    return at;
  }

  /** Moves past a pattern if it comes next. */
  private @Nullable Matcher ahead(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    advanceTo(matcher.end());
    return matcher;
  }

  private void advanceTo(int end) {
    for (; at < end; at++) {
      line += text.charAt(at) == '\n' ? 1 : 0;
    }
  }
}
