package io.ximax.studies.kind.tether;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Row;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What a tether run found, and its fields of {@code result.json}. */
record TetherResult(
    double radius, double band, double elongationLimit, Design baseline, Design optimized)
    implements Findings {
  /** A gain with its response. The settling time is NaN if the station does not settle. */
  record Design(double settlingTime, double peakElongation, Map<String, Double> gains) {
    /** Stands for the optimized design where none is feasible. */
    static final Design NONE = new Design(Double.NaN, Double.NaN, Map.of());

    private static Design fromJson(JsonNode design) {
      return new Design(
          Json.value(design.path("settlingTime")),
          Json.value(design.path("peakElongation")),
          Json.toNumbers(design.path("gains")));
    }

    private ObjectNode toJson() {
      ObjectNode design = Json.object().set("settlingTime", Json.number(settlingTime));
      design.set("peakElongation", Json.number(peakElongation));
      return design.set("gains", Json.numbers(gains));
    }
  }

  /** The result of a run that has an answer. */
  static TetherResult of(Row row) {
    return row.findings(TetherResult.class).orElseThrow();
  }

  static TetherResult fromJson(JsonNode result) {
    return new TetherResult(
        Json.value(result.path("radius")),
        Json.value(result.path("band")),
        Json.value(result.path("elongationLimit")),
        Design.fromJson(result.path("baseline")),
        Design.fromJson(result.path("optimized")));
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode result =
        Json.object()
            .put("radius", radius)
            .put("band", band)
            .put("elongationLimit", elongationLimit);
    result.set("baseline", baseline.toJson());
    return result.set("optimized", optimized.toJson());
  }

  @Override
  public List<String> files() {
    return Stream.of("baseline", "optimized")
        .limit(gains().isEmpty() ? 1 : 2)
        .map(TetherJob::trajectoryFile)
        .toList();
  }

  @Override
  public double baselineMerit() {
    return baseline.settlingTime();
  }

  @Override
  public double optimizedMerit() {
    return optimized.settlingTime();
  }

  @Override
  public Map<String, Double> gains() {
    return optimized.gains();
  }
}
