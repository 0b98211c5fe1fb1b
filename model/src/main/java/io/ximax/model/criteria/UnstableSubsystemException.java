package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.CoupledSystem;
import org.ejml.data.Complex_F64;

/** A subsystem is not stable on its own at the required decay rate, so no margin exists. */
public final class UnstableSubsystemException extends InputException {
  private static final long serialVersionUID = 1L;

  private final int subsystem;

  UnstableSubsystemException(CoupledSystem system, int subsystem) {
    super(
        "subsystem %s %s on its own: it has the eigenvalue %s"
            .formatted(
                system.partition().names().get(subsystem),
                system.decay() > 0
                    ? "does not decay at the required rate " + Numbers.format(system.decay())
                    : "is not stable",
                describe(system.time().modes(system.withDecay(0).subsystem(subsystem)).get(0))));
    this.subsystem = subsystem;
  }

  private static String describe(Complex_F64 eigenvalue) {
    return Numbers.pair(eigenvalue.real, eigenvalue.imaginary);
  }

  /** Its place in the partition. */
  @Internal
  public int subsystem() {
    return subsystem;
  }
}
