package io.ximax.studies.kind.boom;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * What a boom run found, and its fields of {@code result.json}.
 *
 * @param decay the required decay rate
 */
record BoomResult(double decay, Design baseline, Design optimized) implements Findings {
  /** LQR weights with their regulator K, and the three matrices of its tracker. */
  record Design(
      double spillover,
      double decayRate,
      Map<String, Double> weights,
      DMatrixRMaj gain,
      List<DMatrixRMaj> tracker) {
    /** Stands for the optimized design where none is feasible. */
    static final Design NONE =
        new Design(Double.NaN, Double.NaN, Map.of(), new DMatrixRMaj(0, 0), List.of());

    private static Design fromJson(JsonNode design) {
      return new Design(
          Json.value(design.path("spillover")),
          Json.value(design.path("decayRate")),
          Json.toNumbers(design.path("gains")),
          Json.toMatrix(design.path("K")),
          Json.toMatrices(design.path("tracker")));
    }

    private ObjectNode toJson() {
      ObjectNode design = Json.object().set("spillover", Json.number(spillover));
      design.set("decayRate", Json.number(decayRate));
      design.set("gains", Json.numbers(weights));
      if (!tracker.isEmpty()) {
        design.set("K", Json.matrix(gain));
        design.set("tracker", Json.matrices(tracker));
      }
      return design;
    }
  }

  static BoomResult fromJson(JsonNode result) {
    return new BoomResult(
        Json.value(result.path("decay")),
        Design.fromJson(result.path("baseline")),
        Design.fromJson(result.path("optimized")));
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode result = Json.object().put("decay", decay).set("baseline", baseline.toJson());
    return result.set("optimized", optimized.toJson());
  }

  @Override
  public List<String> files() {
    return Stream.of("baseline", "optimized")
        .limit(gains().isEmpty() ? 1 : 2)
        .map(BoomJob::trackingFile)
        .toList();
  }

  @Override
  public double baselineMerit() {
    return baseline.spillover();
  }

  @Override
  public double optimizedMerit() {
    return optimized.spillover();
  }

  @Override
  public Map<String, Double> gains() {
    return optimized.weights();
  }
}
