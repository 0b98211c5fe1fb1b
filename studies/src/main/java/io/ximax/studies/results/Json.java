package io.ximax.studies.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.StableRange;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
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

  /** What was found, and null in every other case. */
  public static JsonNode number(Finding<Double> finding) {
    return number(finding.value().orElse(Double.NaN));
  }

  public static JsonNode range(Optional<StableRange> range) {
    return range
        .<JsonNode>map(found -> numbers(found.from(), found.to()))
        .orElse(JsonNodeFactory.instance.nullNode());
  }

  public static JsonNode of(Cell cell) {
    if (cell instanceof Cell.Whole whole) {
      return JsonNodeFactory.instance.numberNode(whole.value());
    }
    if (cell instanceof Cell.Flag flag) {
      return JsonNodeFactory.instance.booleanNode(flag.value());
    }
    return cell instanceof Cell.Real real
        ? number(real.number())
        : JsonNodeFactory.instance.textNode(cell.stored());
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
    for (int i = 0; i < matrix.numRows; i++) {
      rows.add(
          numbers(Arrays.copyOfRange(matrix.data, i * matrix.numCols, (i + 1) * matrix.numCols)));
    }
    return rows;
  }

  public static ArrayNode matrices(List<DMatrixRMaj> matrices) {
    return array().addAll(matrices.stream().map(Json::matrix).toList());
  }

  /** Adds {@code notes}, and {@code noteCodes} in the same order. */
  public static ObjectNode withNotes(ObjectNode object, List<Note> notes) {
    object.set("notes", texts(notes.stream().map(Note::text).toList()));
    return object.set("noteCodes", texts(notes.stream().map(note -> note.code().label()).toList()));
  }

  /** The notes of an object. Release 1.0.0 stored them without codes. */
  public static List<Note> toNotes(JsonNode object) {
    List<Note> notes = new ArrayList<>();
    for (JsonNode text : object.path("notes")) {
      String label = object.path("noteCodes").path(notes.size()).asText();
      notes.add(new Note(Note.Code.labelled(label), text.asText()));
    }
    return notes;
  }

  public static Map<String, Double> toNumbers(JsonNode object) {
    Map<String, Double> values = new LinkedHashMap<>();
    object.forEachEntry((name, number) -> values.put(name, value(number)));
    return values;
  }

  /** The matrix of a list of rows. What is absent is an empty matrix, or NaN within one. */
  public static DMatrixRMaj toMatrix(JsonNode rows) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows.size(), rows.path(0).size());
    Arrays.setAll(matrix.data, k -> value(rows.path(k / matrix.numCols).path(k % matrix.numCols)));
    return matrix;
  }

  public static List<DMatrixRMaj> toMatrices(JsonNode list) {
    return list.valueStream().map(Json::toMatrix).toList();
  }

  /** A node's number, or NaN if it has none. */
  public static double value(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : Double.NaN;
  }

  /** An array whose elements are made as it is written, and so are never all held. */
  public static <T> JsonNode streamed(List<T> items, Function<T, JsonNode> element) {
    return JsonNodeFactory.instance.pojoNode(
        new JsonSerializable.Base() {
          @Override
          public void serialize(JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeStartArray();
            for (T item : items) {
              element.apply(item).serialize(out, provider);
            }
            out.writeEndArray();
          }

          @Override
          public void serializeWithType(
              JsonGenerator out, SerializerProvider provider, TypeSerializer type)
              throws IOException {
            serialize(out, provider);
          }
        });
  }

  public static String pretty(JsonNode node) {
    StringWriter text = new StringWriter();
    write(node, text);
    return text.toString();
  }

  /** The same text, to a writer that stays open. */
  public static void write(JsonNode node, Writer out) {
    var printer =
        new DefaultPrettyPrinter(
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER));
    try {
      Holder.MAPPER
          .writer(printer.withObjectIndenter(new DefaultIndenter("  ", "\n")))
          .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
          .writeValue(out, node);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode parse(byte[] bytes) throws IOException {
    return Holder.MAPPER.readTree(bytes);
  }

  /** The modes that are set aside. */
  public static ObjectNode neutral(SetAside modes) {
    ObjectNode neutral = object().set("eigenvalues", matrix(new DMatrixRMaj(modes.eigenvalues())));
    return neutral.set("doublingTime", number(modes.doublingTime()));
  }
}
