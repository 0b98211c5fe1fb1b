package io.ximax.model.pencil;

import io.ximax.model.frequency.Symbols;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * How large a change of each gain must be to matter: 1 over the derivative of log det M(λ) by it.
 * For an entry of K at 0 that is 1 over the plant's gain from its input to its output. So it does
 * not depend on the units or the coordinates of the states. Immutable.
 */
public final class GainScales {
  /** A mode slower than this share of the fastest counts as one at rest. */
  private static final double AT_REST = 1e-6;

  /** The real part of λ as a share of its frequency, which keeps it off every stable mode. */
  private static final double OFFSET = 0.3;

  private static final int PADE_ORDER = 1;
  private static final int ROUNDS = 3;
  private static final double GOLDEN = 0.618034;

  private final List<GainPencil> pencils;
  private final Model model;
  private final double[] gains;
  private final DoubleSummaryStatistics logarithms;

  /** Takes the groups of a model, and some gains. All else is nominal. */
  public GainScales(List<GainPencil> pencils, double[] gains) {
    this.pencils = pencils;
    this.gains = gains;
    model = pencils.get(0).model();
    TimeBase time = new TimeBase(model.period(), 0);
    double[] speeds =
        frozen(gains).stream()
            .flatMap(own -> own.modes().stream())
            .mapToDouble(mode -> StrictMath.hypot(time.rateOf(mode), time.frequency(mode)))
            .map(speed -> time.isDiscrete() ? Math.min(speed, 1 / time.period()) : speed)
            .toArray();
    double least = AT_REST * Arrays.stream(speeds).max().orElse(0);
    logarithms =
        Arrays.stream(speeds)
            .filter(speed -> speed > least)
            .map(StrictMath::log)
            .summaryStatistics();
    if (logarithms.getCount() == 0) {
      logarithms.accept(time.isDiscrete() ? StrictMath.log(0.1 / time.period()) : 0);
    }
  }

  private List<FrozenPencil> frozen(double[] values) {
    double[] registers = GainPencil.registers(model, values);
    double[] point = new double[model.uncertainty().parameters().size() + 1];
    point[0] = Math.abs(model.coupling().nominal());
    return pencils.stream()
        .map(pencil -> new FrozenPencil(pencil, registers, point, PADE_ORDER))
        .toList();
  }

  /** The frequency of the slowest mode that is not at rest. */
  public double slowest() {
    return StrictMath.exp(logarithms.getMin());
  }

  /** The geometric mean of all. */
  public double typical() {
    return StrictMath.exp(logarithms.getAverage());
  }

  public double fastest() {
    return StrictMath.exp(logarithms.getMax());
  }

  /** The derivative of log det M by each gain, on the real axis at some rate of growth. */
  public double[] slopes(double rate) {
    return slopes(gains, new Complex(rate)).get(0);
  }

  /** Their real parts, and their imaginary parts. */
  private List<double[]> slopes(double[] values, Complex s) {
    Complex lambda =
        model.period() == 0
            ? s
            : Symbols.lag(-s.getImaginary() * model.period())
                .multiply(StrictMath.exp(s.getReal() * model.period()));
    List<double[]> parts = List.of(new double[values.length], new double[values.length]);
    for (FrozenPencil own : frozen(values)) {
      int n = own.pencil().order();
      ComplexMatrix w =
          ComplexMatrix.zero(n + own.pencil().inputs().length, n + own.pencil().outputs().length);
      try {
        w.insert(0, 0, ComplexFactors.inverse(own.at(lambda).block(0, n, 0, n)));
      } catch (ArithmeticException singular) {
        continue;
      }
      for (int k = 0; k < 2; k++) {
        Squares.addMultiple(
            parts.get(k),
            1,
            own.gradient(lambda, k == 0 ? Complex.ONE : Complex.I.negate(), w),
            0,
            values.length);
      }
    }
    return parts;
  }

  private double[] sizes(double[] values, double frequency) {
    List<double[]> parts = slopes(values, new Complex(OFFSET * frequency, frequency));
    return IntStream.range(0, values.length)
        .mapToDouble(k -> 1 / StrictMath.hypot(parts.get(0)[k], parts.get(1)[k]))
        .map(size -> size > 0 ? size : Double.POSITIVE_INFINITY)
        .toArray();
  }

  /**
   * The size of each gain at a frequency, or infinity if it does nothing. Gains that act only as a
   * product, as a controller's B and C do at 0, share the size of that.
   */
  public double[] sizes(double frequency) {
    double[] sizes = sizes(gains, frequency);
    int[] idle =
        IntStream.range(0, sizes.length).filter(k -> Double.isInfinite(sizes[k])).toArray();
    double[] moved = gains.clone();
    for (int round = 0; round < ROUNDS && idle.length > 0; round++) {
      Arrays.stream(idle)
          .forEach(
              k ->
                  moved[k] =
                      gains[k]
                          + (0.5 + k * GOLDEN % 1) * (Double.isInfinite(sizes[k]) ? 1 : sizes[k]));
      double[] there = sizes(moved, frequency);
      Arrays.stream(idle).forEach(k -> sizes[k] = Math.sqrt(there[k] * (moved[k] - gains[k])));
    }
    return sizes;
  }
}
