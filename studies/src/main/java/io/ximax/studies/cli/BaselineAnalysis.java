package io.ximax.studies.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.CouplingTerm;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.studies.kind.MarginNotes;
import io.ximax.studies.kind.SizeGates;
import io.ximax.studies.results.Json;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** What {@code analyze} finds, and its JSON form. */
final class BaselineAnalysis {
  /** An aggregate matrix of more subsystems is not given. */
  private static final int LARGEST_AGGREGATE = 50;

  /**
   * One criterion's margin, which is null if it was skipped, and its aggregate at the nominal ξ.
   */
  record Finding(Criterion criterion, @Nullable Margin margin, @Nullable DMatrixRMaj aggregate) {}

  private final Model model;
  private final LyapunovFunctions functions;
  private final List<Finding> findings = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final OptionalDouble exactMargin;
  private final boolean exactMarginKnown;

  BaselineAnalysis(
      Model model,
      double decay,
      List<Criterion> criteria,
      SizeGates gates,
      Consumer<String> listener) {
    this.model = model;
    Consumer<String> note =
        text -> {
          if (notes.add(text)) {
            listener.accept(text);
          }
        };
    CoupledSystem system = model.system().withDecay(decay);
    try {
      functions = Analysis.of(system).baseline();
    } catch (UnstableSubsystemException e) {
      throw model.gains().isEmpty()
          ? e
          : new InputException(
              e.getMessage() + ". 'ximax optimize' searches for gains that stabilize it", e);
    }
    for (Criterion criterion : criteria) {
      boolean allowed = gates.allows(criterion, model.partition(), note);
      boolean small = model.partition().count() <= LARGEST_AGGREGATE;
      findings.add(
          new Finding(
              criterion,
              allowed ? margin(criterion, gates, note) : null,
              small
                  ? criterion
                      .aggregate(functions, Math.abs(model.coupling().nominal()))
                      .orElse(null)
                  : null));
    }
    int earlier = notes.size();
    exactMargin = gates.exactMargin(system, note);
    exactMarginKnown = notes.size() == earlier;
  }

  /**
   * A nominal coupling is called certified only after the exact check, where the size allows it.
   */
  private Margin margin(Criterion criterion, SizeGates gates, Consumer<String> note) {
    Margin margin = criterion.margin(functions);
    if (margin.value() == 0) {
      note.accept("the " + criterion.name() + " margin " + MarginNotes.ZERO_MARGIN);
    }
    if (!margin.nominalCertified() || !gates.allowsCertificate(model.partition(), note)) {
      return margin;
    }
    String problem = "its certificate does not reach that far";
    try {
      if (Math.abs(Certifier.certify(model, Gain.values(model.gains()), criterion, functions).end())
          >= Math.abs(model.coupling().nominal())) {
        return margin;
      }
    } catch (ArithmeticException e) {
      problem = e.getMessage();
    }
    note.accept(
        "the " + criterion.name() + " criterion does not certify the nominal coupling: " + problem);
    return new Margin(margin.value(), margin.atLimit(), false);
  }

  /** Whether the nominal coupling is at the exact margin or past it, where no proof can reach. */
  boolean isNominalOutOfReach() {
    return exactMargin.orElse(Double.POSITIVE_INFINITY) <= Math.abs(model.coupling().nominal());
  }

  Model model() {
    return model;
  }

  LyapunovFunctions functions() {
    return functions;
  }

  List<Finding> findings() {
    return findings;
  }

  String exactMarginText() {
    if (exactMargin.isPresent()) {
      return Numbers.format(exactMargin.getAsDouble());
    }
    return exactMarginKnown ? "none below the limit" : "not known";
  }

  Stream<ObjectNode> toJson() {
    List<String> names = model.partition().names();
    List<DMatrixRMaj> h = functions.h();
    ArrayNode subsystems = Json.array();
    for (int i = 0; i < names.size(); i++) {
      ObjectNode subsystem = subsystems.addObject().put("name", names.get(i));
      subsystem.set("H", Json.matrix(h.get(i)));
      subsystem.set("eigenvalues", Json.numbers(Matrices.eigenvalues(h.get(i))));
      subsystem.set("eta", Json.numbers(functions.eta(i)));
    }
    ArrayNode terms = Json.array();
    for (CouplingTerm term : CouplingTerm.of(functions.system())) {
      terms
          .addObject()
          .put("row", names.get(term.row()))
          .put("column", names.get(term.column()))
          .put("power", term.power())
          .put("norm", term.norm());
    }
    return findings.stream()
        .map(
            finding -> {
              Margin margin = Objects.requireNonNullElse(finding.margin(), Margin.NONE);
              ObjectNode node =
                  Json.object()
                      .put("model", model.name())
                      .put("criterion", finding.criterion().name());
              node.put("decay", functions.system().decay())
                  .put("nominal", model.coupling().nominal());
              node.put("margin", finding.margin() == null ? null : margin.value())
                  .put("atLimit", margin.atLimit())
                  .set("exactMargin", Json.number(exactMargin));
              node.put("nominalCertified", margin.nominalCertified()).set("subsystems", subsystems);
              node.set("couplingTerms", terms);
              node.set(
                  "aggregate",
                  finding.aggregate() == null ? null : Json.matrix(finding.aggregate()));
              return node.set("notes", Json.texts(notes));
            });
  }
}
