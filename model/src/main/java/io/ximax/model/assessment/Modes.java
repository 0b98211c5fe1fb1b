package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.system.CoupledSystem;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * The eigenvalues of the whole system at the nominal coupling, as computed in floating point.
 *
 * @param eigenvalues the slowest to die out first
 * @param decayRate how fast the slowest mode dies out, which is negative if it grows
 */
@Internal
public record Modes(List<Complex_F64> eigenvalues, double decayRate) {
  static Finding<Modes> of(CoupledSystem system) {
    DMatrixRMaj p = system.stateMatrix(system.coupling().nominal());
    if (p == null) {
      return new Finding.None<>();
    }
    List<Complex_F64> values = system.time().modes(p);
    return new Finding.Found<>(new Modes(values, system.time().rateOf(values.get(0))));
  }
}
