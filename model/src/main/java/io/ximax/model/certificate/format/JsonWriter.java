package io.ximax.model.certificate.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of an object that is to be written, in their order. */
public final class JsonWriter {
  private static final JsonFactory FACTORY = new JsonFactory();

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /**
   * Takes a number, a flag, a text or an object, or an array, list, stream or map of those. Null
   * leaves the key out.
   */
  public JsonWriter put(String key, @Nullable Object value) {
    if (value != null) {
      fields.put(key, value);
    }
    return this;
  }

  /** A list of objects, which is left out if it is empty. */
  public <T> JsonWriter each(String key, List<T> items, Function<T, JsonWriter> object) {
    return put(key, items.isEmpty() ? null : items.stream().map(object));
  }

  /** Takes them counted from 0, and writes them counted from 1. */
  public JsonWriter indices(String key, IntStream indices) {
    return put(key, indices.map(index -> index + 1).boxed());
  }

  JsonWriter entries(Triplets matrix) {
    return indices("rows", matrix.entries().stream().mapToInt(Triplets.Entry::row))
        .indices("columns", matrix.entries().stream().mapToInt(Triplets.Entry::column))
        .put("values", matrix.entries().stream().map(JsonWriter::value));
  }

  private static Object value(Triplets.Entry entry) {
    Dyadic number = entry.unrounded();
    return number == null ? entry.value() : number.mantissa() + "*2^" + number.exponent();
  }

  /** The whole file. This spends its streams, which keep large matrices from being held at once. */
  public String text() {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
      write(out, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(JsonGenerator out, Object value) throws IOException {
    if (value instanceof JsonWriter object) {
      write(out, object.fields);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (var field : map.entrySet()) {
        out.writeFieldName(field.getKey().toString());
        write(out, field.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Stream<?> stream) {
      out.writeStartArray();
      for (Iterator<?> items = stream.iterator(); items.hasNext(); ) {
        write(out, items.next());
      }
      out.writeEndArray();
    } else if (value instanceof List<?> list) {
      write(out, list.stream());
    } else if (value instanceof double[][] rows) {
      write(out, Arrays.stream(rows));
    } else if (value instanceof double[] numbers) {
      out.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof int[] numbers) {
      out.writeArray(numbers, 0, numbers.length);
    } else {
      out.writeObject(value);
    }
  }
}
