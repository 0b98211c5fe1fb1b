package io.ximax.model.assessment;

import io.ximax.climb.Bisection;
import io.ximax.model.declared.Probe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * A random loop gain N/D · exp(−sT), or N/D in z, and an oracle that reads its poles and zeros
 * alone. It counts the closed loop's unstable roots by the argument principle.
 */
final class RandomLoop {
  private static final int KINDS = 7;
  private static final double FARTHEST = 1e5;

  /** A step along the contour may turn the characteristic function by this much. */
  private static final double TURN = 0.3;

  private final List<Complex> poles = new ArrayList<>();
  private final List<Complex> zeros = new ArrayList<>();
  private final List<String> numerator = new ArrayList<>();
  private final List<String> denominator = new ArrayList<>();
  private final Random random;
  private final double gain;
  final boolean sampled;
  private double delay;

  /**
   * By the seed, it has integrators, poles on the axis, poles to the right, resonances, a long
   * delay, far poles, or samples.
   */
  RandomLoop(int seed) {
    random = new Random(31L * seed + 7);
    random.nextDouble();
    int kind = seed % KINDS;
    sampled = kind == 6;
    if (sampled) {
      real(random.nextBoolean() ? 1 : 1.05 - random.nextDouble() / 4, poles, denominator);
      real(random.nextDouble(-0.5, 0.9), poles, denominator);
      real(random.nextDouble(-1.2, 0.95), zeros, numerator);
      pair(random.nextDouble(-0.6, 0.6), random.nextDouble(0.1, 0.7), poles, denominator);
    } else {
      continuous(kind);
    }
    double crossover =
        sampled
            ? spread(0.05, 0.6)
            : kind == 2 ? spread(1, 5) : kind == 4 ? spread(0.2, 3) / delay : spread(0.3, 3);
    gain = 1 / shape(point(crossover)).abs();
  }

  private void continuous(int kind) {
    delay = kind == 4 ? spread(3, 60) : random.nextBoolean() ? 0 : spread(0.01, 0.3);
    real(-spread(3, 30), poles, denominator);
    switch (kind) {
      case 0 -> {
        IntStream.rangeClosed(0, random.nextInt(3)).forEach(k -> real(0, poles, denominator));
        IntStream.range(2, poles.size()).forEach(k -> real(-spread(0.03, 0.5), zeros, numerator));
      }
      case 1 -> {
        pair(0, spread(0.3, 1.5), poles, denominator);
        real(-spread(0.05, 1), zeros, numerator);
      }
      case 2 -> {
        real(spread(0.05, 1), poles, denominator);
        real(-spread(1, 20), poles, denominator);
        real(random.nextInt(4) == 0 ? spread(10, 50) : -spread(1, 20), zeros, numerator);
      }
      case 3 -> {
        real(0, poles, denominator);
        for (int k = 0; k < 2; k++) {
          double frequency = spread(2, 20);
          pair(-frequency * spread(0.001, 0.02), frequency, poles, denominator);
          pair(
              -frequency * spread(0.001, 0.02),
              frequency * random.nextDouble(0.8, 1.02),
              zeros,
              numerator);
        }
      }
      case 4 -> real(random.nextBoolean() ? 0 : -spread(0.1, 3) / delay, poles, denominator);
      default -> {
        Stream.of(-1e-4, -1e4).forEach(pole -> real(pole * spread(0.5, 2), poles, denominator));
        real(-spread(1e-3, 1e-1), poles, denominator);
        real(-spread(0.05, 1), zeros, numerator);
      }
    }
  }

