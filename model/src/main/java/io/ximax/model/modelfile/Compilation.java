package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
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
import org.jspecify.annotations.Nullable;

/** One compilation of a model file whose subsystems are known. */
final class Compilation {
  private final Declarations declared;
  private final Layout layout;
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
    Node equations = fields.optional("equations");
    layout = Layout.read(fields, equations != null);
    partition = layout.partition();
    heading =
        new Model.Heading(
            name,
            fields.text("description", ""),
            place.source(),
            period(fields, declared.scope()),
            declared.isCouplingImplied(),
            null,
            gains -> {},
            takesNeutral,
            pattern == null ? null : pattern.feedback());
    dynamics =
        new Dynamics(
            partition,
            declared.isCouplingImplied(),
            place,
            declared.uncertain().isEmpty() ? null : declared.scope().denominators());
    if (equations != null) {
      new EquationForm(
              declared.scope(),
              partition,
              equations.asList().size(),
              fields.required("subsystems").place())
          .read(equations, dynamics);
    } else {
      new MatrixForm(fields, files, declared.scope(), layout, pattern).read(dynamics);
    }
    perturbations = perturbations(fields);
    Node neutral = fields.optional("neutral");
    if (neutral != null && neutral.number("neutral") != 0) {
      reduce(neutral);
    }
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
    if (dt != null && fields.optional("equations") != null) {
      throw dt.error(
          "equations are differential ones; give a system in discrete time by its matrix A");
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
    return IntStream.range(0, layout.partition().stateCount())
        .mapToObj(position -> layout.partition().states().get(layout.state(position)))
        .toList();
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
