package io.ximax.studies.analysis;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.criteria.CouplingTerm;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.studies.results.Json;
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
    ArrayNode terms = couplingTerms(analysis);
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
            .put("decay", analysis.functions().system().decay())
            .put("nominal", analysis.model().coupling().nominal())
            .put("margin", margin.map(Margin::value).orElse(null))
            .put("atLimit", margin.map(Margin::atLimit).orElse(false))
            .set("exactMargin", Json.number(assessment.exactMargin()));
    return element.put("nominalCertified", assessment.nominalCertified());
  }

  private static ArrayNode subsystems(BaselineAnalysis analysis) {
    LyapunovFunctions functions = analysis.functions();
    List<DMatrixRMaj> h = functions.h();
    ArrayNode subsystems = Json.array();
    for (int i = 0; i < h.size(); i++) {
      ObjectNode subsystem =
          subsystems.addObject().put("name", analysis.model().partition().names().get(i));
      subsystem.set("H", Json.matrix(h.get(i)));
      subsystem.set("eigenvalues", Json.numbers(functions.eigenvalues(i)));
      subsystem.set("eta", Json.numbers(functions.eta(i)));
    }
    return subsystems;
  }

  private static ArrayNode couplingTerms(BaselineAnalysis analysis) {
    List<String> names = analysis.model().partition().names();
    ArrayNode terms = Json.array();
    for (CouplingTerm term : analysis.couplingTerms()) {
      terms
          .addObject()
          .put("row", names.get(term.row()))
          .put("column", names.get(term.column()))
          .put("power", term.power())
          .put("norm", term.norm());
    }
    return terms;
  }
}
