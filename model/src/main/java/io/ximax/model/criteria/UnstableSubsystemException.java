package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.KnownDigits;
import io.ximax.model.system.CoupledSystem;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A subsystem is not stable on its own at the required decay rate, so no margin exists. */
public final class UnstableSubsystemException extends InputException {
  private static final long serialVersionUID = 1L;

  private final int subsystem;

  /** A search meets this often, and reads no message, so the eigenvalue is found when it is. */
  private final transient @Nullable Supplier<String> eigenvalue;

  UnstableSubsystemException(CoupledSystem system, int subsystem) {
    super(
        "subsystem %s %s on its own"
            .formatted(
                system.partition().names().get(subsystem),
                system.decay() > 0
                    ? "does not decay at the required rate " + Numbers.format(system.decay())
                    : "is not stable"));
    this.subsystem = subsystem;
    eigenvalue = new Once<>(() -> Work.regardless(() -> worstMode(system, subsystem)));
  }

  private static String worstMode(CoupledSystem system, int subsystem) {
    DMatrixRMaj p = system.withDecay(0).subsystem(subsystem);
    Complex_F64 computed = system.time().modes(p).get(0);
    Complex_F64 mode = KnownDigits.of(p, List.of(computed)).get(0);
    String known = Numbers.pair(mode.real, mode.imaginary);
    return (known.equals(Numbers.pair(computed.real, computed.imaginary))
            ? "the eigenvalue "
            : "an eigenvalue near ")
        + known;
  }

  @Override
  public String getMessage() {
    return super.getMessage() + (eigenvalue == null ? "" : ": it has " + eigenvalue.get());
  }

  /** Its worst mode, in words. */
  @Internal
  public String eigenvalue() {
    return eigenvalue == null ? "such a mode" : eigenvalue.get();
  }

  /** Its place in the partition. */
  @Internal
  public int subsystem() {
    return subsystem;
  }
}
