package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.signals.FirstOrder;
import io.ximax.model.structure.Components;
import io.ximax.model.system.Entries;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.model.system.Perturbations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One compilation of a model file whose subsystems are known. */
final class Compilation {
  private final Declarations declared;

  /** The states as the file lists them, and as they are once signals are eliminated. */
  private Layout listed;

  private Layout layout;
  private Map<String, String> hosts = Map.of();
  private final Place place;
  private Perturbations perturbations;
  private Model.Heading heading;
  private Partition partition;
  private Dynamics dynamics;

  Compilation(
      Fields fields,
      String name,
      Map<String, SparseMatrix> files,
      Map<String, Double> overrides,
      @Nullable FeedbackPattern pattern,
      IntPredicate takesNeutral) {
    place = new Place(fields.place().source(), 0);
    declared = new Declarations(fields, overrides, pattern);
    PerturbationRules.checkKeys(fields, declared.coupling());
    double period = period(fields, declared.scope());
    if (Stream.of("equations", "plant", "controller")
        .anyMatch(key -> fields.optional(key) != null)) {
      readSignals(fields, period);
    } else {
      listed = Layout.read(fields, false);
      MatrixForm matrices = new MatrixForm(fields, files, declared.scope(), listed, pattern);
      if (matrices.isDescriptor()) {
        realize(matrices.asSignals(), listed.partition().states());
      } else {
        start(listed);
        matrices.read(dynamics);
      }
    }
    heading =
        new Model.Heading(
            name,
            fields.text("description", ""),
            place.source(),
            period,
            declared.isCouplingImplied(),
            null,
            gains -> {},
            takesNeutral,
            pattern == null ? null : pattern.feedback());
    perturbations = perturbations(fields);
    Node neutral = fields.optional("neutral");
    if (neutral != null && neutral.number("neutral") != 0) {
      reduce(neutral);
    }
  }

  private void readSignals(Fields fields, double period) {
    Scope scope = declared.scope();
    Node equations = fields.optional("equations");
    if (fields.optional("subsystems") == null) {
      SignalModel signals = LoopForm.read(fields, scope, period);
      listed = new Layout(Map.of("s1", signals.listable()), signals.listable(), place);
      realize(signals, signals.listable());
      return;
    }
    listed = Layout.read(fields, true);
    List<String> states = listed.partition().states();
    if (equations == null) {
      SignalModel signals = LoopForm.read(fields, scope, period);
      for (String state : states) {
        if (!signals.listable().contains(state.replace("'", ""))) {
          throw fields
              .required("subsystems")
              .error(Names.unknown("signal", state, signals.listable()));
        }
      }
      realize(signals, states);
    } else {
      List<String> spelled = EquationForm.spelled(states, equations.asList().size());
      realize(
          new EquationForm(equations, scope).read(spelled, fields.required("subsystems").place()),
          spelled);
    }
  }

  private void realize(SignalModel signals, List<String> spelled) {
    FirstOrder system = signals.firstOrder();
    Placement placement = Placement.of(listed, spelled, system, signals, place);
    hosts = placement.hosts();
    start(placement.layout());
    new StateRows(system, placement.places(), declared.scope().denominators()).addTo(dynamics);
  }

  private void start(Layout states) {
    layout = states;
    partition = layout.partition();
    dynamics =
        new Dynamics(
            partition,
            declared.isCouplingImplied(),
            place,
            declared.uncertain().isEmpty() ? null : declared.scope().denominators());
  }

  private Perturbations perturbations(Fields fields) {
    List<Perturbations.Cone> cones = new ArrayList<>();
    if (PerturbationRules.declares(fields, "cones")) {
      ConeReader reader = new ConeReader(declared.scope(), layout, dynamics);
      fields
          .required("cones")
          .asList()
          .forEach(cone -> cones.add(reader.read(cone, "cone " + (cones.size() + 1))));
    }
    dynamics.clearDenominators();
    boolean links = PerturbationRules.declares(fields, "links");
    if (links) {
      PerturbationRules.checkLinks(fields.required("links"), partition, dynamics);
    }
    return new Perturbations(
        declared.uncertain(), declared.scope().denominators().all(), cones, links);
  }

  private static double period(Fields fields, Scope scope) {
    Node dt = fields.optional("dt");
    double period = dt == null ? 0 : scope.constant(dt, "dt");
    if (dt != null && !(period > 0)) {
      throw dt.error(
          "dt is the sampling period, and must be above 0; write 1 if it is not known, or leave it"
              + " out for continuous time");
    }
    return period;
  }

  private void reduce(Node neutral) {
    int[] rank = new int[partition.stateCount()];
    IntStream.range(0, rank.length).forEach(position -> rank[layout.state(position)] = position);
    Reducer reducer = new Reducer(model(), declared.scope().tape(), neutral, rank);
    Dynamics whole = dynamics;
    partition = reducer.partition();
    dynamics = new Dynamics(partition, whole.isCouplingImplied(), place, null);
    perturbations =
        new Perturbations(
            perturbations.parameters(),
            perturbations.denominators(),
            reducer.reduce(whole, perturbations.cones(), dynamics),
            perturbations.links());
    heading =
        new Model.Heading(
            heading.name(),
            heading.description(),
            heading.source(),
            heading.period(),
            heading.couplingImplied(),
            reducer.record(),
            reducer::checkGains,
            heading.takesNeutral(),
            heading.feedback());
  }

  Model model() {
    dynamics.close();
    return new Model(
        heading,
        declared.gains(),
        declared.coupling(),
        partition,
        declared.scope().tape(),
        dynamics.e(),
        dynamics.a(),
        perturbations);
  }

  /** The names of the states by their positions in the user's matrices, removed ones included. */
  List<String> stateNames() {
    return listed.namesByPosition();
  }

  /** The listed name that a state is, or goes with. */
  String hostOf(String state) {
    return hosts.getOrDefault(state, state);
  }

  /** The groups of states that some term joins at ξ = 0. */
  List<int[]> uncoupledGroups() {
    Components components = new Components(partition.stateCount());
    for (Entries terms : List.of(dynamics.e().nominal(), dynamics.a().nominal())) {
      terms.forEach(
          (row, column, power, value) -> {
            if (power == 0) {
              components.join(row, column);
            }
          });
    }
    return components.groups();
  }
}
