package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.inequality.CuttingPlanes;
import io.ximax.model.inequality.Dependence;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.inequality.Frame;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.Point;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Proves a box by LMIs in a full W, which moves with ξ and the constant parameters alone. Only
 * those are ever halved.
 */
final class LmiProver implements CellProver {

  /** W moves if that takes no more unknowns than this. */
  private static final int MOST_UNKNOWNS = 200;

  private final Formulation form;
  private final Uncertainty uncertainty;
  private final StateMatrices family;
  private final TimeBase time;
  private final boolean absolute;

  /** The axes along which W moves, unless that is too costly. */
  private final int[] movable;

  LmiProver(Formulation form, StateMatrices family, TimeBase time, boolean absolute) {
    this.absolute = absolute;
    this.form = form;
    this.family = family;
    this.time = time;
    uncertainty = family.family().system().uncertainty();
    int[] constant =
        form.axes()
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

  /** The system at some coordinates, as {@link StateMatrices#equivalent} gives it. */
  @Nullable DMatrixRMaj at(double[] point) {
    return family.equivalent(point(point), time);
  }

  private Point point(double[] coordinates) {
    return Point.of(coordinates, uncertainty.side(), absolute);
  }

  boolean moves() {
    return movable.length > 0;
  }

  /** The modal function at a point, or null if there is none. */
  @Nullable CommonFunction reference(double[] point) {
    DMatrixRMaj own = family.stateMatrix(point(point));
    DMatrixRMaj p = at(point);
    SubsystemSolver solver = p == null ? null : SubsystemSolver.of(p, new TimeBase(0, 0));
    try {
      if (solver == null || own == null) {
        return null;
      }
      DMatrixRMaj shifted = time.shifted(own);
      DMatrixRMaj h = solver.modal();
      // The exact check has the last word, so nothing is allowed for rounding.
      return new CommonFunction(
          List.of(
              new SubsystemFunction(shifted, time.dissipation(shifted, h), h, time)
                  .with(new SubsystemFunction.Allowance(0, false))),
          new int[1]);
    } catch (ArithmeticException illConditioned) {
      return null;
    }
  }

  /** The proof of a box, if the LMIs find one. */
  Optional<RobustCertificate.Cell> prove(Region box, LongAdder work) {
    int[] axes = Arrays.stream(movable).filter(box::extendsAlong).toArray();
    Dependence dependence = new Dependence(absolute, axes);
    double[] anchor = dependence.anchor(box);
    CommonFunction reference = reference(anchor);
    try {
      return reference == null
          ? Optional.empty()
          : new CuttingPlanes(form, family.family().system(), dependence, work)
              .prove(new Frame(family.family(), point(anchor), reference), box);
    } catch (ArithmeticException illConditioned) {
      return Optional.empty();
    }
  }

  @Override
  public Outcome attempt(Region box, LongAdder work) {
    Optional<RobustCertificate.Cell> proof = prove(box, work);
    if (proof.isPresent()) {
      return new Proved(proof.get());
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
    CommonFunction reference = reference(point.centre());
    if (axes.length == 0
        || reference == null
        || (axes[axes.length - 1] > 0 && prove(point, work).isEmpty())) {
      return new Hopeless();
    }
    return new Halve(
        Arrays.stream(axes)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    axis -> effect(box, axis, reference.parts().get(0).back())))
            .orElseThrow());
  }

  /**
   * How far the system moves along an axis, in a function's own coordinates. The ranges and the
   * bounds grow along the first.
   */
  private double effect(Region box, int axis, DMatrixRMaj back) {
    DMatrixRMaj low = at(GrowthRate.at(box.centre(), axis, box.low()[axis]));
    DMatrixRMaj high = at(GrowthRate.at(box.centre(), axis, box.high()[axis]));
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
