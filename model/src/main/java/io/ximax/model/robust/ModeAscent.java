package io.ximax.model.robust;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Follows single modes of one group towards the boundary, by their derivatives: the conditional
 * gradient method of Frank and Wolfe (1956) on a box. Coordinates are absolute. Immutable.
 */
final class ModeAscent {
  private static final int MOST_STEPS = 12;

  /** A step towards a corner is cut by this factor, so often at most. */
  private static final double CUT = 0.25;

  private static final int MOST_CUTS = 3;

  /** How far off its eigenvalue a pencil is inverted, as a share of that and of the fastest. */
  private static final double NEAR = 1e-10;

  private static final double NEAR_ZERO = 1e-14;

  /** A mode at a point. */
  record Mode(double[] point, Complex_F64 value) {}

  private final LoopEquations loop;
  private final TimeBase time;

  private final int n;

  /**
   * The magnitude of the fastest nominal mode, which unlike a norm is free of the states' units.
   */
  private final Supplier<Double> fastest;

  ModeAscent(LoopEquations loop, TimeBase time) {
    this.loop = loop;
    this.time = time;
    n = loop.order();
    fastest =
        new Once<>(
            () ->
                Work.regardless(() -> modes(new double[Limits.PARAMETERS + 1])).stream()
                    .mapToDouble(mode -> mode.value.getMagnitude())
                    .max()
                    .orElse(0));
  }

  /** [A, −E]. */
  private DMatrixRMaj equations(double[] point) {

    DMatrixRMaj sum = new DMatrixRMaj(n, 2 * n);
    loop.terms().forEach((product, term) -> Matrices.addTo(sum, product.at(point), term));
    return sum;
  }

  /** One of each conjugate pair, slowest to die out first. There are none where E is singular. */
  List<Mode> modes(double[] point) {
    Work.check();
    DMatrixRMaj both = equations(point);
    DMatrixRMaj p =
        Matrices.quotient(
            Matrices.scaled(-1, Matrices.block(both, 0, n, n, n)),
            Matrices.block(both, 0, n, 0, n));
    try {
      return p == null || !(CommonOps_DDRM.elementSumAbs(p) < Limits.COEFFICIENT)
          ? List.of()
          : time.modes(p).stream()
              .filter(value -> value.imaginary >= 0)
              .map(value -> new Mode(point, value))
              .toList();
    } catch (ArithmeticException unconverged) {
      return List.of();
    }
  }

  /** How far beyond the boundary a mode lies, which is negative while it is stable. */
  double excess(Complex_F64 value) {
    return time.extent(value) - time.outerBoundary();
  }

  /** How fast a mode is, in the measure of a cover, which in discrete time is tan(θ/2). */
  double naturalFrequency(Complex_F64 value) {
    Complex_F64 rest = new Complex_F64(time.isDiscrete() ? time.radius() : -time.decay(), 0);
    return value.minus(rest).getMagnitude()
        / (time.isDiscrete() ? value.plus(rest).getMagnitude() : 1);
  }

  /** The point of the boundary at such a frequency. */
  Complex_F64 boundaryAt(double frequency) {
    double angle = 2 * StrictMath.atan(frequency);
    return time.isDiscrete()
        ? new Complex_F64(
            time.radius() * StrictMath.cos(angle), time.radius() * StrictMath.sin(angle))
        : new Complex_F64(-time.decay(), Math.min(frequency, Limits.COEFFICIENT));
  }

  Optional<Mode> nearest(double[] point, Complex_F64 value) {
    return modes(point).stream()
        .min(Comparator.comparingDouble(mode -> mode.value.minus(value).getMagnitude2()));
  }

