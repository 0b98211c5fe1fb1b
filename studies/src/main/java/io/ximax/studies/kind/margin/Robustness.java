package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.SignOff;
import io.ximax.studies.results.Worst;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a run's model declares beside its coupling, and the worst case of that at the optimized
 * gains.
 *
 * @param witness the path of the worst case's proof
 */
record Robustness(
    List<Uncertainty.Parameter> parameters,
    int cones,
    boolean links,
    Optional<SetAside> neutral,
    Optional<Worst> worst,
    Optional<String> witness,
    SignOff signOff) {
  static Robustness of(
      Model model,
      Optional<WorstCase> worst,
      Function<WorstCase, String> witness,
      SignOff signOff) {
    Uncertainty uncertainty = model.uncertainty();
    return new Robustness(
        uncertainty.parameters(),
        uncertainty.cones().size(),
        uncertainty.hasLinks(),
        SetAside.of(model),
        worst.map(Worst::of),
        worst.map(witness),
        signOff);
  }

  static Robustness fromJson(JsonNode result) {
    List<Uncertainty.Parameter> parameters = new ArrayList<>();
    result
        .path("uncertain")
        .forEachEntry(
            (name, range) ->
                parameters.add(
                    new Uncertainty.Parameter(
                        name,
                        Json.value(range.path("nominal")),
                        Json.value(range.path("min")),
                        Json.value(range.path("max")),
                        range.path("varying").asBoolean(),
                        range.path("within").path(0).asDouble(Double.NEGATIVE_INFINITY),
                        range.path("within").path(1).asDouble(Double.POSITIVE_INFINITY),
                        Uncertainty.Kind.valueOf(
                            range.path("kind").asText("real").toUpperCase(Locale.ROOT)))));
    return new Robustness(
        parameters,
        result.path("cones").asInt(),
        result.path("links").isTextual(),
        Optional.of(result.path("neutral").path("eigenvalues"))
            .filter(JsonNode::isArray)
            .map(
                pairs ->
                    new SetAside(Json.toMatrix(pairs).get2DData(), result.path("dt").asDouble())),
        Worst.fromJson(result.path("worstCase")),
        Optional.ofNullable(result.path("worstCase").path("certificate").textValue()),
        SignOff.fromJson(result));
  }

  /** What the model does not declare is left out. */
  void addTo(ObjectNode result) {
    if (!parameters.isEmpty()) {
      ObjectNode ranges = result.putObject("uncertain");
      parameters.forEach(p -> put(ranges.putObject(p.name()), p));
    }
    if (cones > 0) {
      result.put("cones", cones);
    }
    if (links) {
      result.put("links", "independent");
    }
    signOff.addTo(result);
    neutral.ifPresent(modes -> result.set("neutral", Json.neutral(modes)));
    result.set(
        "worstCase",
        worst.map(found -> found.toJson().put("certificate", witness.orElse(null))).orElse(null));
  }

  private static void put(ObjectNode range, Uncertainty.Parameter p) {
    range
        .put("nominal", p.nominal())
        .put("min", p.min())
        .put("max", p.max())
        .put("varying", p.varying());
    if (p.kind() != Uncertainty.Kind.REAL) {
      range.put("kind", p.kind().name().toLowerCase(Locale.ROOT));
    }
    if (p.isLimited() || p.kind() == Uncertainty.Kind.DELAY) {
      ArrayNode within = range.putArray("within");
      Stream.of(p.floor(), p.ceiling())
          .forEach(end -> within.add(Double.isFinite(end) ? end : null));
    }
  }

  boolean isEmpty() {
    return parameters.stream().allMatch(Uncertainty.Parameter::isFixedDelay)
        && cones == 0
        && !links;
  }

  /** What a proof allows for, as the end of a sentence. */
  String allowances() {
    String list =
        Stream.of(
                parameters.stream().allMatch(Uncertainty.Parameter::isFixedDelay)
                    ? ""
                    : "the stated ranges",
                cones == 0 ? "" : "any input within the cones",
                links ? "any links failing while each subsystem's own block stays as it is" : "")
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" and "));
    return list.isEmpty() ? "" : ", for " + list;
  }
}
