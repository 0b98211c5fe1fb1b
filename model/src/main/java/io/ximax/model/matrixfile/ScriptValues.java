package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.MatlabLiteral;
import io.ximax.model.expression.Scope;
import io.ximax.model.expression.Tape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The right side of one assignment: a literal, a text, another variable, or one of the few
 * functions that only spell a value out. There is no arithmetic but that of scalars.
 */
final class ScriptValues {
  private static final Pattern CALL = Pattern.compile("(?<![\\w.])([a-z]++)\\s*+\\(");
  private static final Pattern NAMED = Pattern.compile("(?s)(\\w++)\\s*+=(?!=)(.*)");
  private static final Pattern SIZE =
      Pattern.compile("(?<![\\w.])(size|length)\\(\\s*+([\\w.]++)\\s*+(?:,\\s*+([12])\\s*+)?\\)");

  /** A sign or a factor before one of those functions, as a literal may have one. */
  private static final Pattern MULTIPLE =
      Pattern.compile(
          "(?s)(?!(?:eye|ones|diag)\\b)(-?)\\s*+(?:([\\w.]++)\\s*+\\*\\s*+)?((?:eye|ones|diag)\\s*+\\(.*)");

  /** Whatever its ends, it is many numbers. */
  private static final Pattern SERIES =
      Pattern.compile("(?s)(lin|log)space\\s*+\\(.*|(?!.*[\\w)}]\\s*+[({])[^:]*+:.*");

  private final ScriptVariables variables;
  private final Statement statement;
  private final Place place;
  private final List<String> comments;
  private int depth;

  ScriptValues(
      ScriptVariables variables, Statement statement, String source, List<String> comments) {
    this.variables = variables;
    this.statement = statement;
    this.comments = comments;
    place = new Place(source, statement.line());
  }

  /** What a statement that cannot be followed leaves behind. */
  static Stored.Unreadable unknown(Statement statement, String detail) {
    return new Stored.Unreadable(
        Stored.UNKNOWN,
        "%s is not a plain assignment of numbers%s; ximax runs no code, so run the script and save the result to a MAT file"
            .formatted(statement.quoted(), detail));
  }

  /** A value that cannot be worked out matters only if it is wanted, so it is no error yet. */
  Stored of(String name, String code) {
    try {
      if (++depth > Limits.NESTING) {
        throw place.error("it is nested deeper than the limit of " + Limits.NESTING);
      }
      return value(name, code.strip());
    } catch (PlacedException e) {
      return unknown(statement, " (%s)".formatted(e.problem()));
    } finally {
      depth--;
    }
  }

  /** Notes the models that are made somewhere within a statement that cannot be followed. */
  void findModels() {
    String code = statement.code();
    Matcher call = CALL.matcher(code);
    for (int from = 0; call.find(from); ) {
      from = call.end();
      if (call.group(1).matches("d?ss")) {
        from = arguments(code, from, new ArrayList<>());
        of(call.group(1), code.substring(call.start(), from));
      }
    }
  }

  private Stored value(String name, String code) {
    String bare = Statement.TEXT.matcher(code).replaceAll("");
    if ((code.startsWith("{") || code.contains("\"")) && bare.matches("[\\s\\[\\]{},;']*+")) {
      return Stored.text(statement.part(code)::ownTexts);
    }
    Stored copied = Statement.NAME.matcher(code).matches() ? variable(code) : null;
    if (copied != null) {
      return copied;
    }
    if (SERIES.matcher(code).matches()) {
      return unknown(statement, "").withShape(Stored.Shape.SERIES);
    }
    Matcher multiple = MULTIPLE.matcher(code);
    if (multiple.matches()
        && of(name, multiple.group(3)) instanceof Stored.Matrix spelled
        && of(name, multiple.group(1) + Objects.requireNonNullElse(multiple.group(2), "1"))
            instanceof Stored.Matrix factor
        && factor.isScalar()) {
      double by = factor.read().apply(place).first();
      return new Stored.Matrix(
          spelled.description(), spelled.shape(), where -> spelled.read().apply(where).times(by));
    }
    Matcher call = CALL.matcher(code);
    List<String> arguments = new ArrayList<>();
    Stored made =
        call.lookingAt()
                && !variables.has(call.group(1))
                && arguments(code, call.end(), arguments) == code.length()
            ? made(call.group(1), arguments, name)
            : null;
    return made != null ? made : literal(name, withSizes(code));
  }

