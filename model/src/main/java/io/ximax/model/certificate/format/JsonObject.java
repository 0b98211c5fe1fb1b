package io.ximax.model.certificate.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Shapes;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An object of a parsed file, whose fields are read by their types. Each method refuses a field
 * that is missing or of another type.
 */
public final class JsonObject {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  /** How format 3 writes a coefficient that is no double, as in {@code "-12345*2^-70"}. */
  private static final Pattern EXACT = Pattern.compile("(-?[0-9]{1,20000})\\*2\\^(-?[0-9]{1,6})");

  /** Each is a map, a list, an array of doubles, a double or a text. */
  private final Map<?, ?> fields;

  private JsonObject(@Nullable Object value, String what) {
    if (!(value instanceof Map<?, ?> object)) {
      throw Shapes.malformed(what + " must be a JSON object");
    }
    fields = object;
  }

  /** Each number stands for the double nearest to it. */
  public static JsonObject parse(String text) throws IOException {
    try (JsonParser in = FACTORY.createParser(text)) {
      Object root = value(in, in.nextToken());
      Shapes.require(in.nextToken() == null, "text follows its end");
      return new JsonObject(root, "the file");
    }
  }

  /** A list of numbers alone is held without an object for each. */
  private static Object array(JsonParser in) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    JsonToken token = in.nextToken();
    for (; token != null && token.isNumeric(); token = in.nextToken()) {
      numbers.add(Double.parseDouble(in.getText()));
    }
    if (token == JsonToken.END_ARRAY) {
      return numbers.build().toArray();
    }
    List<Object> array = new ArrayList<>(numbers.build().boxed().toList());
    for (; token != JsonToken.END_ARRAY; token = in.nextToken()) {
      array.add(value(in, token));
    }
    return array;
  }

  private static Object value(JsonParser in, @Nullable JsonToken token) throws IOException {
    if (token == null) {
      throw Shapes.malformed("the file is empty");
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (in.nextToken() != JsonToken.END_OBJECT) {
        object.put(in.currentName(), value(in, in.nextToken()));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      return array(in);
    }
    return token.isNumeric()
        ? Double.valueOf(in.getText())
        : token == JsonToken.VALUE_NULL ? "" : in.getText();
  }

  public boolean has(String key) {
    return fields.containsKey(key);
  }

  /** A field of any type, for a label that is passed over if it has the wrong one. */
  public @Nullable Object label(String key) {
    return fields.get(key);
  }

  public JsonObject object(String key) {
    return new JsonObject(fields.get(key), key);
  }

  /** Reads each object of a list. */
  public <T> List<T> each(String key, Function<JsonObject, T> read) {
    return list(fields.get(key), key).stream()
        .map(item -> read.apply(new JsonObject(item, "each of " + key)))
        .toList();
  }

  /** The same, where a list that is absent is empty. */
  public <T> List<T> eachIfAny(String key, Function<JsonObject, T> read) {
    return has(key) ? each(key, read) : List.of();
  }

  /** False if it is absent. Any third value could be meant for either, and change the claim. */
  public boolean flag(String key) {
    Object value = fields.get(key);
    Shapes.require(
        value == null || value.equals("true") || value.equals("false"),
        key + " must be true or false");
    return "true".equals(value);
  }

  public double number(String key) {
    return number(fields.get(key), key);
  }

  public int whole(String key) {
    return whole(number(key), key + " must be a whole number");
  }

  public int[] wholeNumbers(String key) {
    String problem = key + " must be whole numbers";
    return Arrays.stream(vector(key)).mapToInt(number -> whole(number, problem)).toArray();
  }

  /** Files count from 1, and the result from 0. */
  public int[] indices(String key) {
    return Arrays.stream(wholeNumbers(key)).map(number -> number - 1).toArray();
  }

  public double[] vector(String key) {
    return vector(fields.get(key), key, key);
  }

  public double[][] matrix(String key) {
    return matrix(fields.get(key), key, key);
  }

  public List<double[][]> matrices(String key) {
    return matrices(key, rows -> rows, null);
  }

  /** A list in which each matrix is a list of rows, or an object if there is a reader for that. */
  <T> List<T> matrices(
      String key, Function<double[][], T> dense, @Nullable Function<JsonObject, T> sparse) {
    return list(fields.get(key), key).stream()
        .map(
            item ->
                sparse != null && item instanceof Map<?, ?>
                    ? sparse.apply(new JsonObject(item, key))
                    : dense.apply(matrix(item, key, "each matrix of " + key)))
        .toList();
  }

  List<String> texts(String key) {
    return list(fields.get(key), key).stream().map(Object::toString).toList();
  }

  /** An object of numbers. */
  public Map<String, Double> named(String key) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    String what = "each value of " + key;
    object(key).fields.forEach((name, value) -> numbers.put(name.toString(), number(value, what)));
    return numbers;
  }

  /** The entries of the sparse matrix that it is, in the order written. */
  List<Triplets.Entry> entries() {
    int[] rows = indices("rows");
    int[] columns = indices("columns");
    List<?> values = list(fields.get("values"), "the values of a sparse matrix");
    Shapes.require(
        rows.length == values.size() && columns.length == rows.length,
        "a sparse matrix needs a row and a column for each value");
    return IntStream.range(0, rows.length)
        .mapToObj(k -> entry(rows[k], columns[k], values.get(k)))
        .toList();
  }

  private static Triplets.Entry entry(int row, int column, Object value) {
    Matcher text = value instanceof String written ? EXACT.matcher(written) : null;
    return text != null && text.matches()
        ? Triplets.Entry.of(
            row, column, new Dyadic(new BigInteger(text.group(1)), Integer.parseInt(text.group(2))))
        : new Triplets.Entry(row, column, number(value, "each entry of a sparse matrix"));
  }

  private static double[][] matrix(@Nullable Object value, String key, String what) {
    String row = "each row of " + key;
    return list(value, what).stream().map(item -> vector(item, key, row)).toArray(double[][]::new);
  }

  private static double[] vector(@Nullable Object value, String key, String what) {
    return value instanceof double[] numbers
        ? numbers
        : list(value, what).stream().mapToDouble(x -> number(x, "each entry of " + key)).toArray();
  }

  private static List<?> list(@Nullable Object value, String what) {
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    if (value instanceof List<?> list) {
      return list;
    }
    throw Shapes.malformed(what + (value == null ? " is missing" : " must be a list"));
  }

  private static double number(@Nullable Object value, String what) {
    if (value instanceof Double number) {
      return number;
    }
    throw Shapes.malformed(what + (value == null ? " is missing" : " must be a number"));
  }

  private static int whole(double number, String problem) {
    Shapes.require(number == (int) number, problem);
    return (int) number;
  }
}
