package io.ximax.model.response;

import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.robust.LoopGain;
import io.ximax.model.robust.Radial;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * One loop, broken at a signal, at fixed gains and constant values of all that is uncertain.
 * Immutable.
 */
public final class LoopResponse {
  /** Larger loops get no charts, since each point takes a dense inverse. */
  public static final int MOST_STATES = 60;

  /**
   * Charts span these factors around the crossovers, and reach modes that have less than this
   * damping.
   */
  private static final double BELOW = 50;

  private static final double ABOVE = 30;
  private static final double LIGHT = 0.1;

  /** A resonance gets so many points, which are evenly spread on its circle in Nyquist's chart. */
  private static final int AROUND = 24;

  private static final int MOST_FREQUENCIES = 1500;

  /**
   * The step response is shown for so many time constants, within two numbers of radians at the
   * lowest crossover.
   */
  private static final double SETTLING = 6;

  private static final double SHORTEST = 10;
  private static final double LONGEST = 60;

  /** A disk margin is sought up to this. */
  private static final double LARGEST_DISK = 100;

  private final RobustSystem system;
  private final Uncertainty declared;
  private final TimeBase time;
  private final double[] point;

  private LoopResponse(RobustSystem system, Uncertainty declared, TimeBase time, double[] point) {
    this.system = system;
    this.declared = declared;
    this.time = time;
    this.point = point;
  }

  private static LoopResponse of(Model model, double[] gains, Probe probe, double limit) {
    CoupledSystem probed = model.loops().probed().apply(probe, limit).system(gains);
    return new LoopResponse(
        RobustSystem.of(probed),
        probed.uncertainty(),
        probed.time(),
        new double[probed.uncertainty().parameters().size() + 1]);
  }

  /** With nominal values. */
  public static LoopResponse of(Model model, double[] gains, String signal) {
    return of(model, gains, new Probe(List.of(signal), Probe.Margin.UPPER_GAIN, false), 1);
  }

  /**
   * The one with the least disk margin that a search finds within the stated ranges, and then so
   * many samples of those.
   */
  public static List<LoopResponse> uncertain(
      Model model, double[] gains, String signal, int samples) {
    LoopResponse any =
        of(model, gains, new Probe(List.of(signal), Probe.Margin.UPPER_GAIN, true), 1);
    RobustSystem disk =
        of(model, gains, new Probe(List.of(signal), Probe.Margin.DISK, true), LARGEST_DISK).system;
    Radial radial = new Radial(any.declared);
    double[] worst = disk.unstable().orElseGet(() -> any.system.slowest(0)).clone();
    // A mode of a negative frequency stands for the other half of each block's turn.
    double side = disk.mode(worst).imaginary < 0 ? -1 : 1;
    IntStream.range(1, worst.length).filter(radial::isLag).forEach(axis -> worst[axis] *= side);
    Random random = new Random(0);
    return Stream.concat(
            Stream.of(worst),
            Stream.generate(() -> radial.unit().at(random.doubles(worst.length).toArray()))
                .limit(samples))
        .map(
            own -> {
              own[0] = 0;
              return any.at(radial.absolute(own));
            })
        .toList();
  }

  private LoopResponse at(double[] other) {
    return new LoopResponse(system, declared, time, other);
  }

  /** Where its gain is 1, or else the magnitudes of its modes. */
  private DoubleSummaryStatistics band() {
    double[] crossovers = system.loopGain().crossovers();
    DoubleStream speeds =
        system.modes(point).stream()
            .mapToDouble(mode -> StrictMath.hypot(time.rateOf(mode), time.frequency(mode)))
            .filter(speed -> speed > 0 && Double.isFinite(speed));
    DoubleSummaryStatistics band =
        (crossovers.length > 0 ? Arrays.stream(crossovers) : speeds).summaryStatistics();
    return band.getCount() > 0
        ? band
        : DoubleStream.of(time.isDiscrete() ? 1 / time.period() : 1).summaryStatistics();
  }

  /**
   * Frequencies that show some loops, of which the first is the main one: around its crossovers,
   * and densely at the resonances of all.
   */
  public static double[] frequencies(List<LoopResponse> loops) {
    LoopResponse main = loops.get(0);
    DoubleSummaryStatistics band = main.band();
    double[] resonances =
        loops.stream()
            .flatMap(own -> own.system.modes(own.opened()).stream())
            .filter(
                mode ->
                    mode.imaginary > 0
                        && Math.abs(main.time.rateOf(mode)) < LIGHT * main.time.frequency(mode))
            .flatMapToDouble(
                mode ->
                    IntStream.range(0, AROUND)
                        .mapToDouble(k -> StrictMath.tan(Math.PI * ((k + 0.5) / AROUND - 0.5)))
                        .map(
                            share ->
                                main.time.frequency(mode) * (1 + 1e-4 * share)
                                    + share * Math.abs(main.time.rateOf(mode))))
            .filter(frequency -> frequency > 0)
            .toArray();
    double from =
        Math.min(
            band.getMin() / BELOW, 0.5 * Arrays.stream(resonances).min().orElse(band.getMin()));
    double to = Math.max(ABOVE * band.getMax(), 2 * Arrays.stream(resonances).max().orElse(0));
    double highest = main.time.isDiscrete() ? Math.min(to, Math.PI / main.time.period()) : to;
    double[] all =
        DoubleStream.concat(
                Arrays.stream(main.system.loopGain().grid()),
                DoubleStream.concat(
                    Arrays.stream(resonances), Arrays.stream(main.system.loopGain().crossovers())))
            .filter(frequency -> frequency >= from && frequency <= highest)
            .sorted()
            .toArray();
    int stride = 1 + all.length / MOST_FREQUENCIES;
    return IntStream.range(0, all.length)
        .filter(k -> k % stride == 0)
        .mapToDouble(k -> all[k])
        .toArray();
  }

  private double[] opened() {
    double[] open = point.clone();
    open[open.length - 1] = -1;
    return open;
  }

  /** The loop's gain L at some frequencies. */
  public List<Complex> gains(double[] frequencies) {
    LoopGain gain = system.loopGain();
    return Arrays.stream(frequencies)
        .mapToObj(
            frequency -> {
              Work.check();
              Complex closed = gain.closed(point, time.boundaryAt(frequency));
              return closed.divide(Complex.ONE.subtract(closed));
            })
        .toList();
  }

  private double rate(double[] at) {
    return system.modes(at).stream().mapToDouble(time::rateOf).min().orElse(0);
  }

  /** The times at which its step response is worth showing. */
  public double[] times() {
    double crossover = band().getMin();
    double settled = rate(point) > 0 ? SETTLING / rate(point) : Double.POSITIVE_INFINITY;
    return StepResponse.times(
        Math.max(SHORTEST / crossover, Math.min(LONGEST / crossover, settled)), time);
  }

  /**
   * That of L/(1 + L) at such times, or none if it is unstable. A dynamic block is its weight or
   * the negative of that, since no system has a constant lag.
   */
  public double[] step(double[] times) {
    double[] real = point.clone();
    IntStream.range(1, real.length)
        .filter(axis -> declared.kindOf(axis) == Uncertainty.Kind.DYNAMIC)
        .forEach(axis -> real[axis] = Math.PI * Math.rint(real[axis] / Math.PI));
    LoopGain gain = system.loopGain();
    return rate(real) > 0
        ? StepResponse.of(lambda -> gain.closed(real, lambda), times, time)
        : new double[0];
  }
}
