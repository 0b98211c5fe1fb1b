package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Names;
import io.ximax.model.document.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What Octave's {@code save} writes by default: for each variable, lines "# key: value" and data.
 */
final class OctaveText {
  private static final Pattern KEY = Pattern.compile("[#%] (\\w+): ?(.*)");

  /** A table's comments may give a name and a type too, but not in Octave's words. */
  private static final Pattern START =
      Pattern.compile(
          "(?m)^[#%] name: .*\\n"
              + "[#%] type: (.*(scalar|bool|range|handle)$|.*\\n"
              + "[#%] (rows|ndims|nnz|elements|classname|length|size): )");

  private static final Pattern WORD = Pattern.compile("\\S+");

  private final List<String> lines;
  private int next;

  OctaveText(List<String> lines) {
    this.lines = lines;
  }

  static boolean recognizes(String text) {
    return START.matcher(text.substring(0, Math.min(text.length(), 4096))).find();
  }

  Map<String, Stored> variables() {
    Map<String, Stored> variables = new LinkedHashMap<>();
    while (next < lines.size() && !isAtName()) {
      next++;
    }
    while (next < lines.size()) {
      Map.Entry<String, Stored> variable = variable(0);
      variables.put(variable.getKey(), variable.getValue());
    }
    return variables;
  }

  private boolean isAtName() {
    return lines.get(next).startsWith(" name: ", 1);
  }

  private Map.Entry<String, Stored> variable(int depth) {
    Damage.unless(next < lines.size(), "it is cut short");
    Damage.unless(depth < Limits.NESTING, "its variables are nested too deep");
    Map<String, String> keys = new HashMap<>();
    List<String> data = new ArrayList<>();
    do {
      String line = lines.get(next++);
      Matcher key = KEY.matcher(line);
      if (key.matches()) {
        keys.put(key.group(1), key.group(2).strip());
      } else if (!line.isBlank() && !line.startsWith("#") && !line.startsWith("%")) {
        data.add(line);
      }
    } while (next < lines.size() && !isAtName());
    String name = keys.getOrDefault("name", "");
    String type = keys.getOrDefault("type", "").replaceFirst("^global ", "");
    long[] size = size(keys, data);
    if (type.equals("cell")) {
      List<Stored> items =
          children(Arrays.stream(size).asDoubleStream().reduce(1, (a, b) -> a * b), depth).stream()
              .map(Map.Entry::getValue)
              .toList();
      return Map.entry(
          name,
          size.length == 2
              ? new Stored.Grid((int) size[0], (int) size[1], () -> items)
              : Stored.array(size, 0, where -> new SparseMatrix(0, 0, where)));
    }
    if (type.endsWith("string")) {
      return Map.entry(name, Stored.text(() -> data.stream().map(String::strip).toList()));
    }
    Map<String, Stored> fields = new LinkedHashMap<>();
    children(whole(keys.getOrDefault("length", "0")), depth)
        .forEach(
            field ->
                fields.put(
                    field.getKey(),
                    type.equals("class") ? unwrapped(field.getValue()) : field.getValue()));
    return Map.entry(
        name,
        switch (type) {
          case "scalar struct" -> new Stored.Struct(() -> fields);
          case "struct" -> Stored.structArray();
          case "class" ->
              Stored.object(name, keys.getOrDefault("classname", "class"), () -> fields);
          case "function handle" -> Stored.function();
          default -> numbers(type, size, keys, data);
        });
  }

  /** A property is saved as a cell array, with an item for each object of an array of them. */
  private static Stored unwrapped(Stored property) {
    return property instanceof Stored.Grid grid && grid.rows() == 1 && grid.columns() == 1
        ? grid.items().get().get(0)
        : property;
  }

  private List<Map.Entry<String, Stored>> children(double count, int depth) {
    List<Map.Entry<String, Stored>> children = new ArrayList<>();
    while (children.size() < count) {
      children.add(variable(depth + 1));
    }
    return children;
  }

  /** With "ndims", the first line of the data is the size, and is taken from it. */
  private static long[] size(Map<String, String> keys, List<String> data) {
    if (keys.containsKey("ndims") && !data.isEmpty()) {
      long[] size =
          WORD.matcher(data.remove(0)).results().mapToLong(word -> whole(word.group())).toArray();
      Damage.unless(size.length >= 2, "an array has no valid size");
      return size;
    }
    return new long[] {
      whole(keys.getOrDefault("rows", "1")), whole(keys.getOrDefault("columns", "1"))
    };
  }

  private static int whole(String text) {
    Damage.unless(text.matches("\\d{1,9}"), Names.quote(text) + " stands where a size should");
    return Integer.parseInt(text);
  }

  private static Stored numbers(
      String type, long[] size, Map<String, String> keys, List<String> data) {
    if (type.contains("complex")) {
      return Stored.complex(size);
    }
    if (type.matches("sparse (bool )?matrix|(float )?diagonal matrix")) {
      return Stored.array(
          size,
          0,
          where ->
              listed(new SparseMatrix(size[0], size[1], where), values(data), keys.get("nnz")));
    }
    if (type.matches("bool|null_matrix|((float|bool|u?int\\d+) )?(scalar|matrix)")) {
      return Stored.dense(
          size, where -> values(data).dense(size[0], size[1], keys.containsKey("ndims"), where));
    }
    return new Stored.Unreadable(
        type,
        "save it as a plain matrix, or with save -v7",
        type.endsWith("range") ? Stored.Shape.SERIES : null);
  }

  /** Lines of row, column and value, or the diagonal alone where no count of them is given. */
  private static SparseMatrix listed(
      SparseMatrix matrix, Values values, @Nullable String nonzeros) {
    long count = nonzeros == null ? Math.min(matrix.rows(), matrix.columns()) : whole(nonzeros);
    Damage.unless(
        values.count() == (nonzeros == null ? count : 3 * count),
        "a matrix has not as many entries as it says");
    for (int k = 0; k < count; k++) {
      if (nonzeros == null) {
        matrix.add(k, k, values.get(k));
      } else {
        matrix.add(values.whole(3L * k) - 1, values.whole(3L * k + 1) - 1, values.get(3L * k + 2));
      }
    }
    return matrix;
  }

  private static Values values(List<String> data) {
    double[] values =
        data.stream()
            .flatMap(line -> WORD.matcher(line).results())
            .mapToDouble(word -> Numbers.parse(word.group()))
            .toArray();
    return new Values(values.length, k -> values[k]);
  }
}
