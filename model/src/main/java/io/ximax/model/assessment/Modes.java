package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.linalg.KnownDigits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * The eigenvalues of the whole system at the nominal coupling, to the digits that floating point
 * knows them to.
 *
 * @param eigenvalues the slowest to die out first
 * @param decayRate how fast the slowest mode dies out, which is negative if it grows
 */
@Internal
public record Modes(List<Complex_F64> eigenvalues, double decayRate) {
  /** There are none where E is singular. */
  public static Finding<Modes> of(CoupledSystem system) {
    DMatrixRMaj p = system.stateMatrix(system.coupling().nominal());
    if (p == null) {
      return new Finding.None<>();
    }
    List<Complex_F64> values = KnownDigits.of(p, system.time().modes(p));
    return new Finding.Found<>(new Modes(values, system.time().rateOf(values.get(0))));
  }

  /**
   * How fast the least damped mode grows, at some gains, a magnitude of ξ and any deviations of the
   * parameters. NaN where E is singular.
   */
  public static double growth(Model model, double[] gains, double xi, double[] deviations) {
    TimeBase time = new TimeBase(model.period(), 0);
    try {
      List<DMatrixRMaj> pencil = model.matrices(gains, model.coupling().side() * xi, deviations);
      DMatrixRMaj p = Matrices.quotient(pencil.get(0), pencil.get(1));
      return p == null ? Double.NaN : -time.rateOf(time.modes(p).get(0));
    } catch (InputException | ArithmeticException notFinite) {
      return Double.NaN;
    }
  }
}
