package io.ximax.studies.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.Partition;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Worst;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** What {@code analyze --json} prints. */
public final class AnalysisJson {
  private AnalysisJson() {}

  /** An element for each criterion. */
  public static Stream<ObjectNode> of(BaselineAnalysis analysis) {
    ArrayNode subsystems = subsystems(analysis);
    JsonNode terms = couplingTerms(analysis);
    return analysis.entries().stream()
        .map(
            entry -> {
              ObjectNode element = figures(analysis, entry.assessment());
              element.set("subsystems", subsystems);
              element.set("couplingTerms", terms);
              element.set("aggregate", entry.aggregate().map(Json::matrix).orElse(null));
              return Json.withNotes(element, analysis.notes());
            });
  }

  private static ObjectNode figures(BaselineAnalysis analysis, Assessment assessment) {
    Optional<Margin> margin = assessment.margin().value();
    ObjectNode element =
        Json.object()
            .put("model", analysis.model().name())
            .put("criterion", assessment.criterion().name())
            .put("decay", analysis.decay())
            .put("nominal", analysis.model().coupling().nominal())
            .put("limit", analysis.model().coupling().limit())
            .put("margin", margin.map(Margin::value).orElse(null))
            .put("atLimit", margin.map(Margin::atLimit).orElse(false))
            .set("exactMargin", Json.number(assessment.exactMargin()));
    element
        .put("nominalCertified", assessment.nominalCertified())
        .put("verdict", analysis.leading().verdict().label());
    element.set("stableRange", Json.range(assessment.stableRange().value()));
    element.set("worstCase", analysis.worstCase().map(Worst::toJson).orElse(null));
    analysis.signOff().addTo(element);
    element.set("neutral", SetAside.of(analysis.model()).map(Json::neutral).orElse(null));
    return element.put("dt", analysis.model().period() > 0 ? analysis.model().period() : null);
  }

  private static ArrayNode subsystems(BaselineAnalysis analysis) {
    LyapunovFunctions functions = analysis.functions().orElse(null);
    List<DMatrixRMaj> h = functions == null ? List.of() : functions.h();
    Partition partition = analysis.model().partition();
    ArrayNode subsystems = Json.array();
    for (int i = 0; i < partition.count(); i++) {
      ObjectNode subsystem = subsystems.addObject().put("name", partition.names().get(i));
      subsystem.set("states", Json.texts(partition.statesOf(i)));
      subsystem.set("H", functions == null ? null : Json.matrix(h.get(i)));
      subsystem.set(
          "eigenvalues", functions == null ? null : Json.numbers(functions.eigenvalues(i)));
      subsystem.set("eta", functions == null ? null : Json.numbers(functions.eta(i)));
    }
    return subsystems;
  }

  private static JsonNode couplingTerms(BaselineAnalysis analysis) {
    List<String> names = analysis.model().partition().names();
    return Json.streamed(
        analysis.couplingTerms(),
        term ->
            Json.object()
                .put("row", names.get(term.row()))
                .put("column", names.get(term.column()))
                .put("power", term.power())
                .put("norm", term.norm()));
  }
}
