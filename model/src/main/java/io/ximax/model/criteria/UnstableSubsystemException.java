package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import org.ejml.data.Complex_F64;

/** A subsystem is not stable on its own at the required decay rate, so no margin exists. */
public final class UnstableSubsystemException extends InputException {
  private static final long serialVersionUID = 1L;

  UnstableSubsystemException(String subsystem, Complex_F64 shiftedEigenvalue, double decay) {
    super(
        "subsystem "
            + subsystem
            + (decay > 0
                ? " does not decay at the required rate " + Numbers.format(decay)
                : " is not stable")
            + " on its own: it has the eigenvalue "
            + Numbers.format(shiftedEigenvalue.real - decay)
            + (shiftedEigenvalue.imaginary == 0
                ? ""
                : " +/- " + Numbers.format(Math.abs(shiftedEigenvalue.imaginary)) + "i"));
  }
}
