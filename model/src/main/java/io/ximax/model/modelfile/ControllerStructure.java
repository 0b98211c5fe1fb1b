package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.pencil.GainScales;
import io.ximax.model.system.Controller;
import io.ximax.model.system.Gain;
import io.ximax.work.Once;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/** {@code controller: pid} and {@code controller: {order: n}}, which make their own gains. */
final class ControllerStructure implements MadeGains {
  private static final String PID = "pid";
  private static final int MOST_ORDER = 20;

  /** Without a limit, its poles may be this many times as fast as the plant's fastest. */
  private static final double FASTER = 100;

  /** A PID starts with this share of the gain and of the frequency that would matter. */
  private static final double GENTLE = 0.1;

  private final Fields fields;
  private final Controller shape;
  private final List<Controller.Entry> made;
  private final Supplier<PlantScale> scale;

  private ControllerStructure(Node.Mapping written, Fields fields) {
    this.fields = fields;
    Fields model = ModelFile.fields(written);
    Scope scope = new Declarations(model, Map.of(), null, null).scope();
    double period = Compilation.period(model, scope);
    int[] size = LoopForm.sizeOfPlant(model, scope, period);
    if (fields.has(PID) == fields.has("order")) {
      throw place()
          .error(
              "a controller is either 'pid' or has an 'order', as in {order: 2} or {pid: true,"
                  + " limit: 50}");
    }
    int order =
        fields.has(PID)
            ? Controller.PID
            : (int)
                fields.required("order").wholeNumber("the order of a controller", 0, MOST_ORDER);
    if (order == Controller.PID && size[0] * size[1] > 1) {
      throw place()
          .error(
              "a pid has one input and one output, but the plant is %s x %s; write {order: n}, or a matrix of expressions with gains of your own"
                  .formatted(size[0], size[1]));
    }
    if (order != 0 && size[0] * size[1] == 1 && scope.knows(period > 0 ? "z" : "s")) {
      throw place()
          .error(
              "this controller is written in %s, so give what you have called that another name"
                  .formatted(period > 0 ? "z" : "s"));
    }
    shape = new Controller(order, size[0], size[1], period, Map.of());
    made = shape.entries().stream().filter(entry -> !scope.knows(entry.name())).toList();
    if (made.size() > Limits.GAINS) {
      throw place().error("the controller has more gains than the limit of " + Limits.GAINS);
    }
    Node.Mapping proportional =
        new Node.Mapping(
            List.of(
                new Node.Entry("order", place(), new Node.Scalar("0", place())),
                new Node.Entry("limit", place(), PlantScale.ENDLESS)),
            place());
    scale =
        new Once<>(
            () ->
                new PlantScale(
                    withoutNames(written).with("controller", proportional),
                    Map.of(),
                    size[0] * size[1]));
  }

  /**
   * A model without those of its gains and parameters that would take the place of a static
   * controller's.
   */
  private Node.Mapping withoutNames(Node.Mapping written) {
    Node.Mapping plain = written;
    for (String key : List.of("gains", "parameters")) {
      for (Controller.Entry entry :
          new Controller(0, shape.inputs(), shape.outputs(), 0, Map.of()).entries()) {
        if (plain.find(key).orElse(null) instanceof Node.Mapping own) {
          plain = plain.with(key, own.without(entry.name()));
        }
      }
    }
    return plain;
  }

  static @Nullable ControllerStructure of(Node.Mapping written) {
    Fields model = ModelFile.fields(written);
    Node node = model.optional("controller");
    if (node instanceof Node.Scalar word
        && word.value().strip().equalsIgnoreCase(PID)
        && Stream.of("parameters", "gains", "uncertain")
            .flatMap(key -> model.entries(key).stream())
            .noneMatch(entry -> entry.key().equals(word.value().strip()))) {
      node =
          new Node.Mapping(
              List.of(new Node.Entry(PID, word.place(), new Node.Scalar("true", word.place()))),
              word.place());
    }
    if (!(node instanceof Node.Mapping mapping)
        || Stream.of(PID, "order", "limit").allMatch(key -> mapping.find(key).isEmpty())) {
      return null;
    }
    Node pid = mapping.find(PID).orElse(null);
    if (pid instanceof Node.Mapping inner && mapping.entries().size() == 1) {
      return new ControllerStructure(
          written,
          Fields.of(
              inner.with(PID, new Node.Scalar("true", pid.place())), "controller", PID, "limit"));
    }
    if (pid != null && !pid.isBlank() && !pid.flag(PID)) {
      throw pid.error("pid can only be true; for another controller, leave it out");
    }
    return new ControllerStructure(
        written, Fields.of(mapping, "controller", PID, "order", "limit"));
  }

