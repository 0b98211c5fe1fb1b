package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.expression.FreeNames;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells a model that is about a feedback loop from one that is about coupled subsystems. */
final class LoopSigns {

  private LoopSigns() {}

  /** Whether it has a plant, margins, requirements, a dynamic block or a delay. */
  static boolean isLoop(Fields fields) {
    if (Stream.of("plant", "controller", "margins", "require")
            .anyMatch(key -> fields.optional(key) != null)
        || fields.entries("uncertain").stream()
            .anyMatch(
                entry ->
                    entry.value() instanceof Node.Mapping own && own.find("dynamic").isPresent())) {
      return true;
    }
    Node equations = fields.optional("equations");
    Set<String> declared =
        Stream.of("parameters", "gains", "uncertain")
            .flatMap(key -> fields.entries(key).stream())
            .map(Node.Entry::key)
            .collect(Collectors.toSet());
    return equations != null
        && Stream.concat(
                equations.asList().stream(),
                fields.entries("parameters").stream().map(Node.Entry::value))
            .flatMap(
                node -> node instanceof Node.Scalar text ? Stream.of(text.value()) : Stream.empty())
            .anyMatch(text -> FreeNames.holdsDelay(text, !declared.contains("s")));
  }
}
