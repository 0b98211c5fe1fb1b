package io.ximax.model.matrixfile;

import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.MatlabLiteral;
import io.ximax.model.expression.Scope;
import io.ximax.model.expression.Tape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A {@code .m} file of plain assignments. Nothing is run: a statement that could change a variable
 * in any other way is refused.
 */
final class MatlabScript {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?s)([A-Za-z][\\w.]*+)\\s*+=(?!=)\\s*+(.*)");
  private static final Pattern HARMLESS =
      Pattern.compile("clc|close all|format( \\w+)*|pkg load \\w+|(disp|eig)\\(\\w+\\)|[A-Z]");
  private static final Pattern CLEAR = Pattern.compile("clear( all| variables)?|clearvars");
  private static final Pattern LAST_LINE = Pattern.compile("[^%#]*(]'?;?|=[^%#]*;)\\s*+(%.*)?");

  private static final Pattern TEXT = Pattern.compile("\"(\\d{1,9})\"");
  private static final Pattern FIELD = Pattern.compile("(?<=[A-Za-z]\\w{0,63})\\.(?=[A-Za-z])");

  private final Map<String, Stored> variables = new LinkedHashMap<>();
  private final List<String> comments = new ArrayList<>();

  /** The texts in quotes. In the code, each is replaced by its place here. */
  private final List<String> texts = new ArrayList<>();

  private final String source;
  private Scope scalars = new Scope(new Tape(0));

  MatlabScript(String source) {
    this.source = source;
  }

  /** A table's title may hold brackets too, but a table does not end in one. */
  static boolean recognizes(List<String> lines, Path file) {
    List<String> code =
        lines.stream()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("%"))
            .toList();
    return !code.isEmpty()
        && !code.get(0).startsWith("[[")
        && (file.toString().toLowerCase(Locale.ROOT).endsWith(".m")
            ? code.stream().anyMatch(line -> line.contains("=") || line.contains("["))
            : code.stream().anyMatch(line -> line.contains("["))
                && LAST_LINE.matcher(code.get(code.size() - 1)).matches());
  }

  Map<String, Stored> variables(List<String> lines) {
    StringBuilder statement = new StringBuilder();
    int first = 1;
    int depth = 0;
    int commented = 0;
    for (int k = 0; k < lines.size(); k++) {
      String line = lines.get(k).strip();
      commented += line.matches("[%#]\\{") ? 1 : commented > 0 && line.matches("[%#]}") ? -1 : 0;
      String code = commented > 0 ? "" : withoutComment(line);
      for (int column = 0; column < code.length(); column++) {
        char c = code.charAt(column);
        depth += "[({".indexOf(c) >= 0 ? 1 : "])}".indexOf(c) >= 0 ? -1 : 0;
        if (depth == 0 && ";,\n".indexOf(c) >= 0) {
          carryOut(statement.toString().strip(), new Place(source, first));
          statement.setLength(0);
        } else {
          first = statement.isEmpty() ? k + 1 : first;
          statement.append(c);
        }
      }
    }
    if (!statement.toString().isBlank()) {
      throw new Place(source, first).error("the brackets of this statement do not close");
    }
    return variables;
  }

  /** The code of a line with its texts taken out, ending in a line feed unless it is continued. */
  private String withoutComment(String line) {
    StringBuilder code = new StringBuilder();
    for (int k = 0; k < line.length(); k++) {
      char c = line.charAt(k);
      if (line.startsWith("...", k)) {
        return code + " ";
      }
      if (c == '%' || c == '#') {
        comments.add(line.substring(k));
        break;
      }
      boolean opensText =
          c == '"' || (c == '\'' && (k == 0 || " =,;([{".indexOf(line.charAt(k - 1)) >= 0));
      int end = opensText ? line.indexOf(c, k + 1) : -1;
      code.append(end < 0 ? String.valueOf(c) : "\"" + texts.size() + "\"");
      if (end >= 0) {
        texts.add(line.substring(k + 1, end));
        k = end;
      }
    }
    return code + "\n";
  }

  private void carryOut(String statement, Place place) {
    Matcher assignment = ASSIGNMENT.matcher(statement);
    if (assignment.matches()) {
      assign(assignment.group(1), assignment.group(2), place);
    } else if (statement.startsWith("[") && !statement.contains("=")) {
      assign("ans", statement, place);
    } else if (CLEAR.matcher(statement).matches()) {
      variables.clear();
      scalars = new Scope(new Tape(0));
    } else if (!statement.isEmpty() && !HARMLESS.matcher(statement).matches()) {
      throw place.error(
          "%s is not a plain assignment such as A = [0 1; -2 -3], and ximax runs no code; run the script, and save('plant.mat', 'A')"
              .formatted(Names.quote(statement)));
    }
  }

  /** A value that cannot be worked out matters only if it is the one that is wanted. */
  private void assign(String name, String text, Place place) {
    Stored value;
    Double scalar = null;
    try {
      if (TEXT.matcher(text).replaceAll("").matches("[\\s{},;']*") && !text.isEmpty()) {
        value =
            Stored.text(
                () ->
                    TEXT.matcher(text)
                        .results()
                        .map(found -> Integer.parseInt(found.group(1)))
                        .filter(k -> k < texts.size())
                        .map(texts::get)
                        .toList());
      } else {
        SparseMatrix matrix = evaluate(name, text, place);
        scalar = matrix.rows() == 1 && matrix.columns() == 1 ? matrix.toDense().get(0) : null;
        value =
            new Stored.Matrix(
                matrix.rows() + "x" + matrix.columns() + " matrix",
                false,
                where -> Headers.withRemarks(FileMatrix.of(matrix), comments));
      }
    } catch (PlacedException e) {
      value =
          new Stored.Unreadable(
              "not a plain matrix",
              "line %s: %s. Run the script, and save the matrix to a MAT file"
                  .formatted(place.line(), e.problem()));
    }
    scalars.assign(FIELD.matcher(name).replaceAll("__"), scalar);
    variables.keySet().removeIf(field -> field.startsWith(name + "."));
    variables.put(name, value);
  }

  private SparseMatrix evaluate(String name, String text, Place place) {
    List<List<String>> rows =
        text.contains("[")
            ? MatlabLiteral.rows(text, place, name)
            : List.of(List.of(MatlabLiteral.unambiguous(text, place, name)));
    SparseMatrix matrix =
        new SparseMatrix(rows.size(), rows.isEmpty() ? 0 : rows.get(0).size(), place);
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j < matrix.columns(); j++) {
        matrix.add(
            i,
            j,
            scalars.constant(
                new Node.Scalar(FIELD.matcher(rows.get(i).get(j)).replaceAll("__"), place),
                name + ", row " + (i + 1) + ", column " + (j + 1)));
      }
    }
    return matrix;
  }
}
