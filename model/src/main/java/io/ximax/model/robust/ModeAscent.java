package io.ximax.model.robust;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.Realization;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.roots.Characteristic;
import io.ximax.model.roots.RootFinder;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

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

  /** The lag of a dynamic block is not changed by less than this. */
  private static final double LEAST_TURN = 1e-4;

  /** A mode at a point. */
  record Mode(double[] point, Complex_F64 value) {}

  private final LoopEquations loop;
  private final Characteristic characteristic;
  private final Symbols symbols;
  private final TimeBase time;
  private final int n;

  /** There is one unless every q is real. */
  private final Supplier<Optional<RootFinder>> finder;

  private final boolean real;

  /**
   * The magnitude of the fastest nominal mode, which unlike a norm is free of the states' units.
   */
  private final Supplier<Double> fastest;

  ModeAscent(LoopEquations loop, Uncertainty uncertainty, TimeBase time) {
    this.loop = loop;
    this.time = time;
    characteristic = new Characteristic(loop);
    symbols = new Symbols(uncertainty);
    n = loop.order();
    real =
        loop.terms().keySet().stream()
            .flatMapToInt(Monomial::factors)
            .allMatch(axis -> uncertainty.kindOf(axis) == Uncertainty.Kind.REAL);
    finder =
        new Once<>(
            () ->
                real
                    ? Optional.empty()
                    : Realization.of(loop)
                        .map(channels -> new RootFinder(loop, channels, symbols, time)));
    fastest =
        new Once<>(
            () ->
                Work.regardless(() -> modes(new double[symbols.axes()])).stream()
                    .mapToDouble(mode -> mode.value.getMagnitude())
                    .max()
                    .orElse(0));
  }

  static Complex of(Complex_F64 number) {
    return new Complex(number.real, number.imaginary);
  }

  private static Complex_F64 of(Complex number) {
    return new Complex_F64(number.getReal(), number.getImaginary());
  }

  Characteristic characteristic() {
    return characteristic;
  }

  /** Those of the states that balance the system in which every q is 0. */
  double[] units() {
    DMatrixRMaj p = stateMatrix(new double[symbols.axes()]);
    return p == null ? DoubleStream.generate(() -> 1).limit(n).toArray() : Balancing.scales(p);
  }

  /** Makes sure that a root which a cover has met is not overlooked at the points near it. */
  void remember(Complex_F64 value) {
    finder.get().ifPresent(own -> own.remember(of(value)));
  }

  private @Nullable DMatrixRMaj stateMatrix(double[] point) {
    DMatrixRMaj both = new DMatrixRMaj(n, 2 * n);
    loop.terms().forEach((product, term) -> Matrices.addTo(both, product.at(point), term));
    return Matrices.quotient(
        Matrices.scaled(-1, Matrices.block(both, 0, n, n, n)), Matrices.block(both, 0, n, 0, n));
  }

  /** One of each conjugate pair, slowest to die out first. There are none where E is singular. */
  List<Mode> modes(double[] point) {
    Work.check();
    if (!real) {
      return finder.get().stream()
          .flatMap(own -> own.at(point).stream())
          .map(root -> new Mode(point, of(root)))
          .toList();
    }
    DMatrixRMaj p = stateMatrix(point);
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
    return real
        ? modes(point).stream()
            .min(Comparator.comparingDouble(mode -> mode.value.minus(value).getMagnitude2()))
        : finder
            .get()
            .flatMap(own -> own.near(point, of(value)))
            .map(root -> new Mode(point, of(root)));
  }

  /** The derivative of a mode by each coordinate, unless it has none. */
  private Optional<List<Complex_F64>> derivatives(Mode mode) {
    // Just off the mode, the inverse is all but the product of its right and its left vector.
    Complex lambda =
        of(mode.value).add(NEAR * mode.value.getMagnitude() + NEAR_ZERO * fastest.get());
    Symbols.Values values = symbols.at(mode.point, lambda);
    return characteristic
        .slopes(values, lambda)
        .map(
            slopes -> {
              Complex[] all = new Complex[symbols.axes()];
              for (int axis = 0; axis < all.length; axis++) {
                all[axis] =
                    slopes
                        .bySymbol()[axis]
                        .multiply(symbols.slope(axis, values.q()[axis], lambda))
                        .divide(slopes.byLambda().negate());
                if (isLag(axis) && symbols.uncertainty().grows(axis - 1) && mode.point[0] > 0) {
                  all[0] = all[0].add(all[axis].multiply(Complex.I).divide(mode.point[0]));
                }
              }
              return Arrays.stream(all).map(ModeAscent::of).toList();
            })
        .filter(all -> all.stream().allMatch(one -> Double.isFinite(one.getMagnitude2())));
  }

  private boolean isLag(int axis) {
    return symbols.uncertainty().kindOf(axis) == Uncertainty.Kind.DYNAMIC;
  }

  /** From the derivative by a dynamic block's lag, that by the logarithm of its gain. */
  private static Complex_F64 byGain(Complex_F64 byLag) {
    return new Complex_F64(-byLag.imaginary, byLag.real);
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

  /**
   * The derivative of its {@link #excess} by each coordinate, unless it has none. For a dynamic
   * block it is that by the logarithm of its gain.
   */
  Optional<double[]> slopes(Mode mode) {
    return derivatives(mode)
        .map(
            all ->
                IntStream.range(0, all.size())
                    .mapToDouble(
                        axis -> outwards(mode, isLag(axis) ? byGain(all.get(axis)) : all.get(axis)))
                    .toArray());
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
    for (int axis = 0; axis < corner.length; axis++) {
      Complex_F64 byLag = derivatives.get(axis);
      double turn =
          isLag(axis) ? StrictMath.atan2(outwards(from, byLag), outwards(from, byGain(byLag))) : 0;
      corner[axis] =
          isLag(axis) ? from.point[axis] + (Math.abs(turn) < LEAST_TURN ? 0 : turn) : corner[axis];
    }
    double share = 1;
    for (int cut = 0; cut <= MOST_CUTS && !Arrays.equals(corner, from.point); cut++, share *= CUT) {
      double[] point = new double[corner.length];
      Complex_F64 expected = from.value;
      for (int axis = 0; axis < point.length; axis++) {
        point[axis] = corner[axis] - (1 - share) * (corner[axis] - from.point[axis]);
        double change = point[axis] - from.point[axis];
        expected =
            expected.plus(
                isLag(axis)
                    ? byGain(derivatives.get(axis)).times(of(Symbols.lag(change).subtract(1)))
                    : scaled(derivatives.get(axis), change));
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
