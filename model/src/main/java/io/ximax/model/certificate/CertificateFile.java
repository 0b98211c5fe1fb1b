package io.ximax.model.certificate;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.ximax.model.InputException;
import io.ximax.model.Internal;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Fields;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code certificate.json}. Each number stands for the double nearest to it. */
public final class CertificateFile {
  private static final int FORMAT = 1;
  private static final int LARGEST_FILE = 512 << 20;
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private CertificateFile() {}

  /**
   * All that a file holds.
   *
   * @param set the values that were set when its model was compiled, or null if it does not say
   */
  @Internal
  public record Contents(Certificate certificate, @Nullable Map<String, Double> set) {}

  public static String toJson(Certificate certificate) {
    return toJson(new Contents(certificate, null));
  }

  @Internal
  public static String toJson(Contents contents) {
    Certificate certificate = contents.certificate();
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
      out.writeStartObject();
      out.writeNumberField("format", FORMAT);
      out.writeStringField("model", certificate.model());
      out.writeFieldName("states");
      out.writeArray(certificate.states().toArray(String[]::new), 0, certificate.states().size());
      writeNumbers(out, "gains", certificate.gains());
      if (contents.set() != null) {
        writeNumbers(out, "set", contents.set());
      }
      out.writeNumberField("decay", certificate.decay());
      writeMatrices(out, "E", certificate.e());
      writeMatrices(out, "A", certificate.a());
      out.writeArrayFieldStart("pieces");
      for (Certificate.Piece piece : certificate.pieces()) {
        out.writeStartObject();
        out.writeNumberField("from", piece.from());
        out.writeNumberField("to", piece.to());
        writeMatrices(out, "W", piece.w());
        out.writeEndObject();
      }
      out.writeEndArray();
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void writeNumbers(JsonGenerator out, String key, Map<String, Double> values)
      throws IOException {
    out.writeObjectFieldStart(key);
    for (var value : values.entrySet()) {
      out.writeNumberField(value.getKey(), value.getValue());
    }
    out.writeEndObject();
  }

  private static void writeMatrices(JsonGenerator out, String key, List<double[][]> matrices)
      throws IOException {
    out.writeArrayFieldStart(key);
    for (double[][] matrix : matrices) {
      out.writeStartArray();
      for (double[] row : matrix) {
        out.writeArray(row, 0, row.length);
      }
      out.writeEndArray();
    }
    out.writeEndArray();
  }

  /**
   * Reads a certificate. Keys that are no part of the claim are ignored.
   *
   * @throws InputException if the file is malformed, or of a newer format
   */
  public static Certificate read(Path file) {
    return open(file).certificate();
  }

  /** Reads a certificate with its labels. */
  @Internal
  public static Contents open(Path file) {
    String text = InputFiles.text(InputFiles.bytes(file, LARGEST_FILE), file.toString());
    try (JsonParser in = FACTORY.createParser(text)) {
      Object root = value(in, in.nextToken());
      if (in.nextToken() != null) {
        throw malformed("text follows its end");
      }
      Map<?, ?> keys = object(root, "the file");
      return new Contents(
          certificate(keys),
          keys.get("set") instanceof Map<?, ?> ? numbers(keys.get("set"), "set") : null);
    } catch (JsonProcessingException e) {
      throw Documents.notJson(e, file.toString(), "malformed certificate: ");
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object value(JsonParser in, @Nullable JsonToken token) throws IOException {
    if (token == null) {
      throw malformed("the file is empty");
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (in.nextToken() != JsonToken.END_OBJECT) {
        object.put(in.currentName(), value(in, in.nextToken()));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> array = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        array.add(value(in, in.currentToken()));
      }
      return array;
    }
    return token.isNumeric()
        ? Double.valueOf(in.getText())
        : token == JsonToken.VALUE_NULL ? "" : in.getText();
  }

  private static Certificate certificate(Map<?, ?> root) {
    double format = number(root.get("format"), "format");
    if (format != FORMAT) {
      throw format > FORMAT
          ? new InputException(Fields.newerFormat(Numbers.format(format), FORMAT))
          : malformed("format must be 1");
    }
    Map<String, Double> gains =
        root.containsKey("gains") ? numbers(root.get("gains"), "gains") : Map.of();
    List<String> states =
        root.containsKey("states")
            ? list(root.get("states"), "states").stream().map(Object::toString).toList()
            : List.of();
    List<Certificate.Piece> pieces = new ArrayList<>();
    for (Object item : list(root.get("pieces"), "pieces")) {
      Map<?, ?> piece = object(item, "a piece");
      pieces.add(
          new Certificate.Piece(
              number(piece.get("from"), "from"),
              number(piece.get("to"), "to"),
              matrices(piece.get("W"), "W")));
    }
    return new Certificate(
        Objects.toString(root.get("model"), ""),
        states,
        gains,
        matrices(root.get("E"), "E"),
        matrices(root.get("A"), "A"),
        number(root.get("decay"), "decay"),
        pieces);
  }

  private static Map<String, Double> numbers(@Nullable Object value, String key) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    object(value, key)
        .forEach(
            (name, number) -> numbers.put(name.toString(), number(number, "each value of " + key)));
    return numbers;
  }

  private static List<double[][]> matrices(@Nullable Object value, String key) {
    List<double[][]> matrices = new ArrayList<>();
    for (Object matrix : list(value, key)) {
      matrices.add(
          list(matrix, "each matrix of " + key).stream()
              .map(
                  row ->
                      list(row, "each row of " + key).stream()
                          .mapToDouble(x -> number(x, "each entry of " + key))
                          .toArray())
              .toArray(double[][]::new));
    }
    return matrices;
  }

  private static Map<?, ?> object(@Nullable Object value, String what) {
    if (value instanceof Map<?, ?> object) {
      return object;
    }
    throw malformed(what + " must be a JSON object");
  }

  private static List<?> list(@Nullable Object value, String what) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw malformed(what + (value == null ? " is missing" : " must be a list"));
  }

  private static double number(@Nullable Object value, String what) {
    if (value instanceof Double number) {
      return number;
    }
    throw malformed(what + (value == null ? " is missing" : " must be a number"));
  }

  private static InputException malformed(String problem) {
    return new InputException("malformed certificate: " + problem);
  }
}
