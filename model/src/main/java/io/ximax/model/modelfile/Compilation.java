package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Requirement;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.structure.Components;
import io.ximax.model.system.Entries;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Loops;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.model.system.Perturbations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One compilation of a model file whose subsystems are known. */
final class Compilation {
  /** What is compiled. Takes the matrices that it has from files. */
  record Source(
      Fields fields,
      String name,
      Map<String, SparseMatrix> files,
      Map<String, Double> overrides,
      @Nullable MadeGains made,
      IntPredicate takesNeutral) {
    @Nullable FeedbackPattern pattern() {
      return made instanceof FeedbackPattern own ? own : null;
    }

    @Nullable ControllerStructure structure() {
      return made instanceof ControllerStructure own ? own : null;
    }
  }

  private final Fields fields;
  private final @Nullable Probing probing;
  private final Declarations declared;
  private final Scope scope;
  private final Place place;

  private final DynamicsReader.Read read;
  private Perturbations perturbations;
  private Model.Heading heading;
  private Partition partition;
  private Dynamics dynamics;

  Compilation(Source source, @Nullable Probing probing) {

    this.probing = probing;
    fields = source.fields;
    place = new Place(fields.place().source(), 0);
    declared = new Declarations(fields, source.overrides, source.made, probing);
    PerturbationRules.checkKeys(fields, declared.coupling());
    scope = declared.scope();
    double period = period(fields, scope);
    read = new DynamicsReader(source, declared, probing, place).read(period);
    dynamics = read.dynamics();
    partition = dynamics.partition();
    perturbations = perturbations();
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
            Optional.ofNullable(source.pattern()).map(FeedbackPattern::feedback).orElse(null),
            loops(source));
    Node neutral = fields.optional("neutral");
    if (neutral != null && PerturbationRules.neutralCount(neutral) != 0) {
      reduce(neutral);
    }
  }

  /**
   * An implied coupling scales entries of E and A, which a block between two signals would change.
   */
  private Loops loops(Source source) {
    double nominal = declared.coupling().nominal();
    boolean scalesEntries = declared.isCouplingImplied() && partition.count() > 1;
    BiFunction<Probe, Double, Model> probed =
        (probe, limit) -> {
          if (scalesEntries && nominal != 1) {
            throw new InputException(
                "the coupling is only implied, and is set to another value than 1");
          }
          return new Compilation(source, new Probing(probe, limit, nominal)).model();
        };
    List<String> gains = declared.gains().stream().map(Gain::name).toList();
    return new Loops(
        read.breaks(),
        requirements(probed),
        Optional.ofNullable(source.structure()).map(own -> own.controller(scope, gains)),
        scope.poles().hidden(),
        probed);
  }

  /** Each is posed once, so that one which cannot be proved is refused with the file. */
  private List<Requirement> requirements(BiFunction<Probe, Double, Model> probed) {
    Node node = fields.optional("require");
    if (node == null || probing != null) {
      return List.of();
    }
    List<Uncertainty.Parameter> parameters = perturbations.parameters();
    boolean sectors = perturbations.links() || !perturbations.cones().isEmpty();
    List<Requirement> all =
        new Requirements(
                scope,
                read.breaks(),
                sectors || !parameters.stream().allMatch(Uncertainty.Parameter::isFixedDelay))
            .read(node);
    for (Requirement own : all) {
      try {
        if (own.probe().output() != null
            && (sectors || parameters.stream().anyMatch(Uncertainty.Parameter::varying))) {
          throw new InputException(
              "a gain at each frequency says nothing of a loop with a cone, or with a parameter"
                  + " that varies in time");
        }
        Objects.requireNonNull(probed.apply(own.probe(), 1.0));
      } catch (InputException cause) {
        throw node.error(
            "%s at %s cannot be required: %s"
                .formatted(
                    own.name(),
                    String.join(" and ", own.probe().at()),
                    cause instanceof PlacedException placed
                        ? placed.problem()
                        : cause.getMessage()));
      }
    }
    return all;
  }

  private Perturbations perturbations() {
    List<Perturbations.Cone> cones = new ArrayList<>();
    if (Probing.keepsCones(probing, fields)) {
      ConeReader reader = new ConeReader(scope, read);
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
    if (links && !Set.copyOf(partition.states()).containsAll(read.listed().partition().states())) {
      throw fields
          .required("links")
          .error(
              "independent links need every signal to be a state, since eliminating one changes"
                  + " what joins the subsystems. Multiply each link by a varying uncertain"
                  + " parameter instead");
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

  /** The sampling period of a model, or 0. */
  static double period(Fields fields, Scope scope) {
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
    IntStream.range(0, rank.length)
        .forEach(position -> rank[read.layout().state(position)] = position);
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

  /** Whether its states are those that its file lists. */
  boolean isAsListed() {
    return read.isAsListed();
  }

  /** The names of the states by their positions in the user's matrices, removed ones included. */
  List<String> stateNames() {
    return read.listed().namesByPosition();
  }

  /** The listed name that a state is, or goes with. */
  String hostOf(String state) {
    return read.hosts().getOrDefault(state, state);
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
