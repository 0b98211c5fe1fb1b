package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A variable of a file. Its content is read only when it is asked for. */
sealed interface Stored {
  /** What it is, as in "4x4 matrix". */
  String description();

  /** Real numbers. One without entries stands for a block of zeros in a cell array. */
  record Matrix(String description, boolean empty, Function<Place, FileMatrix> read)
      implements Stored {}

  /** A single struct. */
  record Struct(Supplier<Map<String, Stored>> fields) implements Stored {
    @Override
    public String description() {
      return "struct";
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
  record Unreadable(String description, String advice) implements Stored {}

  /** A real array of the given dimensions, whose entries take up this many bytes. */
  static Stored array(long[] size, double bytes, Function<Place, SparseMatrix> read) {
    String shape = Arrays.stream(size).mapToObj(Long::toString).collect(Collectors.joining("x"));
    if (size.length > 2) {
      return new Unreadable(shape + " array", "save one two-dimensional page of it");
    }
    return new Matrix(
        (size.length == 0 ? "1x1" : shape) + " matrix",
        Arrays.stream(size).anyMatch(length -> length == 0),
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
    return new Text("text", lines);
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

  static Stored complex() {
    return new Unreadable(
        "complex matrix",
        "save real(A) if its imaginary part is rounding, or a real form of the system");
  }

  static Stored structArray() {
    return new Unreadable(
        "array of structs", "save the element that you mean in a variable of its own");
  }

  /** An instance of a MATLAB or Octave class, whose content only that class can interpret. */
  static Stored object(String name, String className) {
    if (className.equals("string")) {
      return new Text("string", List::of);
    }
    return new Unreadable(
        className + " object",
        Set.of("ss", "tf", "zpk", "idss", "uss", "genss").contains(className)
            ? "take its matrices out with [A, B, C] = ssdata(%s); save('plant.mat', 'A', 'B', 'C')"
                .formatted(name)
            : "save its numbers as a plain matrix, as A = %s does for a table"
                .formatted("table2array(" + name + ")"));
  }
}
