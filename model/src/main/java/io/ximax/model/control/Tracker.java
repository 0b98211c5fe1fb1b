package io.ximax.model.control;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.util.List;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The command (α₃s² + α₂s + α₁)/s³ that makes a stable system follow a parabola with no steady
 * error (Greene 1981, eq. 25-28). The α are the first Taylor coefficients of its inverse at s = 0.
 */
public record Tracker(DMatrixRMaj alpha1, DMatrixRMaj alpha2, DMatrixRMaj alpha3) {
  /** The tracker of a square system, which may be a {@link LinearSystem#transferFunction}. */
  public static Tracker of(LinearSystem steadyState) {
    if (!Schur.of(steadyState.a()).isStable()) {
      throw new InputException("the system to be tracked with is not stable");
    }
    List<DMatrixRMaj> y = steadyState.taylor(3);
    DMatrixRMaj first = y.get(0).numRows == y.get(0).numCols ? Matrices.inverse(y.get(0)) : null;
    if (first == null) {
      throw new InputException(
          "the steady-state gain is not invertible, so no command can follow a parabola");
    }
    DMatrixRMaj negated = Matrices.scaled(-1, first);
    DMatrixRMaj second = Matrices.times(negated, y.get(1), first);
    DMatrixRMaj sum =
        Matrices.plus(Matrices.times(y.get(1), second), 1, Matrices.times(y.get(2), first));
    return new Tracker(first, second, Matrices.times(negated, sum));
  }

  /** The command (α₃ + α₂t + α₁t²/2) R that follows R t²/2, as a column. */
  public DMatrixRMaj command(double[] acceleration, double time) {
    DMatrixRMaj gain =
        Matrices.plus(Matrices.plus(alpha3, time, alpha2), 0.5 * time * time, alpha1);
    return Matrices.times(gain, new DMatrixRMaj(acceleration));
  }

  /**
   * Simulates a system from rest under the command. Row k holds its output less R t²/2 at t = k ·
   * interval.
   */
  public double[][] errors(LinearSystem system, double[] acceleration, double interval, int rows) {
    FirstOrderDifferentialEquations equations =
        new FirstOrderDifferentialEquations() {
          @Override
          public int getDimension() {
            return system.a().numRows;
          }

          @Override
          public void computeDerivatives(double time, double[] x, double[] rates) {
            DMatrixRMaj result = DMatrixRMaj.wrap(x.length, 1, rates);
            CommonOps_DDRM.mult(system.a(), DMatrixRMaj.wrap(x.length, 1, x), result);
            CommonOps_DDRM.multAdd(system.b(), command(acceleration, time), result);
          }
        };
    double size = Matrices.frobenius(new DMatrixRMaj(acceleration));
    var integrator =
        new DormandPrince853Integrator(0, interval, 1e-14 * size + Double.MIN_NORMAL, 1e-12);
    double[] x = new double[equations.getDimension()];
    double[][] errors = new double[rows][];
    for (int k = 0; k < rows; k++) {
      double time = k * interval;
      if (k > 0) {
        integrator.integrate(equations, (k - 1) * interval, x, time, x);
      }
      DMatrixRMaj output = Matrices.times(system.c(), new DMatrixRMaj(x));
      CommonOps_DDRM.multAdd(system.d(), command(acceleration, time), output);
      errors[k] = Matrices.plus(output, -0.5 * time * time, new DMatrixRMaj(acceleration)).data;
    }
    return errors;
  }
}
