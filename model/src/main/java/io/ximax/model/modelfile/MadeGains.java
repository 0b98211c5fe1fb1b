package io.ximax.model.modelfile;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.system.Gain;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Gains that a model file does not list, since they are those of a pattern for K or of a
 * controller.
 */
sealed interface MadeGains permits FeedbackPattern, ControllerStructure {
  /** Reads them, if a model has any. Takes the matrices that it has from files. */
  static @Nullable MadeGains of(Node.Mapping model, Map<String, SparseMatrix> files) {
    FeedbackPattern pattern = FeedbackPattern.of(model, files);
    return pattern != null ? pattern : ControllerStructure.of(model);
  }

  List<String> names();

  Place place();

  /** Them, with any starting values that override the file's. */
  List<Gain> gains(Scope scope, Map<String, Double> overrides);

  /** The key {@code limit} of something, if it has that. */
  static OptionalDouble limit(Fields fields, Scope scope, String what) {
    Node node = fields.optional("limit");
    if (node == null) {
      return OptionalDouble.empty();
    }
    double limit = scope.constant(node, "the limit of " + what);
    if (!(limit > 0)) {
      throw node.error(
          "the limit of %s must be above 0, but is %s".formatted(what, Numbers.format(limit)));
    }
    return OptionalDouble.of(limit);
  }
}
