package io.ximax.model.certificate.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.ximax.model.Dyadic;
import io.ximax.model.Triplets;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes the fields of one object after another, in the types that {@link JsonObject} reads. */
public final class JsonWriter {
  private static final JsonFactory FACTORY = new JsonFactory();

  /**
   * Writes something.
   *
   * @param <T> its type
   */
  public interface Part<T> {
    void write(JsonWriter out, T item) throws IOException;
  }

  private final JsonGenerator out;

  private JsonWriter(JsonGenerator out) {
    this.out = out;
  }

  /** The text of a file that is one object. */
  public static <T> String text(T item, Part<T> fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
      new JsonWriter(out).object(item, fields);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  <T> void object(T item, Part<T> fields) throws IOException {
    out.writeStartObject();
    fields.write(this, item);
    out.writeEndObject();
  }

  public <T> void object(String key, T item, Part<T> fields) throws IOException {
    out.writeFieldName(key);
    object(item, fields);
  }

  <T> void list(String key, List<T> items, Part<T> value) throws IOException {
    out.writeArrayFieldStart(key);
    for (T item : items) {
      value.write(this, item);
    }
    out.writeEndArray();
  }

  /** A list of objects, which is left out if it is empty. */
  public <T> void each(String key, List<T> items, Part<T> fields) throws IOException {
    if (!items.isEmpty()) {
      list(key, items, (same, item) -> object(item, fields));
    }
  }

  public void flag(String key, boolean value) throws IOException {
    out.writeBooleanField(key, value);
  }

  public void number(String key, double value) throws IOException {
    out.writeNumberField(key, value);
  }

  public void whole(String key, int value) throws IOException {
    out.writeNumberField(key, value);
  }

  public void wholeNumbers(String key, int[] numbers) throws IOException {
    out.writeFieldName(key);
    out.writeArray(numbers, 0, numbers.length);
  }

  /** Takes them counted from 0, and writes them counted from 1. */
  public void indices(String key, IntStream indices) throws IOException {
    wholeNumbers(key, indices.map(index -> index + 1).toArray());
  }

  public void vector(String key, double[] numbers) throws IOException {
    out.writeFieldName(key);
    out.writeArray(numbers, 0, numbers.length);
  }

  void matrix(double[][] rows) throws IOException {
    out.writeStartArray();
    for (double[] row : rows) {
      out.writeArray(row, 0, row.length);
    }
    out.writeEndArray();
  }

  public void matrix(String key, double[][] rows) throws IOException {
    out.writeFieldName(key);
    matrix(rows);
  }

  public void matrices(String key, List<double[][]> matrices) throws IOException {
    list(key, matrices, JsonWriter::matrix);
  }

  void string(String key, String text) throws IOException {
    out.writeStringField(key, text);
  }

  void texts(String key, List<String> texts) throws IOException {
    out.writeFieldName(key);
    out.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  void named(String key, Map<String, Double> values) throws IOException {
    out.writeObjectFieldStart(key);
    for (var value : values.entrySet()) {
      number(value.getKey(), value.getValue());
    }
    out.writeEndObject();
  }

  void entries(Triplets matrix) throws IOException {
    indices("rows", matrix.entries().stream().mapToInt(Triplets.Entry::row));
    indices("columns", matrix.entries().stream().mapToInt(Triplets.Entry::column));
    list("values", matrix.entries(), JsonWriter::value);
  }

  private void value(Triplets.Entry entry) throws IOException {
    Dyadic number = entry.unrounded();
    if (number == null) {
      out.writeNumber(entry.value());
    } else {
      out.writeString(number.mantissa() + "*2^" + number.exponent());
    }
  }
}
