package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.linalg.KnownDigits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.util.List;
import java.util.stream.Stream;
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
    if (system.uncertainty().isDelayed()) {
      List<Complex_F64> roots =
          rootsAt(system, Math.abs(system.coupling().nominal()), new double[0]).stream()
              .flatMap(
                  root ->
                      Stream.of(root, new Complex_F64(root.real, -root.imaginary))
                          .limit(root.imaginary == 0 ? 1 : 2))
              .toList();
      return roots.isEmpty()
          ? new Finding.None<>()
          : new Finding.Found<>(new Modes(roots, system.time().rateOf(roots.get(0))));
    }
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
      if (model.uncertainty().needsFrequencies()) {
        return rootsAt(model.system(gains), xi, deviations).stream()
            .mapToDouble(root -> -time.rateOf(root))
            .findFirst()
            .orElse(Double.NaN);
      }
      List<DMatrixRMaj> pencil = model.matrices(gains, model.coupling().side() * xi, deviations);
      DMatrixRMaj p = Matrices.quotient(pencil.get(0), pencil.get(1));
      return p == null ? Double.NaN : -time.rateOf(time.modes(p).get(0));
    } catch (InputException | ArithmeticException notFinite) {
      return Double.NaN;
    }
  }

  /** With every dynamic block at 0. */
  private static List<Complex_F64> rootsAt(CoupledSystem system, double xi, double[] deviations) {
    double[] point = new double[system.uncertainty().parameters().size() + 1];
    point[0] = xi;
    System.arraycopy(deviations, 0, point, 1, deviations.length);
    return Work.regardless(() -> RobustSystem.withoutDynamics(system).modes(point));
  }
}
