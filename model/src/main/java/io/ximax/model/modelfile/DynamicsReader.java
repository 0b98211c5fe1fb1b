package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.signals.FirstOrder;
import io.ximax.model.system.Partition;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the matrices, the equations or the loop of a model file into the terms of E and A. */
final class DynamicsReader {
  /**
   * What it comes to.
   *
   * @param listed the states as the file lists them
   * @param layout the states once signals are eliminated
   * @param hosts as in a {@link Placement}
   * @param breaks where margins are asked for
   */
  record Read(
      Layout listed,
      Layout layout,
      Map<String, String> hosts,
      List<List<String>> breaks,
      Dynamics dynamics) {
    /** Whether no listed signal is eliminated, and no state added. */
    boolean isAsListed() {
      return listed.partition().states().equals(layout.partition().states());
    }
  }

  private final Compilation.Source source;
  private final Fields fields;
  private final Declarations declared;
  private final Scope scope;
  private final @Nullable Probing probing;
  private final Place place;

  DynamicsReader(
      Compilation.Source source, Declarations declared, @Nullable Probing probing, Place place) {
    this.source = source;
    this.declared = declared;
    this.probing = probing;
    this.place = place;
    fields = source.fields();
    scope = declared.scope();
  }

  /** Takes the sampling period, or 0. */
  Read read(double period) {
    Node equations = fields.optional("equations");
    if (equations != null) {
      Layout listed = Layout.read(fields, true);
      List<String> spelled =
          EquationForm.spelled(listed.partition().states(), equations.asList().size());
      return realized(
          new EquationForm(equations, scope).read(spelled, fields.required("subsystems").place()),
          listed,
          spelled,
          false);
    }
    return LoopForm.KEYS.stream().anyMatch(key -> fields.optional(key) != null)
        ? loop(period)
        : matrices();
  }

  private Read matrices() {
    Layout listed = Layout.read(fields, false);
    MatrixForm matrices = new MatrixForm(fields, source.files(), scope, listed, source.pattern());
    boolean descriptor = matrices.isDescriptor();
    if (descriptor && PerturbationRules.declares(fields, "cones")) {
      throw fields
          .required("cones")
          .error(
              "cones need an E that is not singular; write the model as equations, whose"
                  + " derivatives they can go into");
    }
    if (descriptor || probing != null) {
      return realized(matrices.asSignals(), listed, listed.partition().states(), !descriptor);
    }
    Dynamics dynamics = emptyDynamics(listed);
    matrices.read(dynamics);
    return new Read(
        listed, listed, Map.of(), BreakPoints.read(fields, matrices::inputNames), dynamics);
  }

  private Read loop(double period) {
    SignalModel signals = LoopForm.read(fields, scope, period, source.structure());
    List<String> own = signals.listable();
    Layout listed =
        fields.optional("subsystems") == null
            ? new Layout(Map.of("s1", own), own, place)
            : Layout.read(fields, true);
    for (String state : listed.partition().states()) {
      if (!own.contains(state.replace("'", ""))) {
        throw fields.required("subsystems").error(Names.unknown("signal", state, own));
      }
    }
    return realized(signals, listed, listed.partition().states(), false);
  }

  /**
   * Takes the listed states as the equations spell them, and whether those are the rows of
   * matrices.
   */
  private Read realized(
      SignalModel signals, Layout listed, List<String> spelled, boolean ofMatrices) {
    List<List<String>> breaks = BreakPoints.read(fields, signals::defined);
    if (probing != null) {
      if (!signals.defined().containsAll(probing.probe().at())) {
        throw place.error("no equation defines " + String.join(" and ", probing.probe().at()));
      }
      signals.insert(probing.probe());
    }
    boolean cones = Probing.keepsCones(probing, fields);
    FirstOrder system =
        signals.firstOrder(cones || (probing == null && listed.partition().count() > 1));
    Placement placement = Placement.of(listed, spelled, system, signals, place);
    Dynamics dynamics = emptyDynamics(placement.layout());
    new StateRows(system, placement.places(), scope.denominators())
        .addTo(
            dynamics,
            ofMatrices && cones
                ? StateRows.Pairing.BY_POSITION
                : declared.isCouplingImplied()
                    ? StateRows.Pairing.DOMINANT
                    : StateRows.Pairing.ANY);
    return new Read(listed, placement.layout(), placement.hosts(), breaks, dynamics);
  }

  /** The model for a loop's margin is one subsystem. */
  private Dynamics emptyDynamics(Layout layout) {
    return new Dynamics(
        probing == null
            ? layout.partition()
            : new Partition(Map.of("loop", layout.partition().states())),
        declared.isCouplingImplied() || probing != null,
        place,
        declared.hasRanges() ? scope.denominators() : null,
        scope.operators().isEmpty() ? null : scope.operators());
  }
}
