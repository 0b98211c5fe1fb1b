package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Partition;
import io.ximax.model.system.Terms;
import java.util.List;

/** What {@code uncertain}, {@code cones} and {@code links} need of the rest of a model. */
final class PerturbationRules {

  private PerturbationRules() {}

  /** Whether a model file has a key, and something under it. */
  static boolean declares(Fields fields, String key) {
    Node node = fields.optional(key);
    if (node instanceof Node.Scalar && key.equals("links")) {
      return node.choice("kind of links", List.of("independent", "common")).equals("independent");
    }
    if (node != null && key.equals("links")) {
      throw node.error("links is 'independent', or 'common', which is the default");
    }
    return node != null
        && !node.asList().isEmpty()
        && !(node instanceof Node.Mapping mapping && mapping.entries().isEmpty())
        && !(key.equals("neutral") && neutralCount(node) == 0);
  }

  static double neutralCount(Node node) {
    if (!(node instanceof Node.Scalar text && Numbers.parse(text.value()) >= 0)) {
      throw node.error(
          "neutral is a count of modes that are at rest, as in 'neutral: 1'. Without it, analyze"
              + " says how many there seem to be");
    }
    return node.number("neutral");
  }

  static void checkKeys(Fields fields, Coupling coupling) {
    if (declares(fields, "links") && declares(fields, "neutral")) {
      throw fields
          .required("links")
          .error(
              "'links' cannot be combined with 'neutral': a link that fails by itself moves a"
                  + " neutral mode. Multiply each whole term by a varying uncertain parameter"
                  + " instead");
    }
    for (String key : List.of("uncertain", "cones")) {
      if (declares(fields, key) && coupling.nominal() == 0) {
        throw fields
            .required(key)
            .error(
                "'%s' needs a nominal coupling other than 0, since its stated sizes hold at that value, and grow with the coupling"
                    .formatted(key));
      }
    }
  }

  /** Each independent link is a block of A that the coupling multiplies once. */
  static void checkLinks(Node links, Partition partition, Dynamics dynamics) {
    for (Terms matrix : List.of(dynamics.e(), dynamics.a())) {
      boolean ofE = matrix.equals(dynamics.e());
      matrix.products().stream()
          .map(matrix::of)
          .forEach(
              terms ->
                  terms.forEach(
                      (row, column, power, value) -> {
                        boolean between = partition.owner(row) != partition.owner(column);
                        if (ofE ? between || power > 0 : power > (between ? 1 : 0)) {
                          throw links.error(
                              "independent links need %s, but the row of %s has another term in %s"
                                  .formatted(
                                      ofE
                                          ? "an E that is free of the coupling and joins no"
                                              + " subsystems"
                                          : "a coupling that is linear and stands only between"
                                              + " subsystems",
                                      partition.states().get(row),
                                      partition.states().get(column)));
                        }
                      }));
    }
  }
}