  @Override
  public List<String> names() {
    return made.stream().map(Controller.Entry::name).toList();
  }

  @Override
  public Place place() {
    return fields.place();
  }

  /** What the file would say if it wrote the controller out. */
  Node node() {
    return Documents.parse("controller: " + shape.written(name -> name), place().source())
        .asMapping("controller")
        .find("controller")
        .orElseThrow();
  }

  /**
   * With the values of the numbers that the file gives itself. Takes the names of all the gains.
   */
  Controller controller(Scope scope, List<String> gains) {
    Map<String, Double> fixed = new HashMap<>();
    shape.entries().stream()
        .map(Controller.Entry::name)
        .filter(name -> !gains.contains(name))
        .forEach(
            name ->
                fixed.put(
                    name,
                    scope.constant(new Node.Scalar(name, place()), name + " of the controller")));
    return new Controller(shape.order(), shape.inputs(), shape.outputs(), shape.period(), fixed);
  }

  @Override
  public List<Gain> gains(Scope scope, Map<String, Double> overrides) {
    OptionalDouble given = MadeGains.limit(fields, scope, "the controller");
    return made.stream()
        .map(
            entry -> {
              Double set = overrides.get(entry.name());
              double start =
                  set != null
                      ? set
                      : Double.parseDouble(
                          Numbers.format(
                              start(entry), shape.period() > 0 && shape.order() > 0 ? 15 : 2));
              boolean lag = entry.part().equals("tf");
              double most =
                  given.isPresent() && !lag
                      ? given.getAsDouble()
                      : Math.max(PlantScale.roundedUp(limit(entry)), Math.abs(start));
              double least =
                  lag
                      ? Math.min(
                          start,
                          PlantScale.roundedUp(
                              GENTLE / FASTER / scale.get().frequencies().fastest()))
                      : -most;
              try {
                return new Gain(
                    entry.name(),
                    set != null ? set : Math.max(least, Math.min(most, start)),
                    least,
                    most);
              } catch (InputException outside) {
                throw place().error(String.valueOf(outside.getMessage()));
              }
            })
        .toList();
  }

  /**
   * It passes nothing on, and its poles lie among the plant's. A PID acts a little, since its
   * integrator would be at rest.
   */
  private double start(Controller.Entry entry) {
    if (Set.of("num", "B", "C", "D", "kd").contains(entry.part())) {
      return 0;
    }
    GainScales plant = scale.get().frequencies();
    double pole =
        shape.period() > 0 ? StrictMath.exp(-plant.typical() * shape.period()) : -plant.typical();
    int power = shape.order() - entry.row();
    return switch (entry.part()) {
      case "den" ->
          CombinatoricsUtils.binomialCoefficientDouble(shape.order(), power)
              * StrictMath.pow(-pole, power);
      case "A" -> entry.row() == entry.column() ? pole : 0;
      case "kp" -> GENTLE * scale.get().unity(GENTLE * plant.slowest());
      case "ki" ->
          GENTLE * GENTLE * GENTLE * plant.slowest() * scale.get().unity(GENTLE * plant.slowest());
      default -> GENTLE / plant.typical();
    };
  }

  private double limit(Controller.Entry entry) {
    GainScales plant = scale.get().frequencies();
    double gain = scale.get().limit();
    double pole = shape.period() > 0 ? 2 : FASTER * plant.fastest();
    return switch (entry.part()) {
      case "num" -> gain * StrictMath.pow(pole, shape.order() - entry.row());
      case "den" -> shape.order() * StrictMath.pow(pole, shape.order() - entry.row());
      case "A" -> pole;
      case "B", "C" -> Math.sqrt(gain * pole);
      case "ki" -> gain * FASTER * plant.fastest();
      case "kd" -> gain / plant.slowest();
      case "tf" -> 1 / (GENTLE * plant.slowest());
      default -> gain;
    };
  }
}
