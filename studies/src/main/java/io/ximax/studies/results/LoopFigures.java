package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.LoopMargins;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Probe;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
    List<String> cells(boolean discrete) {
      if (!stable) {
        return List.of(skipped ? "not sought" : "not proved stable", "-", "-", "-");
      }
      return Double.isNaN(lower)
          ? List.of("-", "-", "-", down(disk))
          : List.of(
              "%s to %s".formatted(Digits.up(lower), down(upper)),
              down(phase) + " deg",
              discrete ? "-" : down(delay),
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

  /** A row for the nominal margins, and one for the worst: the place, and then the four margins. */
  public List<List<String>> rows(boolean discrete) {
    String place = String.join(" and ", at);
    return Stream.concat(
            Stream.of(Map.entry(place, nominal)),
            worst.map(figures -> Map.entry(place + ", at worst", figures)).stream())
        .map(
            row ->
                Stream.concat(Stream.of(row.getKey()), row.getValue().cells(discrete).stream())
                    .toList())
        .toList();
  }

  /** The same in sentences. */
  public String sentences(boolean discrete) {
    return rows(discrete).stream()
        .map(
            row ->
                "At %s: %s."
                    .formatted(
                        row.get(0),
                        IntStream.range(1, row.size())
                            .filter(k -> !row.get(k).equals("-"))
                            .mapToObj(
                                k ->
                                    row.get(k).startsWith("not")
                                        ? row.get(k)
                                        : List.of("gain", "phase", "delay", "disk").get(k - 1)
                                            + " margin "
                                            + row.get(k))
                            .collect(Collectors.joining(", "))))
        .collect(Collectors.joining(" "));
  }
}
