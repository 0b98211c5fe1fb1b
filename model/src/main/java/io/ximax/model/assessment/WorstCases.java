package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Witness;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.Model;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** What may be said of the worst constant values of a system's uncertain parameters. */
final class WorstCases {
  private WorstCases() {}

  /** Takes the way to the system, and to its worst point. */
  static Finding<WorstCase> of(
      Model model,
      SizeGates gates,
      Supplier<RobustSystem> system,
      Function<RobustSystem, Optional<double[]>> point) {
    if (model.uncertainty().parameters().isEmpty()) {
      return new Finding.None<>();
    }
    Note skipped = gates.onWorstCase(model).orElse(null);
    if (skipped != null) {
      return new Finding.Skipped<>(skipped);
    }
    try {
      return Work.inPhase(
          "looking for the worst case",
          () ->
              point
                  .apply(system.get())
                  .map(found -> confirmed(system.get(), found))
                  .orElseGet(Finding.None::new));
    } catch (Stopped stopped) {
      return new Finding.Skipped<>(Certification.outOfTime("the search for the worst case"));
    }
  }

  private static Finding<WorstCase> confirmed(RobustSystem system, double[] point) {
    RobustSystem.Worst worst = system.confirm(point).orElse(null);
    if (worst == null) {
      return new Finding.NotKnown<>(
          Note.Code.WORST_CASE_NOT_KNOWN.note(
              "the worst case is not known: at a coupling of %s a mode seems to reach the boundary,"
                  + " or E to turn singular, but no instability beyond can be confirmed",
              Numbers.format(point[0])));
    }
    Witness witness = worst.witness();
    return new Finding.Found<>(
        new WorstCase(
            Math.abs(witness.end()),
            named(witness.uncertainty(), witness.values()),
            worst.frequency(),
            named(witness.uncertainty(), worst.sensitivities()),
            witness));
  }

  private static Map<String, Double> named(Uncertainty uncertainty, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    uncertainty
        .parameters()
        .forEach(parameter -> named.put(parameter.name(), values[named.size()]));
    return Collections.unmodifiableMap(named);
  }
}
