package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A variable of a file. Its content is read only when it is asked for. */
sealed interface Stored {
  /** The description of a text that can be read. */
  String TEXT = "text";

  /** That of the result of a statement that was not followed. */
  String UNKNOWN = "not known";

  /** What it is, as in "4x4 matrix". */
  String description();

  /** Its size, if that is known without reading it. */
  default @Nullable Shape shape() {
    return null;
  }

  /** What the user can do if it is wanted as a matrix and cannot be read, or the empty text. */
  default String advice() {
    return "";
  }

  /** A matrix without entries stands for a block of zeros in a cell array. */
  default boolean isEmpty() {
    Shape shape = shape();
    return shape != null && shape.isEmpty();
  }

  default boolean isScalar() {
    Shape shape = shape();
    return shape != null && shape.isScalar();
  }

  /** The rows and columns of a matrix. */
  record Shape(long rows, long columns) {
    /** A range or a time series, of whatever length. */
    static final Shape SERIES = new Shape(1, Long.MAX_VALUE);

    boolean isScalar() {
      return rows == 1 && columns == 1;
    }

    boolean isEmpty() {
      return rows == 0 || columns == 0;
    }

    @Override
    public String toString() {
      return equals(SERIES) ? "a series of numbers" : rows + " x " + columns;
    }
  }

  /** Real numbers. */
  record Matrix(String description, @Nullable Shape shape, Function<Place, FileMatrix> read)
      implements Stored {}

  /**
   * A single struct, or the variables of a file.
   *
   * @param rest what every other name stands for, after a statement that may have set any
   */
  record Struct(Supplier<Map<String, Stored>> fields, @Nullable Unreadable rest) implements Stored {
    Struct(Supplier<Map<String, Stored>> fields) {
      this(fields, null);
    }

    @Override
    public String description() {
      return "struct";
    }

    @Nullable Stored find(String name) {
      return fields.get().getOrDefault(name, rest);
    }
  }

  /** A cell array, with its items by columns. */
  record Grid(int rows, int columns, Supplier<List<Stored>> items) implements Stored {
    @Override
    public String description() {
      return rows + "x" + columns + " cell array";
    }
  }

  /** Anything that cannot be meant as a matrix, with its lines if it is a text or several. */
  record Text(String description, Supplier<List<String>> lines) implements Stored {}

  /** What may well be the user's system, but cannot be read. */
  record Unreadable(String description, String advice, @Nullable Shape shape) implements Stored {
    Unreadable(String description, String advice) {
      this(description, advice, null);
    }

    Unreadable withShape(@Nullable Shape other) {
      return new Unreadable(description, advice, other);
    }
  }

  /** A saved state-space object, with those of its properties that the format shows. */
  record LtiObject(String description, String advice, Supplier<Map<String, Stored>> properties)
      implements Stored {}

  static Stored empty() {
    return dense(new long[2], place -> new SparseMatrix(0, 0, place));
  }

  static Stored scalar(double value) {
    return dense(new long[] {1, 1}, place -> new Values(1, k -> value).dense(1, 1, true, place));
  }

  /** A real array of the given dimensions, whose entries take up this many bytes. */
  static Stored array(long[] size, double bytes, Function<Place, SparseMatrix> read) {
    String shape = Arrays.stream(size).mapToObj(Long::toString).collect(Collectors.joining("x"));
    if (size.length > 2) {
      return new Unreadable(shape + " array", "save one two-dimensional page of it");
    }
    return new Matrix(
        shape + " matrix",
        new Shape(size[0], size[1]),
        place -> {
          Sizes.checkBytes(bytes, place);
          return FileMatrix.of(read.apply(place));
        });
  }

  /** The same with every entry stored, which counts as a double whatever its type. */
  static Stored dense(long[] size, Function<Place, SparseMatrix> read) {
    return array(size, Arrays.stream(size).asDoubleStream().reduce(8, (a, b) -> a * b), read);
  }

  static Stored text(Supplier<List<String>> lines) {
    return new Text(TEXT, lines);
  }

  /** A matrix of characters, which is stored by columns and holds a text in each row. */
  static Stored characters(long rows, Supplier<String> byColumns) {
    return text(
        () -> {
          String all = byColumns.get();
          int count = (int) Math.max(1, Math.min(rows, all.length()));
          List<StringBuilder> lines = Stream.generate(StringBuilder::new).limit(count).toList();
          IntStream.range(0, all.length()).forEach(k -> lines.get(k % count).append(all.charAt(k)));
          return lines.stream().map(line -> line.toString().trim()).toList();
        });
  }

  static Stored function() {
    return new Text("function handle", List::of);
  }

  static Stored complex(long... size) {
    return new Unreadable(
        "complex matrix",
        "save real(A) if its imaginary part is rounding, or a real form of the system",
        size.length == 2 ? new Shape(size[0], size[1]) : null);
  }

  static Stored structArray() {
    return new Unreadable(
        "array of structs", "save the element that you mean in a variable of its own");
  }

  /** An instance of a MATLAB or Octave class, whose content only that class can interpret. */
  static Stored object(String name, String className, Supplier<Map<String, Stored>> properties) {
    String description = className + " object";
    String ssdata =
        "take its matrices out with [A, B, C] = ssdata(%s); save('plant.mat', 'A', 'B', 'C')"
            .formatted(name);
    String plain =
        "save its numbers as a plain matrix, as A = table2array(%s) does for a table"
            .formatted(name);
    return switch (className) {
      case "string" -> new Text("string", List::of);
      case "ss", "lti", "idss", "uss", "genss" -> new LtiObject(description, ssdata, properties);
      case "tf", "zpk" -> new Unreadable(description, ssdata);
      case "timeseries", "timetable", "datetime" ->
          new Unreadable(description, plain, Shape.SERIES);
      default -> new Unreadable(description, plain);
    };
  }
}
