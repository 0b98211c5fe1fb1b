package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.LoopMargins;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Probe;
import io.ximax.model.document.Digits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The margins at one break point as results hold them, without their proofs.
 *
 * @param at one signal, or several at once
 */
public record LoopFigures(
    List<String> at, Figures nominal, Optional<Figures> worst, List<Double> crossovers) {
  /**
   * Each is NaN where there is none, or no limit.
   *
   * @param skipped whether they were not sought, so that nothing is known of stability
   * @param certificates the path of each margin's proof, by its label
   */
  public record Figures(
      boolean stable,
      boolean skipped,
      double lower,
      double upper,
      double phase,
      double delay,
      double disk,
      Map<String, String> certificates) {
    static Figures of(
        LoopMargins.Figures found, BiFunction<String, Evidence, Optional<String>> shelf) {
      Map<String, String> paths = new LinkedHashMap<>();
      found
          .margins()
          .forEach(
              (margin, proved) ->
                  proved
                      .certificate()
                      .flatMap(proof -> shelf.apply(margin.label(), proof))
                      .ifPresent(path -> paths.put(margin.label(), path)));
      return new Figures(
          found.isStable(),
          found.skipped(),
          found.value(Probe.Margin.LOWER_GAIN),
          found.value(Probe.Margin.UPPER_GAIN),
          found.value(Probe.Margin.PHASE),
          found.value(Probe.Margin.DELAY),
          found.value(Probe.Margin.DISK),
          paths);
    }

    static Figures fromJson(JsonNode node) {
      Map<String, String> paths = new LinkedHashMap<>();
      node.path("certificates").forEachEntry((label, path) -> paths.put(label, path.asText()));
      return new Figures(
          node.path("stable").asBoolean(),
          node.path("stable").isNull(),
          Json.value(node.path("gain").path(0)),
          Json.value(node.path("gain").path(1)),
          Json.value(node.path("phase")),
          Json.value(node.path("delay")),
          Json.value(node.path("disk")),
          paths);
    }

    ObjectNode addTo(ObjectNode node) {
      node.put("stable", skipped ? null : Boolean.valueOf(stable))
          .set(
              "gain", Double.isNaN(lower) ? null : Json.array().add(lower).add(Json.number(upper)));
      node.set("phase", Json.number(phase));
      node.set("delay", Json.number(delay));
      node.set("disk", Json.number(disk));
      if (!certificates.isEmpty()) {
        certificates.forEach(node.putObject("certificates")::put);
      }
      return node;
    }

    /** Its gain, phase, delay and disk margins, each rounded to the safe side. */
    String words(boolean discrete) {
      if (!stable) {
        return skipped ? "no margins were sought" : "no margins, since it is not proved stable";
      }
      return Double.isNaN(lower)
          ? "disk margin " + down(disk)
          : "gain margin %s to %s, phase %s deg%s, disk %s"
              .formatted(
                  Digits.up(lower),
                  down(upper),
                  down(phase),
                  discrete ? "" : ", delay " + down(delay),
                  down(disk));
    }

    private static String down(double value) {
      return Double.isNaN(value) ? "any" : Digits.down(value);
    }
  }

  /** Takes a way to keep a proof under a name, which may give its path. */
  public static List<LoopFigures> of(
      List<LoopMargins> all, BiFunction<String, Evidence, Optional<String>> shelf) {
    List<LoopFigures> figures = new ArrayList<>();
    for (LoopMargins found : all) {
      String prefix = "loop-%s-".formatted(figures.size() + 1);
      figures.add(
          new LoopFigures(
              found.at(),
              Figures.of(
                  found.nominal(), (label, proof) -> shelf.apply(prefix + label + ".json", proof)),
              found
                  .worst()
                  .map(
                      worst ->
                          Figures.of(
                              worst,
                              (label, proof) ->
                                  shelf.apply(prefix + "worst-" + label + ".json", proof))),
              found.crossovers()));
    }
    return figures;
  }

  public static List<LoopFigures> fromJson(JsonNode loops) {
    return loops
        .valueStream()
        .map(
            node ->
                new LoopFigures(
                    signals(node.path("at")),
                    Figures.fromJson(node),
                    Optional.of(node.path("worst"))
                        .filter(JsonNode::isObject)
                        .map(Figures::fromJson),
                    node.path("crossovers").valueStream().map(JsonNode::asDouble).toList()))
        .toList();
  }

  /** One signal is its name, and several are a list. */
  static JsonNode signals(List<String> at) {
    return at.size() == 1 ? Json.texts(at).get(0) : Json.texts(at);
  }

  static List<String> signals(JsonNode at) {
    return at.isArray() ? at.valueStream().map(JsonNode::asText).toList() : List.of(at.asText());
  }

  /** Adds the key {@code loops}, unless there are none. */
  public static void addTo(ObjectNode result, List<LoopFigures> loops) {
    if (!loops.isEmpty()) {
      result.putArray("loops").addAll(loops.stream().map(LoopFigures::toJson).toList());
    }
  }

  private ObjectNode toJson() {
    ObjectNode node = nominal.addTo(Json.object().set("at", signals(at)));
    node.set(
        "crossovers",
        nominal.stable && at.size() == 1
            ? Json.numbers(crossovers.stream().mapToDouble(frequency -> frequency).toArray())
            : null);
    return node.set("worst", worst.map(figures -> figures.addTo(Json.object())).orElse(null));
  }

  public Stream<String> certificates() {
    return Stream.concat(Stream.of(nominal), worst.stream())
        .flatMap(figures -> figures.certificates.values().stream());
  }

  /** A line for the nominal margins, and one for the worst. */
  Stream<Answer.Line> lines(boolean discrete) {
    String place = "At " + String.join(" and ", at);
    return Stream.concat(
        Stream.of(new Answer.Line("Loop", "%s: %s.".formatted(place, nominal.words(discrete)))),
        worst.stream()
            .map(
                own ->
                    new Answer.Line(
                        "", "%s, at worst: %s.".formatted(place, own.words(discrete)))));
  }
}
