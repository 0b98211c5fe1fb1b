package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.document.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A worst case as results hold it, without its witness. */
public record Worst(
    double margin,
    Map<String, Double> parameters,
    double frequency,
    Map<String, Double> sensitivity) {
  /** A parameter that moves the margin by less than this share of its own change is not named. */
  private static final double NEGLIGIBLE = 0.005;

  private static final int MOST_NAMED = 6;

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

  /** The values, the mode, and which parameters matter most. */
  public String sentences(double decay) {
    List<String> shown =
        parameters.size() <= MOST_NAMED
            ? List.copyOf(parameters.keySet())
            : ranked().stream()
                .flatMap(
                    name ->
                        parameters.containsKey(name)
                            ? Stream.of(name)
                            : Stream.of(name + ".gain", name + ".phase"))
                .limit(MOST_NAMED)
                .toList();
    String values =
        shown.stream()
            .map(name -> name + " = " + Numbers.format(parameters.getOrDefault(name, Double.NaN)))
            .collect(Collectors.joining(", "));
    String falls =
        ranked().stream()
            .filter(name -> sensitivity.getOrDefault(name, 0.0) >= NEGLIGIBLE)
            .limit(MOST_NAMED)
            .map(
                name ->
                    "%s%% for %s"
                        .formatted(Numbers.format(sensitivity.getOrDefault(name, 0.0), 2), name))
            .collect(Collectors.joining(", "));
    return "The worst case is at a coupling of %s: %s%s%s %s.%s"
        .formatted(
            Numbers.format(margin),
            values.isEmpty() ? "" : "with " + values,
            shown.size() < parameters.size()
                ? " and %s more values, ".formatted(parameters.size() - shown.size())
                : values.isEmpty() ? "" : ", ",
            frequency == 0 ? "a real mode" : "a mode of frequency " + Numbers.format(frequency, 4),
            decay > 0 ? "misses the decay rate" : "is unstable",
            falls.isEmpty()
                ? ""
                : " A range that is 1%% wider lowers that coupling by %s.".formatted(falls));
  }
}
