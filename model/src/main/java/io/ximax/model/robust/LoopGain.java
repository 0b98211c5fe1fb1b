package io.ximax.model.robust;

import io.ximax.climb.Bisection;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.Complex_F64;

/**
 * The gain L of a loop through a system's last parameter, in floating point. With the factor 1 + q
 * in the loop, the derivative of log det M by q is L/(1 + L). No margin rests on it.
 */
public final class LoopGain {
  /** The values of q at which modes are the closed loop's, the poles of L, and near its zeros. */
  private static final double[] GAINS = {0, -1, 1e4};

  private static final int STEPS_A_DECADE = 30;
  private static final double BEYOND = 1e3;
  private static final int MOST = 100;

  /** A real part this near to 1/2 may lie on either side. */
  private static final double ROUNDING = 1e-11;

  private final List<StateGroup> groups;
  private final Function<double[], List<Complex_F64>> modes;
  private final Symbols symbols;
  private final TimeBase time;

  LoopGain(
      List<StateGroup> groups,
      Function<double[], List<Complex_F64>> modes,
      Symbols symbols,
      TimeBase time) {
    this.groups = groups;
    this.modes = modes;
    this.symbols = symbols;
    this.time = time;
  }

  /** The frequencies at which |L| is 1, where the real part of L/(1 + L) is 1/2. */
  public double[] crossovers() {
    double[] grid = grid();
    DoubleStream.Builder found = DoubleStream.builder();
    double last = Double.NaN;
    double side = 0;
    for (double frequency : grid) {
      double excess = excess(frequency);
      if (Math.abs(excess) > ROUNDING) {
        double before = side;
        if (before * excess < 0) {
          found.add(
              new Bisection(last, frequency)
                  .narrowed(between -> before * excess(between) > 0, 1e-12, 0)
                  .passing());
        }
        last = frequency;
        side = excess;
      }
    }
    return found.build().limit(MOST).toArray();
  }

  /** Frequencies that are dense around its poles and zeros. */
  public double[] grid() {
    double highest = time.isDiscrete() ? Math.PI / time.period() : Double.POSITIVE_INFINITY;
    double[] marks =
        Arrays.stream(GAINS)
            .boxed()
            .flatMap(
                gain ->
                    modes
                        .apply(GrowthRate.at(new double[symbols.axes()], symbols.axes() - 1, gain))
                        .stream())
            .flatMapToDouble(
                mode ->
                    DoubleStream.of(-3, -1, -1e-3, 1e-3, 1, 3)
                        .map(
                            share ->
                                time.frequency(mode)
                                    + share
                                        * (Math.abs(time.rateOf(mode))
                                            + 1e-6 * time.frequency(mode))))
            .filter(mark -> mark > 0 && mark < highest)
            .toArray();
    double to = time.isDiscrete() ? highest : BEYOND * Arrays.stream(marks).max().orElse(1);
    double from = Math.max(1e-30 * to, Math.min(to, Arrays.stream(marks).min().orElse(1)) / BEYOND);
    return DoubleStream.concat(
            Arrays.stream(marks),
            DoubleStream.iterate(
                to,
                frequency -> frequency > from,
                frequency -> frequency / StrictMath.pow(10, 1.0 / STEPS_A_DECADE)))
        .sorted()
        .toArray();
  }

  private double excess(double frequency) {
    return closed(new double[symbols.axes()], time.boundaryAt(frequency)).getReal() - 0.5;
  }

  /** L/(1 + L) at an absolute point and some λ. It is NaN at a mode. */
  public Complex closed(double[] point, Complex lambda) {
    Symbols.Values values = symbols.at(point, lambda);
    return groups.stream()
        .map(
            group ->
                group
                    .ascent()
                    .characteristic()
                    .slopes(values, lambda)
                    .map(slopes -> slopes.bySymbol()[symbols.axes() - 1])
                    .orElse(Complex.NaN))
        .reduce(Complex.ZERO, Complex::add);
  }
}
