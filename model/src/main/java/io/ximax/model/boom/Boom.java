package io.ximax.model.boom;

import io.ximax.model.InputException;
import io.ximax.model.control.LinearSystem;
import io.ximax.model.control.Riccati;
import io.ximax.model.linalg.Matrices;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A boom whose controlled modes are fed back, and whose suppressed modes should be left alone. */
public final class Boom {
  private final int axes;
  private final int controlledStates;
  private final LinearSystem modes;

  public Boom(List<Mode> controlled, List<Mode> suppressed) {
    if (controlled.isEmpty() || suppressed.isEmpty()) {
      throw new InputException("a boom needs at least one controlled and one suppressed mode");
    }
    List<Mode> all = Stream.concat(controlled.stream(), suppressed.stream()).toList();
    axes = all.get(0).b().size();
    controlledStates = 2 * controlled.size();
    int n = 2 * all.size();
    modes =
        new LinearSystem(
            new DMatrixRMaj(n, n),
            new DMatrixRMaj(n, axes),
            new DMatrixRMaj(axes, n),
            new DMatrixRMaj(axes, axes));
    for (int k = 0; k < all.size(); k++) {
      Mode mode = all.get(k);
      if (mode.b().size() != axes) {
        throw new InputException(
            "the b of mode "
                + (k + 1)
                + " has "
                + mode.b().size()
                + " entries, but that of the first has "
                + axes);
      }
      modes.a().set(2 * k, 2 * k + 1, 1);
      modes.a().set(2 * k + 1, 2 * k, -mode.omega() * mode.omega());
      modes.a().set(2 * k + 1, 2 * k + 1, -2 * mode.zeta() * mode.omega());
      modes.c().set(mode.tipAxis(), 2 * k, 1);
      for (int axis = 0; axis < axes; axis++) {
        modes.b().set(2 * k + 1, axis, mode.b().get(axis));
      }
    }
  }

  public int axes() {
    return axes;
  }

  /** The states (q, q') of the controlled modes. */
  public int controlledStates() {
    return controlledStates;
  }

  public int suppressedModes() {
    return (modes.a().numRows - controlledStates) / 2;
  }

  /**
   * The LQR with the spillover penalty R = R_c + B₁ᵀ R_s B₁ (eq. 13-14).
   *
   * @param stateWeights the diagonal of Q_c
   * @param controlWeight the multiple of I that is R_c. The rigid modes are driven by u itself, so
   *     a weight on them simply adds to it
   * @param spilloverWeights the weight in R_s of each suppressed mode
   */
  public Regulator regulator(
      double[] stateWeights, double controlWeight, double[] spilloverWeights) {
    if (spilloverWeights.length != suppressedModes()) {
      throw new InputException(
          suppressedModes() + " spillover weights are needed, one for each suppressed mode");
    }
    DMatrixRMaj suppressed =
        Matrices.block(modes.b(), controlledStates, 2 * suppressedModes(), 0, axes);
    DMatrixRMaj penalty =
        CommonOps_DDRM.diag(
            IntStream.range(0, suppressed.numRows)
                .mapToDouble(k -> spilloverWeights[k / 2])
                .toArray());
    DMatrixRMaj r =
        Matrices.plus(
            Matrices.congruence(penalty, suppressed), controlWeight, Matrices.identity(axes));
    Riccati solution =
        Riccati.solve(controlledA(), controlledB(), CommonOps_DDRM.diag(stateWeights), r);
    return new Regulator(
        solution.gain(),
        Matrices.norm(Matrices.times(suppressed, solution.gain())),
        solution.decayRate());
  }

  /** Y_ss = I − K (sI − A_c + B_c K)⁻¹ B_c, the rigid part of the tip response (eq. 24). */
  public LinearSystem steadyState(Regulator regulator) {
    DMatrixRMaj feedback = Matrices.scaled(-1, regulator.gain());
    return new LinearSystem(
        Matrices.plus(controlledA(), 1, Matrices.times(controlledB(), feedback)),
        controlledB(),
        feedback,
        Matrices.identity(axes));
  }

  /** The whole tip response (eq. 23): Y_ss, plus s² times the bend C x of all flexible modes. */
  public LinearSystem tipResponse(Regulator regulator) {
    DMatrixRMaj feedback = modes.c().createLike();
    CommonOps_DDRM.insert(Matrices.scaled(-1, regulator.gain()), feedback, 0, 0);
    DMatrixRMaj loop = Matrices.plus(modes.a(), 1, Matrices.times(modes.b(), feedback));
    DMatrixRMaj bendRate = Matrices.times(modes.c(), loop);
    return new LinearSystem(
        loop,
        modes.b().copy(),
        Matrices.plus(feedback, 1, Matrices.times(bendRate, loop)),
        Matrices.plus(Matrices.identity(axes), 1, Matrices.times(bendRate, modes.b())));
  }

  private DMatrixRMaj controlledA() {
    return Matrices.block(modes.a(), 0, controlledStates, 0, controlledStates);
  }

  private DMatrixRMaj controlledB() {
    return Matrices.block(modes.b(), 0, controlledStates, 0, axes);
  }
}