  private double spread(double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  private void real(double root, List<Complex> roots, List<String> factors) {
    roots.add(new Complex(root));
    factors.add("(X - (%s))".formatted(root));
  }

  private void pair(double re, double im, List<Complex> roots, List<String> factors) {
    roots.addAll(List.of(new Complex(re, im), new Complex(re, -im)));
    factors.add("((X - (%s))^2 + %s^2)".formatted(re, im));
  }

  String text() {
    String plant =
        "%s/(%s)"
            .formatted(
                numerator.isEmpty() ? "1" : String.join("*", numerator),
                String.join("*", denominator));
    return (sampled ? "dt: 1\n" : "")
        + "plant: "
        + plant.replace("X", sampled ? "z" : "s")
        + (delay > 0 ? "*exp(-%s*s)".formatted(delay) : "")
        + "\ncontroller: "
        + gain;
  }

  private Complex point(double frequency) {
    return sampled
        ? new Complex(Math.cos(frequency), Math.sin(frequency))
        : new Complex(0, frequency);
  }

  private static Complex product(List<Complex> roots, Complex s) {
    return roots.stream().map(s::subtract).reduce(Complex.ONE, Complex::multiply);
  }

  private Complex shape(Complex s) {
    return product(zeros, s).divide(product(poles, s));
  }

  private Complex forward(double frequency) {
    return product(zeros, point(frequency))
        .multiply(gain)
        .multiply(new Complex(0, -frequency * delay).exp());
  }

  /** L at a frequency. */
  Complex at(double frequency) {
    return forward(frequency).divide(product(poles, point(frequency)));
  }

  /**
   * Frequencies from 0 up, which are dense near each pole and zero, and where the delay matters.
   */
  double[] grid() {
    double end =
        sampled ? Math.PI : FARTHEST * poles.stream().mapToDouble(Complex::abs).max().orElseThrow();
    DoubleStream near =
        Stream.concat(poles.stream(), zeros.stream())
            .mapToDouble(root -> Math.abs(sampled ? root.getArgument() : root.getImaginary()))
            .flatMap(
                centre ->
                    IntStream.range(-400, 400)
                        .mapToDouble(
                            k ->
                                centre
                                    * (1
                                        + Math.signum(k + 0.5)
                                            * Math.pow(10, -Math.abs(k) / 50.0 - 0.5))));
    DoubleStream all =
        DoubleStream.iterate(
            end,
            frequency -> frequency > 1e-9,
            frequency ->
                frequency
                    - Math.min(
                        0.004 * frequency,
                        delay > 0 && at(frequency).abs() > 1e-3 ? 0.05 / delay : end));
    return DoubleStream.concat(DoubleStream.concat(near, all), DoubleStream.of(0))
        .filter(frequency -> frequency <= end)
        .sorted()
        .distinct()
        .toArray();
  }

  /** Whether D + N exp(−sT) turns along the boundary as a stable one of its degree does. */
  boolean isStable() {
    double[] grid = grid();
    double turned =
        IntStream.range(1, grid.length).mapToDouble(k -> turn(grid[k - 1], grid[k], 0)).sum();
    return Math.abs(turned - poles.size() * (sampled ? Math.PI : Math.PI / 2)) < 1;
  }

  private double turn(double from, double to, int depth) {
    DoubleFunction<Complex> closed =
        frequency -> product(poles, point(frequency)).add(forward(frequency));
    double turn = closed.apply(to).divide(closed.apply(from)).getArgument();
    return Math.abs(turn) < TURN || depth == 40
        ? turn
        : turn(from, (from + to) / 2, depth + 1) + turn((from + to) / 2, to, depth + 1);
  }

  /** The frequencies at which some function of L changes its sign. */
  private DoubleStream crossings(ToDoubleFunction<Complex> function) {
    double[] grid = grid();
    DoubleUnaryOperator along = frequency -> function.applyAsDouble(at(frequency));
    return IntStream.range(1, grid.length)
        .filter(k -> along.applyAsDouble(grid[k - 1]) * along.applyAsDouble(grid[k]) < 0)
        .mapToDouble(
            k ->
                new Bisection(grid[k - 1], grid[k])
                    .narrowed(
                        frequency ->
                            along.applyAsDouble(frequency) * along.applyAsDouble(grid[k - 1]) > 0,
                        1e-14,
                        0)
                    .passing());
  }

  double[] crossovers() {
    return crossings(value -> value.abs() - 1).toArray();
  }

  /** The true size of a stable loop's margin, as the coupling of its block. */
  double margin(Probe.Margin margin) {
    DoubleStream factors =
        DoubleStream.concat(
                crossings(Complex::getImaginary),
                sampled ? DoubleStream.of(0, Math.PI) : DoubleStream.of(0))
            .map(frequency -> -1 / at(frequency).getReal())
            .filter(factor -> factor > 0);
    DoubleStream sizes =
        switch (margin) {
          case UPPER_GAIN -> factors.filter(factor -> factor > 1).map(factor -> factor - 1);
          case LOWER_GAIN -> factors.filter(factor -> factor < 1).map(factor -> 1 / factor - 1);
          case PHASE ->
              Arrays.stream(crossovers())
                  .map(frequency -> Math.abs(at(frequency).negate().getArgument()));
          case DELAY ->
              Arrays.stream(crossovers())
                  .map(frequency -> (Math.PI + at(frequency).getArgument()) / frequency);
          case DISK -> disks();
          case GAIN, PEAK -> throw new IllegalArgumentException("only a requirement has " + margin);
        };
    return sizes.min().orElse(Double.POSITIVE_INFINITY);
  }

  /** 1/|S − 1/2| on the grid, and on a finer one around its least. */
  private DoubleStream disks() {
    double[] grid = grid();
    DoubleUnaryOperator size =
        frequency -> 1 / at(frequency).add(1).reciprocal().subtract(0.5).abs();
    int least =
        IntStream.range(1, grid.length - 1)
            .boxed()
            .min(Comparator.comparingDouble(k -> size.applyAsDouble(grid[k])))
            .orElseThrow();
    return DoubleStream.concat(
            Arrays.stream(grid),
            IntStream.range(0, 1000)
                .mapToDouble(k -> grid[least - 1] + k * (grid[least + 1] - grid[least - 1]) / 1000))
        .map(size)
        .filter(value -> value > 0);
  }
}
