package io.ximax.model.certificate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Typed values from the maps, lists, numbers and texts of a parsed file. */
final class Parsed {
  private Parsed() {}

  static int[] indices(@Nullable Object value, String key) {
    return Arrays.stream(vector(value, key)).mapToInt(Parsed::index).toArray();
  }

  static int[] wholeNumbers(@Nullable Object value, String key) {
    double[] numbers = vector(value, key);
    Shapes.require(
        Arrays.stream(numbers).allMatch(x -> x == (int) x), key + " must be whole numbers");
    return Arrays.stream(numbers).mapToInt(x -> (int) x).toArray();
  }

  /** Files count from 1. */
  static int index(double number) {
    Shapes.require(number == (int) number, "states and groups are named by whole numbers");
    return (int) number - 1;
  }

  static List<String> texts(@Nullable Object value, String key) {
    return list(value, key).stream().map(Object::toString).toList();
  }

  static Map<String, Double> named(@Nullable Object value, String key) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    object(value, key)
        .forEach(
            (name, number) -> numbers.put(name.toString(), number(number, "each value of " + key)));
    return numbers;
  }

  static List<double[][]> matrices(@Nullable Object value, String key) {
    return list(value, key).stream().map(matrix -> matrix(matrix, key)).toList();
  }

  static double[][] matrix(@Nullable Object value, String key) {
    return list(value, "each matrix of " + key).stream()
        .map(row -> vector(row, key))
        .toArray(double[][]::new);
  }

  static double[] vector(@Nullable Object value, String key) {
    if (value instanceof double[] numbers) {
      return numbers;
    }
    String entry = "each entry of " + key;
    return list(value, "each row of " + key).stream().mapToDouble(x -> number(x, entry)).toArray();
  }

  static Map<?, ?> object(@Nullable Object value, String what) {
    if (value instanceof Map<?, ?> object) {
      return object;
    }
    throw Shapes.malformed(what + " must be a JSON object");
  }

  static List<?> list(@Nullable Object value, String what) {
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    if (value instanceof List<?> list) {
      return list;
    }
    throw Shapes.malformed(what + (value == null ? " is missing" : " must be a list"));
  }

  static double number(@Nullable Object value, String what) {
    if (value instanceof Double number) {
      return number;
    }
    throw Shapes.malformed(what + (value == null ? " is missing" : " must be a number"));
  }
}
