package io.ximax.model.robust;

import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Proves a box by LMIs in a full W, which moves with ξ and the constant parameters alone. Only
 * those are ever halved.
 */
final class CommonProver implements CellProver {

  /** W moves if that takes no more unknowns than this. */
  private static final int MOST_UNKNOWNS = 200;

  private final CommonForm form;
  private final Uncertainty uncertainty;
  private final Family family;
  private final TimeBase time;
  private final boolean absolute;

  /** The axes along which W moves, unless that is too costly. */
  private final int[] movable;

  CommonProver(CommonForm form, Family family, TimeBase time, boolean absolute) {
    this.absolute = absolute;
    this.form = form;
    this.family = family;
    this.time = time;
    uncertainty = form.uncertainty();
    int[] constant =
        Arrays.stream(form.axes(form.parts().get(0)))
            .filter(
                axis -> axis == 0 ? !absolute : !uncertainty.parameters().get(axis - 1).varying())
            .toArray();
    movable =
        (constant.length + 1) * family.order() * (family.order() + 1) / 2 <= MOST_UNKNOWNS
            ? constant
            : new int[0];
  }

  @Override
  public double numbers() {
    return (Math.scalb(1.0, movable.length) + form.bounded().length)
        * family.order()
        * family.order();
  }

  /** The system at some coordinates, as {@link Family#equivalent} gives it. */
  @Nullable DMatrixRMaj at(double[] point) {
    return family.equivalent(Family.Point.of(point, uncertainty.side(), absolute), time);
  }

  boolean moves() {
    return movable.length > 0;
  }

  /** The modal function at a point, or null if there is none. */
  @Nullable Roots reference(double[] point) {
    DMatrixRMaj p = at(point);
    SubsystemSolver solver = p == null ? null : SubsystemSolver.of(p, new TimeBase(0, 0));
    try {
      return solver == null ? null : Roots.ofInverse(solver.modal());
    } catch (ArithmeticException illConditioned) {
      return null;
    }
  }

  /** The proof of a box, if the LMIs find one. */
  Optional<CommonProof> prove(Region box, LongAdder work) {
    int[] axes = Arrays.stream(movable).filter(box::extendsAlong).toArray();
    Motion motion = new Motion(absolute, axes);
    Roots reference = reference(CommonFrame.anchor(motion, box));
    return Optional.ofNullable(
        reference == null
            ? null
            : new CommonLmi(form, motion, /* free= */ true, work).attempt(reference, box).proof());
  }

  @Override
  public Outcome attempt(Region box, LongAdder work) {
    Optional<CommonProof> proof = prove(box, work);
    if (proof.isPresent()) {
      return new Proved(proof.get().cell());
    }
    int[] axes =
        IntStream.range(0, box.axes())
            .filter(
                axis ->
                    box.extendsAlong(axis)
                        && (axis == 0
                            || (!uncertainty.parameters().get(axis - 1).varying()
                                && uncertainty.uses(axis - 1))))
            .toArray();
    Region point = box.with(0, box.low()[0], box.low()[0]);
    for (int axis : axes) {
      point = axis == 0 ? point : point.with(axis, box.centre()[axis], box.centre()[axis]);
    }
    Roots reference = reference(point.centre());
    if (axes.length == 0
        || reference == null
        || (axes[axes.length - 1] > 0 && prove(point, work).isEmpty())) {
      return new Hopeless();
    }
    return new Halve(
        Arrays.stream(axes)
            .boxed()
            .max(Comparator.comparingDouble(axis -> effect(box, axis, reference.blocks().get(0))))
            .orElseThrow());
  }

  /**
   * How far the system moves along an axis, in a function's own coordinates. The ranges and the
   * bounds grow along the first.
   */
  private double effect(Region box, int axis, DMatrixRMaj back) {
    DMatrixRMaj low = at(Growth.at(box.centre(), axis, box.low()[axis]));
    DMatrixRMaj high = at(Growth.at(box.centre(), axis, box.high()[axis]));
    DMatrixRMaj centre = at(box.centre());
    if (low == null || high == null || centre == null) {
      return Double.POSITIVE_INFINITY;
    }
    DMatrixRMaj forward = Matrices.invertUpper(back);
    double moved = Matrices.frobenius(Matrices.times(forward, Matrices.plus(high, -1, low), back));
    double rate = Math.abs(Schur.of(centre).abscissa());
    return moved + (axis == 0 ? rate * (1 - box.low()[0] / box.high()[0]) : 0);
  }
}
