package io.ximax.studies.analysis;

import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words for a model's uncertain parameters, cones and links. */
final class Declared {
  private static final int MOST_LISTED = 12;

  private Declared() {}

  /** A line for each of the three that it has. */
  static String lines(Uncertainty uncertainty) {
    List<Uncertainty.Parameter> open =
        uncertainty.parameters().stream().filter(p -> !p.isFixedDelay()).toList();
    int count = open.size();
    String delays =
        uncertainty.parameters().stream()
            .filter(Uncertainty.Parameter::isFixedDelay)
            .map(p -> Numbers.format(p.nominal()))
            .collect(Collectors.joining(", "));
    String parameters =
        open.stream()
            .limit(MOST_LISTED)
            .map(
                p ->
                    p.kind() == Uncertainty.Kind.DYNAMIC
                        ? p.name() + " (dynamic)"
                        : "%s from %s to %s%s"
                            .formatted(
                                p.name(),
                                Numbers.format(p.min()),
                                Numbers.format(p.max()),
                                p.varying()
                                    ? " (varying)"
                                    : p.kind() == Uncertainty.Kind.DELAY ? " (a delay)" : ""))
            .collect(
                Collectors.joining(
                    ", ",
                    "Uncertain: ",
                    count > MOST_LISTED ? " and %s more\n".formatted(count - MOST_LISTED) : "\n"));
    return (count == 0 ? "" : parameters)
        + (delays.isEmpty() ? "" : "Delays: %s\n".formatted(delays))
        + (uncertainty.cones().isEmpty() ? "" : "Cones: %s\n".formatted(uncertainty.cones().size()))
        + (uncertainty.hasLinks()
            ? "Links: independent, while each subsystem's own block stays as it is\n"
            : "");
  }

  /** The subject of a sentence about the system without them. */
  static String without(Uncertainty uncertainty) {
    String conditions =
        Stream.of(
                uncertainty.parameters().isEmpty() ? "" : "nominal parameters",
                uncertainty.cones().isEmpty() ? "" : "no cones",
                uncertainty.hasLinks() ? "all links alike" : "")
            .filter(condition -> !condition.isEmpty())
            .collect(Collectors.joining(" and "));
    return conditions.isEmpty() ? "It" : "With %s, it".formatted(conditions);
  }
}
