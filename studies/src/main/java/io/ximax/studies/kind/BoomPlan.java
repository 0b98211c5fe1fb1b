package io.ximax.studies.kind;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.boom.Boom;
import io.ximax.model.boom.Mode;
import io.ximax.model.boom.Regulator;
import io.ximax.model.control.Tracker;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.linalg.Matrices;
import io.ximax.search.design.boom.BoomDesign;
import io.ximax.search.design.boom.BoomProblem;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The modes, weights and tracking task of a boom study. */
final class BoomPlan implements Kind.Plan {
  private static final int MOST_MODES = 50;
  private static final int SAMPLES = 1000;

  /** A mode as written. Without a damping of its own it takes the parameter zeta. */
  private record Written(double omega, @Nullable Double zeta, List<Double> b) {
    Node resolved() {
      Node.Mapping node = Nodes.mapping(Nodes.entry("omega", omega), Nodes.entry("b", b));
      return zeta == null ? node : node.with("zeta", Nodes.of(zeta));
    }
  }

  private final List<Written> controlled;
  private final List<Written> suppressed;
  private final Quantities quantities;
  private final Quantities.Range stateWeights;
  private final Quantities.Range spilloverWeights;
  private final List<Double> acceleration;
  private final double horizon;
  private final Place place;

  BoomPlan(Fields fields) {
    place = new Place(fields.place().source(), 0);
    Fields modes = Fields.of(fields.required("modes"), "modes", "controlled", "suppressed");
    controlled = modes(modes.required("controlled"), 0);
    suppressed = modes(modes.required("suppressed"), controlled.get(0).b().size());
    quantities =
        new Quantities()
            .read(fields, "parameters", List.of("zeta", "Rc"), List.of("rigidWeight"))
            .read(fields, "limits", List.of("decay"), List.of());
    Fields weights = Fields.of(fields.required("weights"), "weights", "Qc", "Rs");
    stateWeights = Quantities.range(weights.required("Qc"), "Qc");
    spilloverWeights = Quantities.range(weights.required("Rs"), "Rs");
    Fields tracking =
        Fields.of(
            Objects.requireNonNullElse(fields.optional("tracking"), Nodes.mapping()),
            "tracking",
            "acceleration",
            "horizon");
    int axes = controlled.get(0).b().size();
    Node given = tracking.optional("acceleration");
    acceleration = given == null ? Collections.nCopies(axes, 1.0) : numbers(given, "acceleration");
    horizon = tracking.number("horizon", 20);
    if (acceleration.size() != axes || !(horizon > 0 && horizon <= 10_000)) {
      throw tracking
          .place()
          .error(
              "tracking needs an acceleration for each of the "
                  + axes
                  + " axes, and a horizon above 0 and up to 10000");
    }
  }

  static String trackingFile(String design) {
    return "tracking-" + design + ".csv";
  }

  private static List<Double> numbers(Node node, String what) {
    return node.asList().stream().map(item -> item.number(what)).toList();
  }

  /** Every b must have one entry for each axis. With 0 axes given, the first mode decides. */
  private static List<Written> modes(Node node, int axes) {
    if (node.asList().isEmpty() || node.asList().size() > MOST_MODES) {
      throw node.error("list from 1 to the limit of " + MOST_MODES + " modes here");
    }
    List<Written> modes = new ArrayList<>();
    for (Node item : node.asList()) {
      Fields mode = Fields.of(item, "a mode", "omega", "zeta", "b");
      Node zeta = mode.optional("zeta");
      modes.add(
          new Written(
              mode.required("omega").number("omega"),
              zeta == null ? null : zeta.number("zeta"),
              numbers(mode.required("b"), "b")));
      int expected = axes > 0 ? axes : modes.get(0).b().size();
      if (expected == 0 || modes.get(modes.size() - 1).b().size() != expected) {
        throw item.error(
            "b needs an entry for each axis, and the first controlled mode's has " + expected);
      }
    }
    return modes;
  }

  @Override
  public long size() {
    return 1;
  }

  @Override
  public List<Kind.Case> cases() {
    return List.of(quantities.onlyCase("boom", place, this::pose));
  }

  @Override
  public String settable(String name, Place where) {
    return quantities.settable(name, where);
  }

