package io.ximax.studies.kind;

import io.ximax.model.InputException;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.studies.results.Setting;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The named numbers of a study file, section by section, which can all be set and swept. */
public final class Quantities {
  private final Map<String, Map<String, Double>> sections = new LinkedHashMap<>();
  private final Map<String, Double> values = new LinkedHashMap<>();
  private final List<String> names = new ArrayList<>();

  /** Reads a section, whose names may be written in Greek letters too. */
  public Quantities read(
      Fields study, String section, List<String> required, List<String> optional) {
    Node.Mapping mapping = study.required(section).asMapping(section);
    List<String> keys = Stream.concat(required.stream(), optional.stream()).toList();
    names.addAll(keys);
    Map<String, Double> own = new LinkedHashMap<>();
    List<Node.Entry> plain =
        mapping.entries().stream()
            .map(
                entry ->
                    new Node.Entry(
                        spelled(entry.key(), entry.place()), entry.place(), entry.value()))
            .toList();
    Fields fields = new Fields(new Node.Mapping(plain, mapping.place()), section, keys);
    for (String key : keys) {
      Node value = required.contains(key) ? fields.required(key) : fields.optional(key);
      if (value != null) {
        own.put(key, value.number(key));
      }
    }
    sections.put(section, own);
    values.putAll(own);
    return this;
  }

  /** Adds a name that the study file defines elsewhere. */
  public Quantities allow(String name) {
    names.add(name);
    return this;
  }

  private static String spelled(String name, Place place) {
    return Scope.name(name, true, place)
        .replace("φ", "phi")
        .replace("ω", "omega")
        .replace("α", "alpha")
        .replace("β", "beta")
        .replace("ζ", "zeta");
  }

  public String settable(String name, Place place) {
    return new Node.Scalar(spelled(name, place), place).choice("parameter", names);
  }

  /** The case that poses its job from the file's values, with those that are set or swept. */
  public Kind.Case onlyCase(
      Kind.Plan plan,
      String model,
      Place place,
      BiFunction<String, Map<String, Double>, Kind.Job> pose) {
    return new Kind.Case(
        List.of(Setting.text("model", model)),
        new Once<>(() -> Digests.of(new Node.Mapping(plan.resolved(text -> text), place))),
        (route, overrides) -> {
          Map<String, Double> all = new LinkedHashMap<>(values);
          all.putAll(overrides);
          try {
            return pose.apply(route, all);
          } catch (InputException e) {
            throw place.error(String.valueOf(e.getMessage()));
          }
        });
  }

  public static double get(Map<String, Double> values, String name) {
    return Objects.requireNonNull(values.get(name), name);
  }

  public List<Node.Entry> resolved() {
    return sections.entrySet().stream()
        .map(section -> Nodes.entry(section.getKey(), section.getValue()))
        .toList();
  }

  /** Reads {value, min, max}. */
  public static Range range(Node node, String what) {
    Fields fields = Fields.of(node, what, "value", "min", "max");
    return new Range(
        fields.required("value").number("value"),
        fields.required("min").number("min"),
        fields.required("max").number("max"));
  }

  /** A baseline with the bounds of its search. */
  public record Range(double value, double min, double max) {
    public Node resolved() {
      return Nodes.mapping(
          Nodes.entry("value", value), Nodes.entry("min", min), Nodes.entry("max", max));
    }
  }
}
