package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.CompressedMatrix;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Subject;
import io.ximax.model.certificate.Witness;
import io.ximax.model.document.Numbers;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Whether a certificate is about a given model. */
@Internal
public final class ModelMatch {
  private ModelMatch() {}

  /** Says where a certificate's system differs from the model's at the gains that it records. */
  public static Optional<String> difference(Evidence evidence, Model model) {
    Subject certificate = evidence.subject();
    List<String> names = model.gains().stream().map(Gain::name).toList();
    if (!certificate.gains().keySet().equals(Set.copyOf(names))) {
      return Optional.of(
          "it has the gains %s, and the model has %s"
              .formatted(certificate.gains().keySet(), names));
    }
    int states = certificate.order();
    if (states != model.partition().stateCount()) {
      return Optional.of(
          "it has %s states, and the model has %s"
              .formatted(states, model.partition().stateCount()));
    }
    if (certificate.period() != model.period()) {
      return Optional.of(
          "it has a sampling period of %s, and the model has %s, where 0 is continuous time"
              .formatted(certificate.period(), model.period()));
    }
    if (evidence.end() * model.coupling().side() < 0) {
      return Optional.of("it covers couplings of the other sign than the model's nominal one");
    }
    CoupledSystem system =
        model.system(
            names.stream()
                .mapToDouble(name -> certificate.gains().getOrDefault(name, Double.NaN))
                .toArray());
    Subject own = Subjects.of(system);
    return difference("A", certificate.a(), own.a(), own.states())
        .or(() -> difference("E", certificate.e(), own.e(), own.states()))
        // What refutes the system at the nominal values refutes it with any ranges and cones.
        .or(
            () ->
                evidence instanceof Witness
                    ? Optional.empty()
                    : difference(evidence.uncertainty(), system.uncertainty()));
  }

  private static Optional<String> difference(Uncertainty proved, Uncertainty own) {
    if (!proved.parameters().equals(own.parameters())) {
      return Optional.of("it has %s, and the model has %s".formatted(listed(proved), listed(own)));
    }
    if (!proved.linked().equals(own.linked())) {
      return Optional.of(
          own.hasLinks()
              ? "it is not about the model's independent links"
              : "it has independent links, and the model has none");
    }
    if (!proved.cones().equals(own.cones())) {
      return Optional.of("its cones are not the model's");
    }
    return proved.equals(own)
        ? Optional.empty()
        : Optional.of(
            "its nominal coupling, or the way that its uncertain parameters enter, is not the"
                + " model's");
  }

  private static String listed(Uncertainty uncertainty) {
    return uncertainty.parameters().stream()
        .map(
            p ->
                "%s %s = %s from %s to %s"
                    .formatted(
                        p.varying() ? "varying" : "constant",
                        p.name(),
                        Numbers.exact(p.nominal()),
                        Numbers.exact(p.min()),
                        Numbers.exact(p.max())))
        .reduce((first, second) -> first + ", " + second)
        .orElse("no uncertain parameters");
  }

  private static Optional<String> difference(
      String key, List<CompressedMatrix> proved, List<CompressedMatrix> own, List<String> states) {
    CompressedMatrix zero = CompressedMatrix.of(states.size(), entries -> {});
    for (int power = 0; power < Math.max(proved.size(), own.size()); power++) {
      CompressedMatrix there = power < proved.size() ? proved.get(power) : zero;
      CompressedMatrix here = power < own.size() ? own.get(power) : zero;
      Graph both = there.graph().plus(here.graph());
      for (int i = 0; i < states.size(); i++) {
        for (int j : both.neighbours(i)) {
          if (there.get(i, j) != here.get(i, j)) {
            return Optional.of(
                "in the row of %s and the column of %s, the coefficient of power %s of %s is %s, and the model's is %s"
                    .formatted(
                        states.get(i),
                        states.get(j),
                        power,
                        key,
                        Numbers.exact(there.get(i, j)),
                        Numbers.exact(here.get(i, j))));
          }
        }
      }
    }
    return Optional.empty();
  }
}
