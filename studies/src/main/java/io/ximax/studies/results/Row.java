package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One run of a study, with as much of its result as tables need.
 *
 * @param id the name of its folder
 * @param folder that folder
 * @param settings what tells it from the other runs
 * @param result its result without the matrices, or just the status {@code missing}
 */
public record Row(String id, Path folder, List<Setting> settings, JsonNode result) {
  public String status() {
    return result.path("status").asText();
  }

  public boolean isDone() {
    return status().equals("done");
  }

  /** Whether the run has yet to be carried out or finished. */
  public boolean isPending() {
    return status().equals("missing") || status().equals("interrupted");
  }

  /** The number at a JSON pointer, or NaN. */
  public double number(String pointer) {
    return Json.value(result.at(pointer));
  }

  /** The value at a JSON pointer as a reader wants it: rounded, and a dash where there is none. */
  public String cell(String pointer) {
    JsonNode value = result.at(pointer);
    if (value.isObject() && !value.isEmpty()) {
      return value.properties().stream()
          .map(gain -> gain.getKey() + " = " + Numbers.format(gain.getValue().asDouble(), 5))
          .collect(Collectors.joining(", "));
    }
    if (value.isBoolean()) {
      return value.asBoolean() ? "yes" : "no";
    }
    if (value.isDouble()) {
      return Numbers.format(value.doubleValue(), pointer.equals("/improvement") ? 4 : 7);
    }
    return value.isNull() || value.asText().isEmpty() ? "-" : value.asText();
  }

  /** Why the run failed, and whatever else its result remarks on. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (result.hasNonNull("error")) {
      remarks.add("failed: " + result.get("error").asText());
    }
    result.path("notes").forEach(note -> remarks.add(note.asText()));
    return remarks;
  }

  /** The stored result with its matrices, or the short one if that can no longer be read. */
  public JsonNode wholeResult() {
    try {
      return Json.parse(Files.readAllBytes(folder.resolve(ResultFile.NAME)));
    } catch (IOException gone) {
      return result;
    }
  }
}
