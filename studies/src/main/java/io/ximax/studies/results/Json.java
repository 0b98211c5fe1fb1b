package io.ximax.studies.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.linalg.Matrices;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/** JSON trees. Doubles round-trip exactly, and one that is not finite is written as null. */
public final class Json {
  /** The version of every format that this module stores. */
  public static final int FORMAT = 1;

  private static final class Holder {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  private Json() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }

  public static JsonNode number(double value) {
    return Double.isFinite(value)
        ? JsonNodeFactory.instance.numberNode(value)
        : JsonNodeFactory.instance.nullNode();
  }

  public static JsonNode number(OptionalDouble value) {
    return number(value.orElse(Double.NaN));
  }

  public static ArrayNode numbers(double... values) {
    ArrayNode array = array();
    for (double value : values) {
      array.add(number(value));
    }
    return array;
  }

  public static ObjectNode numbers(Map<String, Double> values) {
    ObjectNode object = object();
    values.forEach((name, value) -> object.set(name, number(value)));
    return object;
  }

  public static ArrayNode texts(Collection<String> texts) {
    ArrayNode array = array();
    texts.forEach(array::add);
    return array;
  }

  /** A matrix as a list of rows. */
  public static ArrayNode matrix(DMatrixRMaj matrix) {
    ArrayNode rows = array();
    for (double[] row : Matrices.toRows(matrix)) {
      rows.add(numbers(row));
    }
    return rows;
  }

  /** A node's number, or NaN if it has none. */
  public static double value(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : Double.NaN;
  }

  public static String pretty(JsonNode node) {
    var printer =
        new DefaultPrettyPrinter(
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER));
    try {
      return Holder.MAPPER
          .writer(printer.withObjectIndenter(new DefaultIndenter("  ", "\n")))
          .writeValueAsString(node);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode parse(byte[] bytes) throws IOException {
    return Holder.MAPPER.readTree(bytes);
  }
}
