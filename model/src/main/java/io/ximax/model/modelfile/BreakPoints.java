package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.expression.Scope;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The key {@code margins} of a model file. */
final class BreakPoints {
  private BreakPoints() {}

  /**
   * The signals at which the loop is broken, by themselves or several at once. Takes those that are
   * defined.
   */
  static List<List<String>> read(Fields fields, Supplier<List<String>> defined) {
    Node node = fields.optional("margins");
    if (node == null) {
      boolean atInputs =
          fields.optional("plant") != null
              || (fields.optional("K") != null && Requirements.needMargins(fields));
      return !atInputs || fields.has("margins")
          ? List.of()
          : defined.get().stream().filter(name -> name.startsWith("u")).map(List::of).toList();
    }
    List<String> known = defined.get();
    return node.asList().stream().map(item -> signals(item, known)).distinct().toList();
  }

  private static List<String> signals(Node item, List<String> known) {
    List<String> names =
        item.asList().stream()
            .map(name -> Scope.name(name.text("a signal under margins"), true, name.place()))
            .toList();
    if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
      throw item.error("a list under margins must name some signals, each once");
    }
    for (String name : names) {
      if (!known.contains(name)) {
        throw item.error(
            "margins: no equation defines %1$s, as in '%1$s = ...', so the loop cannot be broken there. %2$s"
                .formatted(
                    name,
                    known.isEmpty()
                        ? "Give the signal an equation of its own, or the matrices a B and a K"
                        : "These are defined: " + Names.some(known)));
      }
    }
    return names;
  }
}
