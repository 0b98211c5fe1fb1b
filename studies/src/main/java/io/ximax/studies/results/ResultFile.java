package io.ximax.studies.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.document.Fields;
import io.ximax.search.checkpoint.DurableFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A run's {@code result.json}. It is written last, so it vouches for the files beside it. */
public final class ResultFile {
  public static final String NAME = "result.json";

  private ResultFile() {}

  /**
   * The stored result, or null if there is none or it is damaged.
   *
   * @throws InputException if it has a newer format
   */
  public static @Nullable ObjectNode read(Path folder, Consumer<String> warnings)
      throws IOException {
    Path file = folder.resolve(NAME);
    if (!Files.exists(file)) {
      return null;
    }
    JsonNode result;
    try {
      result = Json.parse(Files.readAllBytes(file));
    } catch (JsonProcessingException e) {
      result = Json.object();
    }
    if (result.path("format").asDouble() > Json.FORMAT) {
      throw new InputException(
          file + ": " + Fields.newerFormat(result.get("format").asText(), Json.FORMAT));
    }
    if (result instanceof ObjectNode object && object.path("status").isTextual()) {
      return object;
    }
    warnings.accept(file + " is damaged, and counts as missing");
    return null;
  }

  public static void write(Path folder, ObjectNode result) throws IOException {
    DurableFiles.write(
        folder.resolve(NAME), (Json.pretty(result) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Drops the matrices and lists of each design, which are nearly all of a result's size. */
  public static ObjectNode shorten(ObjectNode result) {
    for (String key : List.of("baseline", "optimized")) {
      if (result.get(key) instanceof ObjectNode design) {
        design.properties().removeIf(field -> field.getValue().isArray());
      }
    }
    return result;
  }
}
