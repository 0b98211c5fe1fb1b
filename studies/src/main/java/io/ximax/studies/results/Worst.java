package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.WorstCase;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A worst case as results hold it, without its witness. */
public record Worst(
    double margin,
    Map<String, Double> parameters,
    double frequency,
    Map<String, Double> sensitivity) {
  public static Worst of(WorstCase found) {
    return new Worst(found.margin(), found.parameters(), found.frequency(), found.sensitivity());
  }

  public static Optional<Worst> fromJson(JsonNode node) {
    return node.isObject()
        ? Optional.of(
            new Worst(
                Json.value(node.path("margin")),
                Json.toNumbers(node.path("parameters")),
                Json.value(node.path("frequency")),
                Json.toNumbers(node.path("sensitivity"))))
        : Optional.empty();
  }

  public ObjectNode toJson() {
    ObjectNode node = Json.object().put("margin", margin);
    node.set("parameters", Json.numbers(parameters));
    return node.put("frequency", frequency).set("sensitivity", Json.numbers(sensitivity));
  }

  /** The names, from the parameter that matters most. */
  public List<String> ranked() {
    return sensitivity.keySet().stream()
        .sorted(Comparator.comparingDouble(name -> -sensitivity.getOrDefault(name, 0.0)))
        .toList();
  }
}
