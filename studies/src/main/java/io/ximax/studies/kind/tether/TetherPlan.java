package io.ximax.studies.kind.tether;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.system.Gain;
import io.ximax.model.tether.PointMasses;
import io.ximax.model.tether.Release;
import io.ximax.model.tether.RigidBodies;
import io.ximax.model.tether.Station;
import io.ximax.model.tether.Winch;
import io.ximax.search.design.tether.TetherProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.kind.Quantities;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The station, its release and the limits of a tether study. */
final class TetherPlan implements Kind.Plan {
  private static final String POINT_MASS = "point-mass";

  private final String model;
  private final Quantities quantities;
  private final Quantities.Range alpha;
  private final Place place;

  TetherPlan(Fields fields) {
    place = new Place(fields.place().source(), 0);
    model = fields.required("model").choice("model", List.of(POINT_MASS, "rigid-body"));
    boolean points = model.equals(POINT_MASS);
    quantities =
        new Quantities()
            .read(
                fields,
                "parameters",
                points
                    ? List.of("k", "a", "omega", "m")
                    : List.of("k", "a", "omega", "m1", "m2", "a1", "a2"),
                List.of("beta"))
            .read(
                fields,
                "initial",
                List.of("r"),
                points
                    ? List.of("r'")
                    : List.of("r'", "phi", "phi'", "phi1", "phi1'", "phi2", "phi2'"))
            .read(
                fields,
                "limits",
                List.of("elongation", "band", "horizon", "minLength", "maxLength"),
                List.of())
            .allow("alpha");
    Fields gains = Fields.of(fields.required("gains"), "gains", "alpha", "α");
    alpha = Quantities.range(gains.required(gains.optional("α") == null ? "alpha" : "α"), "alpha");
  }

  @Override
  public long size() {
    return 1;
  }

  @Override
  public List<Kind.Case> cases() {
    return List.of(quantities.onlyCase(this, model, place, this::pose));
  }

  @Override
  public String settable(String name, Place where) {
    return quantities.settable(name, where);
  }

  @Override
  public List<Node.Entry> resolved(UnaryOperator<String> store) {
    return Stream.concat(
            Stream.of(
                Nodes.entry("model", model),
                Nodes.entry("gains", Map.of("alpha", alpha.resolved()))),
            quantities.resolved().stream())
        .toList();
  }

  private Kind.Job pose(String route, Map<String, Double> values) {
    ToDoubleFunction<String> get = name -> Quantities.get(values, name);
    Station station = station(get);
    double[] start = station.stateAt(get.applyAsDouble("r"));
    Arrays.setAll(start, k -> values.getOrDefault(station.stateNames().get(k), start[k]));
    Winch winch =
        new Winch(
            values.getOrDefault("beta", Double.POSITIVE_INFINITY),
            get.applyAsDouble("minLength"),
            get.applyAsDouble("maxLength"));
    Release release = new Release(station, winch, start, get.applyAsDouble("horizon"));
    Gain gain =
        new Gain("alpha", values.getOrDefault("alpha", alpha.value()), alpha.min(), alpha.max());
    double band = get.applyAsDouble("band");
    double elongation = get.applyAsDouble("elongation");
    TetherProblem problem = new TetherProblem(release, gain, band, elongation, route);
    return new TetherJob(problem, release, station.radius(), band, elongation);
  }

  private Station station(ToDoubleFunction<String> get) {
    double k = get.applyAsDouble("k");
    double a = get.applyAsDouble("a");
    double omega = get.applyAsDouble("omega");
    return model.equals(POINT_MASS)
        ? new PointMasses(k, a, omega, get.applyAsDouble("m"))
        : new RigidBodies(
            k,
            a,
            omega,
            new RigidBodies.Sphere(get.applyAsDouble("m1"), get.applyAsDouble("a1")),
            new RigidBodies.Sphere(get.applyAsDouble("m2"), get.applyAsDouble("a2")));
  }
}