  @Override
  public List<Node.Entry> resolved(UnaryOperator<String> store) {
    List<Node.Entry> entries = new ArrayList<>(quantities.resolved());
    entries.add(
        Nodes.entry(
            "modes",
            Nodes.mapping(
                Nodes.entry("controlled", controlled.stream().map(Written::resolved).toList()),
                Nodes.entry("suppressed", suppressed.stream().map(Written::resolved).toList()))));
    entries.add(
        Nodes.entry(
            "weights",
            Nodes.mapping(
                Nodes.entry("Qc", stateWeights.resolved()),
                Nodes.entry("Rs", spilloverWeights.resolved()))));
    entries.add(
        Nodes.entry(
            "tracking",
            Nodes.mapping(
                Nodes.entry("acceleration", acceleration), Nodes.entry("horizon", horizon))));
    return entries;
  }

  private Kind.Job pose(String route, Map<String, Double> values) {
    Function<Written, Mode> damped =
        mode ->
            new Mode(
                mode.omega(),
                Objects.requireNonNullElse(mode.zeta(), Quantities.get(values, "zeta")),
                mode.b());
    Boom boom =
        new Boom(
            controlled.stream().map(damped).toList(), suppressed.stream().map(damped).toList());
    double decay = Quantities.get(values, "decay");
    BoomProblem problem =
        new BoomProblem(
            boom,
            weights(stateWeights),
            weights(spilloverWeights),
            Quantities.get(values, "Rc") + values.getOrDefault("rigidWeight", 0.0),
            decay,
            route);
    BoomDesign baseline = problem.baseline();
    return new Kind.Job(
        problem,
        point ->
            conclude(boom, baseline, problem.design(point), Json.object().put("decay", decay)));
  }

  private static BoomProblem.Weights weights(Quantities.Range range) {
    return new BoomProblem.Weights(range.value(), range.min(), range.max());
  }

  private Kind.Findings conclude(
      Boom boom, BoomDesign baseline, BoomDesign best, ObjectNode fields) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    describe(boom, baseline, "baseline", fields, files);
    if (!best.feasible()) {
      fields.putObject("optimized").putNull("spillover").putNull("decayRate").putObject("gains");
      return new Kind.Findings(
          false,
          fields,
          List.of(
              "no feasible design was found; the best decay rate is "
                  + Numbers.format(best.regulator().decayRate())),
          files);
    }
    describe(boom, best, "optimized", fields, files);
    return new Kind.Findings(
        true,
        fields,
        baseline.feasible()
            ? List.of()
            : List.of("the baseline does not reach the required decay rate"),
        files);
  }

  private void describe(
      Boom boom, BoomDesign design, String name, ObjectNode fields, Map<String, byte[]> files) {
    Regulator regulator = design.regulator();
    Tracker tracker = Tracker.of(boom.steadyState(regulator));
    ObjectNode node =
        fields
            .putObject(name)
            .put("spillover", regulator.spillover())
            .put("decayRate", regulator.decayRate());
    node.set("gains", Json.numbers(design.weights()));
    node.set("K", Json.matrix(regulator.gain()));
    node.putArray("tracker")
        .add(Json.matrix(tracker.alpha1()))
        .add(Json.matrix(tracker.alpha2()))
        .add(Json.matrix(tracker.alpha3()));

    double[] drift = acceleration.stream().mapToDouble(value -> value).toArray();
    List<double[][]> errors =
        Stream.of(boom.steadyState(regulator), boom.tipResponse(regulator))
            .map(system -> tracker.errors(system, drift, horizon / SAMPLES, SAMPLES + 1))
            .toList();
    List<String> header = new ArrayList<>(List.of("t"));
    for (String series : List.of("command", "steadyError", "tipError")) {
      IntStream.rangeClosed(1, drift.length).forEach(axis -> header.add(series + axis));
    }
    header.addAll(List.of("steadyError", "tipError"));
    Csv csv = new Csv(header);
    for (int k = 0; k <= SAMPLES; k++) {
      double time = k * horizon / SAMPLES;
      double[] steady = errors.get(0)[k];
      double[] tip = errors.get(1)[k];
      csv.add(
          Json.numbers(time)
              .addAll(Json.numbers(tracker.command(drift, time).data))
              .addAll(Json.numbers(steady))
              .addAll(Json.numbers(tip))
              .addAll(
                  Json.numbers(
                      Matrices.frobenius(new DMatrixRMaj(steady)),
                      Matrices.frobenius(new DMatrixRMaj(tip)))));
    }
    files.put(trackingFile(name), csv.toBytes());
  }
}
