package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.matrixfile.MatWriter;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;

/**
 * A controller that ximax has written, at some gains.
 *
 * @param text what stands for it in a model file
 * @param arrays its {@code num} and {@code den}, or its matrices
 */
record ControllerFigures(String text, Map<String, DMatrixRMaj> arrays) {
  private static final Set<String> ROWS = Set.of("num", "den");

  static Optional<ControllerFigures> of(Model model, Map<String, Double> gains) {
    return model
        .loops()
        .controller()
        .map(own -> new ControllerFigures(own.written(gains), own.arrays(gains)));
  }

  static Optional<ControllerFigures> fromJson(JsonNode node) {
    Map<String, DMatrixRMaj> arrays = new LinkedHashMap<>();
    node.forEachEntry(
        (name, value) -> {
          if (value.isArray()) {
            arrays.put(name, Json.toMatrix(ROWS.contains(name) ? Json.array().add(value) : value));
          }
        });
    return Optional.ofNullable(node.path("text").textValue())
        .map(text -> new ControllerFigures(text, arrays));
  }

  ObjectNode toJson() {
    ObjectNode node = Json.object().put("text", text);
    arrays.forEach(
        (name, values) ->
            node.set(name, ROWS.contains(name) ? Json.numbers(values.data) : Json.matrix(values)));
    return node;
  }

  /** Its matrices are Ak, Bk, Ck and Dk there, so that loading the file leaves a plant's alone. */
  void addTo(MatWriter file) {
    arrays.forEach((name, values) -> file.matrix(ROWS.contains(name) ? name : name + "k", values));
  }
}
