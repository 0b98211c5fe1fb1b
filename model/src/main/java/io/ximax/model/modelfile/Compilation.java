package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.signals.FirstOrder;
import io.ximax.model.structure.Components;
import io.ximax.model.system.Entries;
import io.ximax.model.system.Loops;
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
  /** What is compiled. Takes the matrices that it has from files. */
  record Source(
      Fields fields,
      String name,
      Map<String, SparseMatrix> files,
      Map<String, Double> overrides,
      @Nullable FeedbackPattern pattern,
      IntPredicate takesNeutral) {}

  private final Source source;
  private final Fields fields;
  private final @Nullable Probing probing;
  private final Declarations declared;
  private final Scope scope;
  private final Place place;

  /** The states as the file lists them, and as they are once signals are eliminated. */
  private Layout listed;

  private Layout layout;
  private Map<String, String> hosts = Map.of();
  private List<List<String>> breaks = List.of();
  private Perturbations perturbations;
  private Model.Heading heading;
  private Partition partition;
  private Dynamics dynamics;

  Compilation(Source source, @Nullable Probing probing) {
    this.source = source;
    this.probing = probing;
    fields = source.fields;
    place = new Place(fields.place().source(), 0);
    declared = new Declarations(fields, source.overrides, source.pattern, probing);
    PerturbationRules.checkKeys(fields, declared.coupling());
    scope = declared.scope();
    double period = period();
    if (Stream.of("equations", "plant", "controller")
        .anyMatch(key -> fields.optional(key) != null)) {
      readSignals(period);
    } else {
      readMatrices();
    }
    heading =
        new Model.Heading(
            source.name,
            fields.text("description", ""),
            place.source(),
            period,
            dynamics.isCouplingImplied(),
            null,
            gains -> {},
            source.takesNeutral,
            source.pattern == null ? null : source.pattern.feedback(),
            loops(
                source,
                breaks,
                declared.coupling().nominal(),
                declared.isCouplingImplied() && partition.count() > 1));
    perturbations = perturbations();
    Node neutral = fields.optional("neutral");
    if (neutral != null && neutral.number("neutral") != 0) {
      reduce(neutral);
    }
  }

  /**
   * An implied coupling scales entries of E and A, which a block between two signals would change.
   */
  private static Loops loops(
      Source source, List<List<String>> breaks, double nominal, boolean scalesEntries) {
    return new Loops(
        breaks,
        (probe, limit) -> {
          if (scalesEntries && nominal != 1) {
            throw new InputException(
                "the coupling is only implied, and is set to another value than 1");
          }
          return new Compilation(source, new Probing(probe, limit, nominal)).model();
        });
  }

  private void readMatrices() {
    listed = Layout.read(fields, false);
    MatrixForm matrices = new MatrixForm(fields, source.files, scope, listed, source.pattern);
    boolean descriptor = matrices.isDescriptor();
    if (descriptor && PerturbationRules.declares(fields, "cones")) {
      throw fields
          .required("cones")
          .error(
              "cones need an E that is not singular; write the model as equations, whose"
                  + " derivatives they can go into");
    }
    if (descriptor || probing != null) {
      realize(matrices.asSignals(), listed.partition().states(), /* inOrder= */ !descriptor);
    } else {
      start(listed);
      matrices.read(dynamics);
      breaks = BreakPoints.read(fields, matrices::inputNames);
    }
  }

  private void readSignals(double period) {
    Node equations = fields.optional("equations");
    if (fields.optional("subsystems") == null) {
      SignalModel signals = LoopForm.read(fields, scope, period);
      listed = new Layout(Map.of("s1", signals.listable()), signals.listable(), place);
      realize(signals, signals.listable(), /* inOrder= */ false);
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
      realize(signals, states, /* inOrder= */ false);
    } else {
      List<String> spelled = EquationForm.spelled(states, equations.asList().size());
      realize(
          new EquationForm(equations, scope).read(spelled, fields.required("subsystems").place()),
          spelled,
          /* inOrder= */ false);
    }
  }

  private void realize(SignalModel signals, List<String> spelled, boolean inOrder) {
    breaks = BreakPoints.read(fields, signals::defined);
    if (probing != null) {
      if (!signals.defined().containsAll(probing.probe().at())) {
        throw place.error("no equation defines " + String.join(" and ", probing.probe().at()));
      }
      signals.insert(probing.probe());
    }
    FirstOrder system =
        signals.firstOrder(hasCones() || (probing == null && listed.partition().count() > 1));
    Placement placement = Placement.of(listed, spelled, system, signals, place);
    hosts = placement.hosts();
    start(placement.layout());
    new StateRows(system, placement.places(), scope.denominators())
        .addTo(
            dynamics,
            inOrder && hasCones()
                ? StateRows.Pairing.BY_POSITION
                : declared.isCouplingImplied()
                    ? StateRows.Pairing.DOMINANT
                    : StateRows.Pairing.ANY);
  }

  /** The model for a loop's margin is one subsystem. */
  private void start(Layout states) {
    layout = states;
    partition =
        probing == null
            ? layout.partition()
            : new Partition(Map.of("loop", layout.partition().states()));
    dynamics =
        new Dynamics(
            partition,
            declared.isCouplingImplied() || probing != null,
            place,
            declared.hasRanges() ? scope.denominators() : null,
            scope.operators().isEmpty() ? null : scope.operators());
  }

  private boolean hasCones() {
    return PerturbationRules.declares(fields, "cones") && !Probing.freezes(probing);
  }

  private Perturbations perturbations() {
    List<Perturbations.Cone> cones = new ArrayList<>();
    if (hasCones()) {
      ConeReader reader = new ConeReader(scope, layout, dynamics);
      fields
          .required("cones")
          .asList()
          .forEach(cone -> cones.add(reader.read(cone, "cone " + (cones.size() + 1))));
    }
    dynamics.clearDenominators();
    boolean links = PerturbationRules.declares(fields, "links") && !Probing.freezes(probing);
    if (links && probing != null) {
      throw new InputException("independent links are not proved over frequency");
    }
    if (links) {
      PerturbationRules.checkLinks(fields.required("links"), partition, dynamics);
    }
    List<Uncertainty.Parameter> parameters = declared.uncertain(place);
    if (!parameters.isEmpty() && declared.coupling().nominal() == 0) {
      throw place.error("a delay needs a nominal coupling other than 0");
    }
    return new Perturbations(
        probing == null ? parameters : probing.parameters(parameters),
        scope.denominators().all(),
        cones,
        links,
        scope.operators().weights(),
        probing == null ? null : probing.probe());
  }

  private double period() {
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
    Reducer reducer = new Reducer(model(), scope.tape(), neutral, rank);
    Dynamics whole = dynamics;
    partition = reducer.partition();
    dynamics = new Dynamics(partition, whole.isCouplingImplied(), place, null, null);
    perturbations = perturbations.with(reducer.reduce(whole, perturbations.cones(), dynamics));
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
            heading.feedback(),
            heading.loops());
  }

  Model model() {
    dynamics.close();
    return new Model(
        heading,
        declared.gains(),
        declared.coupling(),
        partition,
        scope.tape(),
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
