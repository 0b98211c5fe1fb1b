package io.ximax.model.assessment;

import io.ximax.model.Internal;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Subject;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;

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
    return difference("A", certificate.a(), system.a(), system.partition())
        .or(() -> difference("E", certificate.e(), system.e(), system.partition()));
  }

  private static Optional<String> difference(
      String key, List<double[][]> proved, List<DMatrixRMaj> own, Partition partition) {
    int n = partition.stateCount();
    for (int power = 0; power < Math.max(proved.size(), own.size()); power++) {
      for (int k = 0; k < n * n; k++) {
        double there = power < proved.size() ? proved.get(power)[k / n][k % n] : 0;
        double here = power < own.size() ? own.get(power).get(k) : 0;
        if (there != here) {
          return Optional.of(
              "in the row of %s and the column of %s, the coefficient of power %s of %s is %s, and the model's is %s"
                  .formatted(
                      partition.states().get(k / n),
                      partition.states().get(k % n),
                      power,
                      key,
                      Numbers.exact(there),
                      Numbers.exact(here)));
        }
      }
    }
    return Optional.empty();
  }
}
