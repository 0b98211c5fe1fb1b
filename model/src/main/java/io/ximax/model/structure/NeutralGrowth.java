package io.ximax.model.structure;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Eigenpair;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A mode that is slow beside the others may still be plainly unstable, and must not be set aside.
 */
final class NeutralGrowth {
  /** Modes may grow by what an error of this share in each entry explains, as four digits leave. */
  private static final double DATA_ERROR = 1e-3;

  /**
   * Or if they are within this share of the next mode, as where a linearization left noise for a 0.
   */
  private static final double NEGLIGIBLE = 1e-3;

  /**
   * Either way, a growing mode must be what is left where its terms all but cancel, as those of a
   * common angle do. One fast mode elsewhere would otherwise let any oscillation pass.
   */
  private static final double CANCELLATION = 0.05;

  /** Unless it is within this share of the next mode. */
  private static final double ROUNDING = 1e-9;

  private NeutralGrowth() {}

  /**
   * Whether errors in the data explain all that some modes of P grow by.
   *
   * @param known the same to the digits that they are known to. Rounding splits a double mode, so
   *     only these show whether it grows
   * @param next how far the next mode lies from rest
   * @param subspace gives the modes' invariant subspace of a matrix that has them
   */
  static boolean isExplained(
      DMatrixRMaj p,
      List<Complex_F64> modes,
      List<Complex_F64> known,
      TimeBase time,
      double next,
      UnaryOperator<DMatrixRMaj> subspace) {
    double growth =
        modes.stream().mapToDouble(mode -> time.extent(mode) - time.rest()).max().orElseThrow();
    if (growth <= 0) {
      return true;
    }
    boolean small =
        time.distanceFromRest(modes.get(modes.size() - 1)) <= NEGLIGIBLE * next
            // An error splits a mode of multiplicity k by its k-th root.
            || growth <= Math.pow(DATA_ERROR, 1.0 / modes.size()) * sensitivity(p, subspace, 0);
    List<Complex_F64> growing =
        IntStream.range(0, modes.size())
            .filter(k -> time.extent(known.get(k)) > time.rest())
            .mapToObj(modes::get)
            .filter(mode -> mode.imaginary >= 0 && time.distanceFromRest(mode) > ROUNDING * next)
            .toList();
    // Modes that all but meet have yᵀx near 0, and would each pass. Their sum has no such way out.
    double sum = known.stream().mapToDouble(mode -> mode.real - time.rest()).sum();
    return small
        && growing.stream().allMatch(mode -> cancels(p, mode, time))
        && (growing.isEmpty()
            || modes.size() == 1
            || sum <= ROUNDING * next
            || sum <= CANCELLATION * sensitivity(p, subspace, time.rest()));
  }

  /**
   * How far relative errors in the entries of P, less a multiple of I, move the sum of the modes.
   */
  private static double sensitivity(
      DMatrixRMaj p, UnaryOperator<DMatrixRMaj> subspace, double less) {
    DMatrixRMaj balanced = Balancing.similar(p, Balancing.scales(p));
    DMatrixRMaj right = Matrices.transpose(subspace.apply(balanced));
    DMatrixRMaj left = subspace.apply(Matrices.transpose(balanced));
    DMatrixRMaj inverse = Matrices.inverse(Matrices.times(right, left));
    return inverse == null
        ? Double.NaN
        : CommonOps_DDRM.elementSumAbs(
            CommonOps_DDRM.elementMult(
                Matrices.times(left, inverse, right),
                Matrices.plus(balanced, -less, Matrices.identity(p.numRows)),
                null));
  }

  /**
   * |λ| |yᵀx| ≤ 0.05 |y|ᵀ|P||x|. In discrete time it is about P − I, since I would outweigh any
   * growth that is sampled fast.
   */
  private static boolean cancels(DMatrixRMaj p, Complex_F64 mode, TimeBase time) {
    DMatrixRMaj change = Matrices.plus(p, -time.rest(), Matrices.identity(p.numRows));
    Complex_F64 value = new Complex_F64(mode.real - time.rest(), mode.imaginary);
    return value.getMagnitude()
        <= CANCELLATION * Eigenpair.of(change, value).greatestShiftBy(change);
  }
}
