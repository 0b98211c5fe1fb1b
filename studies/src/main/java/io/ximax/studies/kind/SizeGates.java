package io.ximax.studies.kind;

import io.ximax.model.Limits;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.ExactMargin;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Partition;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Skips the work that is cubic in the whole system above its stated size, and says so. */
public record SizeGates(boolean forced) {
  public boolean allows(Criterion criterion, Partition partition, Consumer<String> notes) {
    return !criterion.isDense()
        || allows(
            "the " + criterion.name() + " criterion", Limits.QUADRATIC_STATES, partition, notes);
  }

  public boolean allowsCertificate(Partition partition, Consumer<String> notes) {
    return allows("the exactly checked certificate", Limits.CERTIFICATE_STATES, partition, notes);
  }

  /**
   * The exact margin, or nothing with a note if it was skipped, and without one if there is none.
   */
  public OptionalDouble exactMargin(CoupledSystem system, Consumer<String> notes) {
    try {
      return allows("the exact margin", Limits.EXACT_MARGIN_STATES, system.partition(), notes)
          ? ExactMargin.of(system)
          : OptionalDouble.empty();
    } catch (ArithmeticException e) {
      notes.accept("the exact margin is not known: " + e.getMessage());
      return OptionalDouble.empty();
    }
  }

  private boolean allows(String work, int usualLimit, Partition partition, Consumer<String> notes) {
    int states = partition.stateCount();
    if (states <= (forced ? Limits.FORCED_STATES : usualLimit)) {
      return true;
    }
    notes.accept(
        work
            + " is skipped: "
            + states
            + " states are above its limit of "
            + (forced ? "" : usualLimit + ", which --force raises to ")
            + Limits.FORCED_STATES);
    return false;
  }
}