  /** The derivative of a mode by each coordinate, unless it has none. */
  private Optional<List<Complex_F64>> derivatives(Mode mode) {
    DMatrixRMaj both = equations(mode.point);
    DMatrixRMaj a = Matrices.block(both, 0, n, 0, n);
    DMatrixRMaj minusE = Matrices.block(both, 0, n, n, n);
    double offset = NEAR * mode.value.getMagnitude() + NEAR_ZERO * fastest.get();
    ComplexMatrix inverse;
    try {
      inverse =
          ComplexFactors.inverse(
              new ComplexMatrix(
                  Matrices.toRows(Matrices.plus(a, mode.value.real + offset, minusE)),
                  Matrices.toRows(Matrices.scaled(mode.value.imaginary, minusE))));
    } catch (ArithmeticException singular) {
      return Optional.empty();
    }
    // That inverse is all but the product of the right and the left eigenvector.
    double[] point = mode.point;
    Complex_F64[] sums =
        Stream.generate(Complex_F64::new).limit(point.length).toArray(Complex_F64[]::new);
    Complex_F64 byValue = new Complex_F64();
    for (var term : loop.terms().entrySet()) {
      Complex_F64 ofE = trace(inverse, term.getValue(), n);
      Complex_F64 whole = trace(inverse, term.getValue(), 0).plus(ofE.times(mode.value));
      byValue = byValue.minus(scaled(ofE, term.getKey().at(point)));
      for (int axis : term.getKey().factors().distinct().toArray()) {
        sums[axis] = sums[axis].plus(scaled(whole, term.getKey().slope(point, axis)));
      }
    }
    Complex_F64 divisor = byValue;
    return Optional.of(Arrays.stream(sums).map(sum -> sum.divide(divisor)).toList())
        .filter(all -> all.stream().allMatch(one -> Double.isFinite(one.getMagnitude2())));
  }

  /** The trace of a matrix times the square part of a term that begins at some column. */
  private Complex_F64 trace(ComplexMatrix matrix, Triplets term, int first) {
    Complex_F64 sum = new Complex_F64();
    for (Triplets.Entry entry : term.entries()) {
      int column = entry.column() - first;
      if (column >= 0 && column < n) {
        sum.real += entry.value() * matrix.re()[column][entry.row()];
        sum.imaginary += entry.value() * matrix.im()[column][entry.row()];
      }
    }
    return sum;
  }

  private static Complex_F64 scaled(Complex_F64 number, double factor) {
    return new Complex_F64(factor * number.real, factor * number.imaginary);
  }

  /** The part of a mode's change that leads towards the boundary. */
  private double outwards(Mode mode, Complex_F64 change) {
    double size = mode.value.getMagnitude();
    return time.isDiscrete() && size > 0
        ? (change.real * mode.value.real + change.imaginary * mode.value.imaginary) / size
        : change.real;
  }

  /** The derivative of its {@link #excess} by each coordinate, unless it has none. */
  Optional<double[]> slopes(Mode mode) {
    return derivatives(mode)
        .map(all -> all.stream().mapToDouble(change -> outwards(mode, change)).toArray());
  }

  /** The corner of a box that some slopes lead to from a point. */
  static double[] corner(Region box, double[] point, double[] slopes) {
    double[] corner = new double[point.length];
    Arrays.setAll(
        corner, k -> slopes[k] > 0 ? box.high()[k] : slopes[k] < 0 ? box.low()[k] : point[k]);
    return corner;
  }

  /** Moves a mode outwards, within a box. */
  Mode climb(Mode start, Region box) {
    Mode best = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      Mode here = best;
      best = derivatives(here).flatMap(all -> step(here, all, box)).orElse(null);
      if (best == null) {
        return here;
      }
    }
    return best;
  }

  private Optional<Mode> step(Mode from, List<Complex_F64> derivatives, Region box) {
    double[] corner =
        corner(
            box,
            from.point,
            derivatives.stream().mapToDouble(one -> outwards(from, one)).toArray());
    double share = 1;
    for (int cut = 0; cut <= MOST_CUTS && !Arrays.equals(corner, from.point); cut++, share *= CUT) {
      double[] point = new double[corner.length];
      Complex_F64 expected = from.value;
      for (int axis = 0; axis < point.length; axis++) {
        point[axis] = corner[axis] - (1 - share) * (corner[axis] - from.point[axis]);
        expected = expected.plus(scaled(derivatives.get(axis), point[axis] - from.point[axis]));
      }
      Optional<Mode> there =
          nearest(point, expected).filter(mode -> excess(mode.value) > excess(from.value));
      if (there.isPresent()) {
        return there;
      }
    }
    return Optional.empty();
  }
}
