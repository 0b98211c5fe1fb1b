package io.ximax.model.certificate;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.ximax.Internal;
import io.ximax.model.Heap;
import io.ximax.model.InputException;
import io.ximax.model.document.Documents;
import io.ximax.model.document.InputFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** {@code certificate.json}. Each number stands for the double nearest to it. */
public final class CertificateFile {

  private static final int LARGEST_FILE = 512 << 20;
  private static final double HEAP_A_BYTE = 5;
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private CertificateFile() {}

  /**
   * All that a file holds.
   *
   * @param set the values that were set when its model was compiled, or null if it does not say
   * @param subsystems the sizes of its model's subsystems, which are none if it does not say
   */
  @Internal
  public record Contents(Evidence evidence, @Nullable Map<String, Double> set, int[] subsystems) {}

  public static String toJson(Certificate certificate) {
    return toJson(new Contents(certificate, null, new int[0]));
  }

  /** Writes format 1 for a {@link Certificate}, and otherwise the oldest later one that will do. */
  public static String toJson(Evidence evidence) {
    return toJson(new Contents(evidence, null, new int[0]));
  }

  @Internal
  public static String toJson(Contents contents) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
      new EvidenceWriter(out).write(contents);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /**
   * Reads a certificate of format 1. Keys that are no part of the claim are ignored.
   *
   * @throws InputException if the file is malformed, or of a newer format
   */
  public static Certificate read(Path file) {
    if (readEvidence(file) instanceof Certificate certificate) {
      return certificate;
    }
    throw new InputException(file + ": the file has format 2 or later, which readEvidence reads");
  }

  /**
   * Reads a file of any format.
   *
   * @throws InputException if the file is malformed, or of a newer format
   */
  public static Evidence readEvidence(Path file) {
    return open(file).evidence();
  }

  /** Reads a certificate with its labels. */
  @Internal
  public static Contents open(Path file) {
    long size = file.toFile().length();
    Heap.require("checking " + file, size > LARGEST_FILE ? 0 : HEAP_A_BYTE * size);
    String text = InputFiles.text(InputFiles.bytes(file, LARGEST_FILE), file.toString());
    try (JsonParser in = FACTORY.createParser(text)) {
      Object root = value(in, in.nextToken());
      if (in.nextToken() != null) {
        throw Shapes.malformed("text follows its end");
      }
      return EvidenceReader.read(root);
    } catch (JsonProcessingException e) {
      throw Documents.notJson(e, file.toString(), "malformed certificate: ");
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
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
}
