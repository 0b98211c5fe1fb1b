package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.math3.complex.Complex;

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
                  .map(found -> confirmed(model, system.get(), found))
                  .orElseGet(Finding.None::new));
    } catch (Stopped stopped) {
      return new Finding.Skipped<>(Certification.outOfTime("the search for the worst case"));
    }
  }

  private static Finding<WorstCase> confirmed(Model model, RobustSystem system, double[] point) {
    RobustSystem.Worst worst = system.confirm(point).orElse(null);
    if (worst == null) {
      return new Finding.NotKnown<>(
          Note.Code.WORST_CASE_NOT_KNOWN.note(
              "the worst case is not known: at a margin of %s a mode seems to reach the boundary,"
                  + " or E to turn singular, but no instability beyond can be confirmed",
              Numbers.format(point[0])));
    }
    Evidence witness = worst.witness();
    List<Uncertainty.Parameter> parameters = witness.uncertainty().parameters();
    Map<String, Double> values = new LinkedHashMap<>();
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int k = 0; k < parameters.size(); k++) {
      Uncertainty.Parameter p = parameters.get(k);
      double value = witness.refutation().orElseThrow().values()[k];
      if (p.kind() == Uncertainty.Kind.DYNAMIC) {
        Complex lag =
            Symbols.lag(worst.mode().imaginary < 0 ? -worst.point()[k + 1] : worst.point()[k + 1]);
        Complex block =
            model
                .weight(k, new Complex(worst.mode().real, Math.abs(worst.mode().imaginary)))
                .multiply(lag)
                .multiply(Math.abs(value));
        values.put(p.name() + ".gain", block.abs());
        values.put(p.name() + ".phase", Math.toDegrees(block.getArgument()));
      } else if (!p.isFixedDelay()) {
        values.put(p.name(), value);
      }
      if (!p.isFixedDelay()) {
        shares.put(p.name(), worst.sensitivities()[k]);
      }
    }
    return new Finding.Found<>(
        new WorstCase(
            Math.abs(witness.end()),
            Collections.unmodifiableMap(values),
            new TimeBase(model.period(), 0).frequency(worst.mode()),
            Collections.unmodifiableMap(shares),
            witness));
  }
}
