package io.ximax.studies.study;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.studies.kind.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** The swept parameters of a study with their values, by name. */
final class Sweep {
  private final Map<String, List<Double>> values = new TreeMap<>();

  Sweep(List<Node.Entry> entries, Kind.Plan plan, Set<String> fixed, int mostSteps) {
    for (Node.Entry entry : entries) {
      String name = plan.settable(entry.key(), entry.place());
      DoubleStream listed =
          entry.value() instanceof Node.Mapping
              ? range(entry.value(), mostSteps)
              : entry.value().asList().stream()
                  .mapToDouble(item -> item.number("a value of " + name));
      // Adding 0 turns −0 into 0, which would otherwise be a run of its own.
      List<Double> distinct = listed.map(value -> value + 0.0).distinct().boxed().toList();
      if (distinct.isEmpty()) {
        throw entry.place().error("the sweep of " + name + " has no values");
      }
      if (fixed.contains(name) || values.put(name, distinct) != null) {
        throw entry.place().error(name + " is given twice under set and sweep; keep one");
      }
    }
  }

  /** Steps are taken in decimal, so that 0.6 in a range is the same run as 0.6 in a list. */
  private static DoubleStream range(Node node, int mostSteps) {
    Fields fields = Fields.of(node, "a range", "from", "to", "steps");
    BigDecimal from = new BigDecimal(Numbers.exact(fields.required("from").number("from")));
    BigDecimal width =
        new BigDecimal(Numbers.exact(fields.required("to").number("to"))).subtract(from);
    long steps =
        fields
            .required("steps")
            .wholeNumber(
                "steps, within the limit on a study's runs,",
                width.signum() == 0 ? 1 : 2,
                mostSteps);
    BigDecimal gaps = BigDecimal.valueOf(Math.max(1, steps - 1));
    return LongStream.range(0, steps)
        .mapToDouble(
            k ->
                from.add(width.multiply(BigDecimal.valueOf(k)).divide(gaps, MathContext.DECIMAL128))
                    .doubleValue());
  }

  Map<String, List<Double>> values() {
    return values;
  }

  double size() {
    return values.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
  }

  /** Every combination of values. */
  List<Map<String, Double>> points() {
    List<Map<String, Double>> points = List.of(Map.of());
    for (var swept : values.entrySet()) {
      List<Map<String, Double>> extended = new ArrayList<>();
      for (Map<String, Double> point : points) {
        for (double value : swept.getValue()) {
          Map<String, Double> next = new TreeMap<>(point);
          next.put(swept.getKey(), value);
          extended.add(next);
        }
      }
      points = extended;
    }
    return points;
  }
}
