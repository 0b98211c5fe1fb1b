package io.ximax.studies.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One classic fitness of the active Skylab, over points that all differ in their gains and G. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
// A small heap that is touched beforehand spares the allocating baseline its page faults.
@Fork(
    value = 1,
    jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseParallelGC"})
public class FitnessBenchmark {
  private static final int POINTS = 256;

  private final PlainBaseline baseline = new PlainBaseline();
  private final List<double[]> points = points(baseline);
  private final List<double[]> withoutGains =
      points.stream().map(point -> Arrays.copyOfRange(point, 3, point.length)).toList();
  private final ToDoubleFunction<double[]> free = Searches.skylab(false, "cma-es").newFitness();
  private final ToDoubleFunction<double[]> fixed = Searches.skylab(true, "cma-es").newFitness();
  private int turn;

  static List<double[]> points(PlainBaseline baseline) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                Arrays.stream(baseline.start())
                    .map(x -> x + 0.5 * (random.nextDouble() - 0.5))
                    .toArray())
        .limit(POINTS)
        .toList();
  }

  @Benchmark
  public double plain() {
    return baseline.logMargin(points.get(turn++ & (POINTS - 1)));
  }

  @Benchmark
  public double freeGains() {
    return free.applyAsDouble(points.get(turn++ & (POINTS - 1)));
  }

  @Benchmark
  public double fixedGains() {
    return fixed.applyAsDouble(withoutGains.get(turn++ & (POINTS - 1)));
  }
}
