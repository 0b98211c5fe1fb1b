package io.ximax.studies.kind;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.system.Gain;
import io.ximax.model.tether.PointMasses;
import io.ximax.model.tether.Release;
import io.ximax.model.tether.RigidBodies;
import io.ximax.model.tether.Station;
import io.ximax.model.tether.Winch;
import io.ximax.search.design.tether.TetherDesign;
import io.ximax.search.design.tether.TetherProblem;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Json;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The station, its release and the limits of a tether study. */
final class TetherPlan implements Kind.Plan {
  private static final String POINT_MASS = "point-mass";
  private static final int SAMPLES = 6000;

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

  static String trajectoryFile(String design) {
    return "trajectory-" + design + ".csv";
  }

  @Override
  public long size() {
    return 1;
  }

  @Override
  public List<Kind.Case> cases() {
    return List.of(quantities.onlyCase(model, place, this::pose));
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
    TetherProblem problem =
        new TetherProblem(
            release, gain, get.applyAsDouble("band"), get.applyAsDouble("elongation"), route);
    return new Kind.Job(
        problem,
        point -> {
          ObjectNode fields =
              Json.object()
                  .put("radius", station.radius())
                  .put("band", get.applyAsDouble("band"))
                  .put("elongationLimit", get.applyAsDouble("elongation"));
          return conclude(release, problem.baseline(), problem.design(point), fields);
        });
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

  private static Kind.Findings conclude(
      Release release, TetherDesign baseline, TetherDesign best, ObjectNode fields) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    fields.set("baseline", describe(baseline));
    files.put(trajectoryFile("baseline"), trajectory(release, baseline));
    if (!best.feasible()) {
      fields
          .putObject("optimized")
          .putNull("settlingTime")
          .putNull("peakElongation")
          .putObject("gains");
      String note =
          "no feasible design was found; the closest, alpha = "
              + Numbers.format(best.alpha(), 5)
              + ", stretches the cable by "
              + Numbers.format(100 * best.response().peakElongation())
              + "%"
              + (Double.isFinite(best.response().settlingTime()) ? "" : " and does not settle");
      return new Kind.Findings(false, fields, List.of(note), files);
    }
    fields.set("optimized", describe(best));
    files.put(trajectoryFile("optimized"), trajectory(release, best));
    return new Kind.Findings(
        true,
        fields,
        baseline.feasible()
            ? List.of()
            : List.of("the baseline breaks the cable or does not settle"),
        files);
  }

  private static ObjectNode describe(TetherDesign design) {
    ObjectNode node =
        Json.object().set("settlingTime", Json.number(design.response().settlingTime()));
    return node.put("peakElongation", design.response().peakElongation())
        .set("gains", Json.numbers(Map.of("alpha", design.alpha())));
  }

  private static byte[] trajectory(Release release, TetherDesign design) {
    Csv csv = new Csv(release.columns());
    for (double[] row : release.trajectory(design.alpha(), release.horizon() / SAMPLES)) {
      row[0] = Numbers.parse(Numbers.format(row[0], 10));
      csv.add(Json.numbers(row));
    }
    return csv.toBytes();
  }
}
