package io.ximax.studies.kind.boom;

import io.ximax.model.boom.Boom;
import io.ximax.model.boom.Mode;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.search.design.boom.BoomProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.kind.Quantities;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The modes, weights and tracking task of a boom study. */
final class BoomPlan implements Kind.Plan {
  private static final int MOST_MODES = 50;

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
    return List.of(quantities.onlyCase(this, "boom", place, this::pose));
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
    double[] drift = acceleration.stream().mapToDouble(value -> value).toArray();
    return new BoomJob(problem, boom, decay, drift, horizon);
  }

  private static BoomProblem.Weights weights(Quantities.Range range) {
    return new BoomProblem.Weights(range.value(), range.min(), range.max());
  }
}
