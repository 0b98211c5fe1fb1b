package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.RequirementCheck;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Requirement;
import io.ximax.model.document.Digits;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * One requirement as results hold it, without its proof.
 *
 * @param output for a peak, the signal that it is about
 * @param proved NaN if there is no figure, or it has no limit
 * @param met empty if that is not decided
 */
public record RequirementFigures(
    String name,
    List<String> at,
    Optional<Probe.Output> output,
    double required,
    double proved,
    Optional<String> certificate,
    Optional<Boolean> met) {
  /** Takes a way to keep a proof under a name, which may give its path. */
  public static List<RequirementFigures> of(
      List<RequirementCheck> checks, BiFunction<String, Evidence, Optional<String>> shelf) {
    List<RequirementFigures> all = new ArrayList<>();
    for (RequirementCheck check : checks) {
      Requirement own = check.requirement();
      String file = "requirement-%s.json".formatted(all.size() + 1);
      all.add(
          new RequirementFigures(
              own.name(),
              own.probe().at(),
              Optional.ofNullable(own.probe().output()),
              own.required(),
              check.proved(),
              check.certificate().flatMap(proof -> shelf.apply(file, proof)),
              check.met()));
    }
    return all;
  }

  public static List<RequirementFigures> fromJson(JsonNode list) {
    return list.valueStream()
        .map(
            node ->
                new RequirementFigures(
                    node.path("name").asText(),
                    LoopFigures.signals(node.path("at")),
                    Optional.ofNullable(node.path("to").textValue())
                        .map(to -> new Probe.Output(to, node.path("below").asText(""))),
                    Json.value(node.path("required")),
                    Json.value(node.path("proved")),
                    Optional.ofNullable(node.path("certificate").textValue()),
                    Optional.of(node.path("met"))
                        .filter(JsonNode::isBoolean)
                        .map(JsonNode::asBoolean)))
        .toList();
  }

  /** Adds the key {@code requirements}, unless there are none. */
  public static void addTo(ObjectNode result, List<RequirementFigures> all) {
    if (!all.isEmpty()) {
      result.putArray("requirements").addAll(all.stream().map(RequirementFigures::toJson).toList());
    }
  }

  private ObjectNode toJson() {
    ObjectNode node = Json.object().put("name", name).set("at", LoopFigures.signals(at));
    output.ifPresent(
        own -> node.put("to", own.to()).put("below", own.below().isEmpty() ? null : own.below()));
    node.put("required", required).set("proved", Json.number(proved));
    return node.put("certificate", certificate.orElse(null)).put("met", met.orElse(null));
  }

  public boolean isMet() {
    return met.orElse(false);
  }

  private String subject() {
    String place = String.join(" and ", at);
    return output
        .map(own -> "peak gain from %s to %s".formatted(place, own.to()))
        .orElse("%s margin at %s".formatted(name.replace("Margin", ""), place));
  }

  /** A figure in its units. One that is proved is rounded to the safe side. */
  private String figure(double value, RoundingMode mode) {
    return switch (name) {
      case "gainMargin" -> Digits.of(20 * Math.log10(value), mode) + " dB";
      case "phaseMargin" -> Digits.of(value, mode) + " deg";
      default ->
          Digits.of(value, mode)
              + (output.filter(own -> !own.below().isEmpty()).isPresent()
                  ? " times its bound"
                  : "");
    };
  }

  /** Whether it is met, what it asks, what is proved, and by how much that falls short. */
  Answer.Line line() {
    boolean peak = output.isPresent();
    String found =
        Double.isNaN(proved)
            ? (isMet() ? "it has no limit" : "nothing is proved")
            : figure(proved, peak ? RoundingMode.CEILING : RoundingMode.FLOOR) + " is proved";
    double lack = name.equals("gainMargin") ? required / proved : Math.abs(required - proved);
    return new Answer.Line(
        met.map(own -> own ? "Met" : "NOT MET").orElse("UNDECIDED"),
        "The %s must be %s %s, and %s%s."
            .formatted(
                subject(),
                peak ? "at most" : "at least",
                figure(required, RoundingMode.HALF_EVEN),
                found,
                isMet() || Double.isNaN(proved)
                    ? ""
                    : ", which is %s %s"
                        .formatted(
                            figure(lack, RoundingMode.CEILING), peak ? "too much" : "short")));
  }
}