  /** A name that no statement has set may still be a function or a constant, such as pi. */
  private @Nullable Stored variable(String name) {
    return variables.has(name) ? variables.find(name) : null;
  }

  /** Collects the arguments that begin at an index, and returns the index behind their bracket. */
  private static int arguments(String code, int from, List<String> arguments) {
    int start = from;
    int open = 1;
    int k = from;
    for (; k < code.length() && open > 0; k++) {
      open += Statement.nesting(code.charAt(k));
      if (open == 0 || (open == 1 && code.charAt(k) == ',')) {
        if (!code.substring(start, k).isBlank()) {
          arguments.add(code.substring(start, k).strip());
        }
        start = k + 1;
      }
    }
    return k;
  }

  private @Nullable Stored made(String function, List<String> arguments, String name) {
    return switch (function) {
      case "eye", "speye", "zeros", "ones" -> filled(function, arguments, name);
      case "diag" -> arguments.size() == 1 ? diagonal(of(name, arguments.get(0))) : null;
      case "struct" ->
          arguments.stream().anyMatch(argument -> argument.startsWith("{"))
              ? null
              : withProperties(new Stored.Struct(Map::of), arguments);
      case "ss", "dss" ->
          arguments.size() < 2 ? null : model(function.equals("ss") ? "ABCD" : "ABCDE", arguments);
      case "set" ->
          !arguments.isEmpty() && variable(arguments.get(0)) instanceof Stored.Struct struct
              ? withProperties(struct, arguments.subList(1, arguments.size()))
              : null;
      default -> null;
    };
  }

  private @Nullable Stored filled(String function, List<String> arguments, String name) {
    Stored given = of(name, "[" + withSizes(String.join(",", arguments)) + "]");
    if (!(given instanceof Stored.Matrix sizes) || sizes.isEmpty()) {
      return given instanceof Stored.Unreadable unknown ? unknown.withShape(null) : null;
    }
    double[] size = sizes.read().apply(place).values().toDense().data;
    long rows = (long) size[0];
    long columns = (long) size[size.length - 1];
    if (size.length > 2 || rows != size[0] || columns != size[size.length - 1]) {
      return null;
    }
    return matrix(
        Math.max(0, rows),
        Math.max(0, columns),
        matrix -> {
          for (int i = 0; i < rows && !function.equals("zeros"); i++) {
            int first = function.equals("ones") ? 0 : i;
            long end = function.equals("ones") ? columns : Math.min(columns, i + 1L);
            for (int j = first; j < end; j++) {
              matrix.add(i, j, 1);
            }
          }
        });
  }

  private @Nullable Stored diagonal(Stored given) {
    Stored.Shape shape = given.shape();
    if (!(given instanceof Stored.Matrix vector) || shape == null) {
      return given instanceof Stored.Unreadable unknown ? unknown.withShape(null) : null;
    }
    if (Math.min(shape.rows(), shape.columns()) != 1 || shape.isScalar()) {
      return shape.isScalar() ? given : null;
    }
    long order = Math.max(shape.rows(), shape.columns());
    return matrix(
        order,
        order,
        matrix ->
            vector
                .read()
                .apply(place)
                .values()
                .forEach((i, j, value) -> matrix.add(i + j, i + j, value)));
  }

  /** The matrices come first, then perhaps a sample time, and then properties by their names. */
  private Stored model(String matrices, List<String> arguments) {
    Map<String, Stored> parts = new LinkedHashMap<>();
    parts.put(StateSpace.PERIOD, Stored.scalar(0));
    int k = 0;
    for (; k < arguments.size() && k <= matrices.length(); k++) {
      String part = k < matrices.length() ? matrices.substring(k, k + 1) : StateSpace.PERIOD;
      Stored value = of(part, arguments.get(k));
      if (value instanceof Stored.Text || NAMED.matcher(arguments.get(k)).matches()) {
        break;
      }
      parts.put(part, value);
    }
    Stored.Struct model = variables.model(new StateSpace(statement.quoted(), parts));
    return withProperties(model, arguments.subList(k, arguments.size()));
  }

