package io.ximax.model.robust;

import io.ximax.model.Limits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Once;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/** A {@link Family} of one subsystem, as dense matrices. Immutable. */
final class StateMatrices {
  private final Family family;
  private final int order;
  private final boolean constantE;

  /** The sign of E's determinant at ξ = 0. */
  private final Supplier<Double> orientation = new Once<>(() -> orientation(Point.ORIGIN));

  StateMatrices(Family family) {
    this.family = family;
    order = family.sizes()[0];
    constantE =
        IntStream.rangeClosed(0, family.system().uncertainty().parameters().size())
            .allMatch(axis -> family.degrees(axis, true).e() == 0);
  }

  Family family() {
    return family;
  }

  int order() {
    return order;
  }

  DMatrixRMaj e(Point point) {
    return DMatrixRMaj.wrap(order, order, family.e(point).values(0));
  }

  DMatrixRMaj a(Point point) {
    return DMatrixRMaj.wrap(order, order, family.a(point).values(0));
  }

  private double orientation(Point point) {
    var decomposition = DecompositionFactory_DDRM.lu(order, order);
    if (!decomposition.decompose(e(point))) {
      return 0;
    }
    // The determinant itself could overflow, and an exchange of rows changes its sign.
    double sign = CommonOps_DDRM.det(decomposition.getRowPivot(null));
    DMatrixRMaj upper = decomposition.getUpper(null);
    return IntStream.range(0, order)
        .mapToDouble(k -> Math.signum(upper.get(k, k)))
        .reduce(sign, (x, y) -> x * y);
  }

  /**
   * Whether E has turned singular on the way to a point, as it does where a denominator passes 0.
   * Eigenvalues need not show that.
   */
  private boolean isBeyondSingular(Point point) {
    return !constantE && orientation(point) != orientation.get();
  }

  /** E⁻¹A, or null where E is singular or has been. */
  @Nullable DMatrixRMaj stateMatrix(Point point) {
    return isBeyondSingular(point) ? null : quotient(e(point), a(point));
  }

  /**
   * A matrix whose Lyapunov functions in continuous time are those of the system at its decay rate.
   * Null if there is none.
   */
  @Nullable DMatrixRMaj equivalent(Point point, TimeBase time) {
    if (isBeyondSingular(point)) {
      return null;
    }
    DMatrixRMaj right = e(point);
    DMatrixRMaj left = a(point);
    return time.isDiscrete()
        ? quotient(
            Matrices.plus(left, time.radius(), right), Matrices.plus(left, -time.radius(), right))
        : quotient(right, Matrices.plus(left, time.decay(), right));
  }

  private static @Nullable DMatrixRMaj quotient(DMatrixRMaj divisor, DMatrixRMaj matrix) {
    DMatrixRMaj p = Matrices.quotient(divisor, matrix);
    return p != null && CommonOps_DDRM.elementSumAbs(p) < Limits.COEFFICIENT ? p : null;
  }
}
