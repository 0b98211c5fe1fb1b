package io.ximax.model.modelfile;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Scope;
import io.ximax.model.system.Coupling;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The compilation of a model for one margin of a loop. The model's own coupling is then a constant,
 * and the size of the margin's block takes its place.
 *
 * @param nominal the model's own coupling
 */
record Probing(Probe probe, double limit, double nominal) {
  /** Whether all that the model declares is at its nominal value. */
  static boolean freezes(@Nullable Probing probing) {
    return probing != null && !probing.probe.worst();
  }

  static boolean keepsCones(@Nullable Probing probing, Fields fields) {
    return PerturbationRules.declares(fields, "cones") && !freezes(probing);
  }

  /** Takes the name of the model's own, unless that is only implied. */
  Coupling coupling(@Nullable String name, Scope scope, Place place) {
    if (name != null) {
      scope.define(name, Form.exactly(Dyadic.of(nominal)), place);
    }
    return new Coupling("margin", 1, limit);
  }

  /** Takes all the parameters, of which the last are its own. */
  List<Uncertainty.Parameter> parameters(List<Uncertainty.Parameter> all) {
    return IntStream.range(0, all.size())
        .mapToObj(
            k ->
                probe.worst() || k >= all.size() - probe.at().size()
                    ? all.get(k)
                    : all.get(k).frozen())
        .toList();
  }
}