  /** Takes pairs of a name in quotes and a value, or Name=value. */
  private Stored withProperties(Stored.Struct start, List<String> arguments) {
    Stored.Struct struct = start;
    for (int k = 0; k < arguments.size(); k++) {
      Matcher named = NAMED.matcher(arguments.get(k));
      List<String> key =
          of("a name", arguments.get(k)) instanceof Stored.Text text
              ? text.lines().get()
              : List.of();
      if (named.matches()) {
        struct = with(struct, named.group(1), named.group(2));
      } else if (key.size() == 1 && key.get(0).matches("\\w+") && k + 1 < arguments.size()) {
        struct = with(struct, key.get(0), arguments.get(++k));
      } else {
        Stored unknown = unknown(statement, "");
        if (variables.isModel(struct)) {
          variables.with(struct, StateSpace.PERIOD, unknown, statement);
        }
        return unknown;
      }
    }
    return struct;
  }

  private Stored.Struct with(Stored.Struct struct, String field, String code) {
    return variables.with(struct, field, of(field, code), statement);
  }

  /** Writes out the sizes of known matrices, as in eye(size(A)). */
  private String withSizes(String code) {
    return SIZE.matcher(code)
        .replaceAll(
            call -> {
              Stored.Shape shape =
                  variable(call.group(2)) instanceof Stored.Matrix matrix ? matrix.shape() : null;
              if (shape == null || shape.isEmpty() || variables.has(call.group(1))) {
                return "$0";
              }
              if (call.group(1).equals("length")) {
                return "(" + Math.max(shape.rows(), shape.columns()) + ")";
              }
              if (call.group(3) == null) {
                return call.group().equals(code) ? shape.rows() + "," + shape.columns() : "$0";
              }
              return "(" + (call.group(3).equals("1") ? shape.rows() : shape.columns()) + ")";
            });
  }

  private Stored literal(String name, String code) {
    Scope scalars = new Scope(new Tape(0));
    for (String used : statement.part(code).names().distinct().toList()) {
      Stored value = variable(used);
      if (value instanceof Stored.Unreadable unknown) {
        return new Stored.Unreadable(
            "computed from the unknown name " + Names.quote(used), unknown.advice());
      }
      if (value instanceof Stored.Matrix scalar && scalar.isScalar()) {
        scalars.assign(used.replace(".", "__"), scalar.read().apply(place).first());
      } else if (value != null) {
        throw place.error(used + " is not a single number");
      } else if (!used.equals("pi")
          && !code.contains(used + "(")
          && variables.find(used) instanceof Stored.Unreadable unknown) {
        return unknown;
      }
    }
    List<List<String>> rows =
        code.contains("[")
            ? MatlabLiteral.rows(code, place, name)
            : List.of(List.of(MatlabLiteral.unambiguous(code, place, name)));
    if (rows.isEmpty()) {
      return matrix(0, 0, matrix -> {});
    }
    SparseMatrix values = new SparseMatrix(rows.size(), rows.get(0).size(), place);
    for (int i = 0; i < values.rows(); i++) {
      for (int j = 0; j < values.columns(); j++) {
        values.add(i, j, entry(rows.get(i).get(j), scalars, name, i, j));
      }
    }
    return matrix(values.rows(), values.columns(), matrix -> matrix.insert(values, 0, 0));
  }

  private double entry(String code, Scope scalars, String name, int row, int column) {
    double plain = Numbers.parse(code);
    if (Double.isFinite(plain)) {
      return plain;
    }
    String flat = Statement.NAME.matcher(code).replaceAll(used -> used.group().replace(".", "__"));
    return scalars.constant(
        new Node.Scalar(statement.part(flat).written(), place),
        name + ", row " + (row + 1) + ", column " + (column + 1));
  }

  /** It is filled only when it is asked for, so ones(1e5) costs nothing. */
  private Stored matrix(long rows, long columns, Consumer<SparseMatrix> fill) {
    return new Stored.Matrix(
        rows + "x" + columns + " matrix",
        new Stored.Shape(rows, columns),
        where -> {
          SparseMatrix matrix = new SparseMatrix(rows, columns, where);
          fill.accept(matrix);
          return Headers.withRemarks(FileMatrix.of(matrix), comments);
        });
  }
}
