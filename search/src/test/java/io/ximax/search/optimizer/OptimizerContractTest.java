package io.ximax.search.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.search.checkpoint.Checkpoint;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every optimizer promises. */
class OptimizerContractTest {
  private static final ForkJoinPool ONE = new ForkJoinPool(1);
  private static final ForkJoinPool FOUR = new ForkJoinPool(4);

  /** A box from −2 to 3 around a start at 0, which counts its evaluations. */
  private record Box(int dimension, ToDoubleFunction<double[]> score, AtomicLong calls)
      implements Objective {
    Box(int dimension, ToDoubleFunction<double[]> score) {
      this(dimension, score, new AtomicLong());
    }

    @Override
    public List<Variable> variables() {
      return Collections.nCopies(dimension, new Variable(-2, 3, 0, 0.5));
    }

    @Override
    public ToDoubleFunction<double[]> newFitness() {
      return point -> {
        assertThat(Arrays.stream(point).allMatch(x -> x >= -2 && x <= 3))
            .as("within the bounds")
            .isTrue();
        calls.incrementAndGet();
        return score.applyAsDouble(point);
      };
    }
  }

  static Stream<Optimizer> optimizers() {
    return Stream.concat(Optimizers.all().stream(), Stream.of(Optimizers.SURVEY));
  }

  private static double bowl(double[] x) {
    return -IntStream.range(0, x.length).mapToDouble(k -> (k + 1) * (x[k] - 1) * (x[k] - 1)).sum();
  }

  private static double valley(double[] x) {
    return -IntStream.range(1, x.length)
        .mapToDouble(k -> 100 * Math.pow(x[k] - x[k - 1] * x[k - 1], 2) + Math.pow(1 - x[k - 1], 2))
        .sum();
  }

  private static Search search(Objective objective, Optimizer optimizer, long evaluations) {
    return new Search(objective, optimizer, 7, 3, Budget.ofEvaluations(evaluations));
  }

  private static void assertSame(Outcome actual, Outcome expected) {
    assertThat(actual).usingRecursiveComparison().ignoringFields("seconds").isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void convergesToTheTopInAnyDimension(Optimizer optimizer) {
    for (int dimension : new int[] {0, 1, 5}) {
      Outcome outcome =
          search(new Box(dimension, OptimizerContractTest::bowl), optimizer, 100_000).run(FOUR);

      assertThat(outcome.score()).isCloseTo(0, within(1e-6)).isEqualTo(bowl(outcome.point()));
      assertThat(outcome.stopReason()).isEqualTo(StopReason.CONVERGED);
      assertThat(outcome.history())
          .isSortedAccordingTo(Comparator.comparingDouble(Outcome.Milestone::score))
          .last()
          .extracting(Outcome.Milestone::score)
          .isEqualTo(outcome.score());
    }
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void findsATopOnTheBounds(Optimizer optimizer) {
    assertThat(search(new Box(2, x -> x[0] - x[1]), optimizer, 100_000).run(FOUR).point())
        .containsExactly(new double[] {3, -2}, within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void neverEndsBelowTheStart(Optimizer optimizer) {
    Box needle = new Box(3, x -> Arrays.equals(x, new double[3]) ? 1 : bowl(x));

    assertThat(search(needle, optimizer, 2000).run(FOUR).point()).containsExactly(0, 0, 0);
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void scoresThatAreNotFiniteNeverWin(Optimizer optimizer) {
    Box mined =
        new Box(
            2, x -> x[0] < -0.2 ? Double.NaN : x[1] < -0.2 ? Double.POSITIVE_INFINITY : bowl(x));

    assertThat(search(mined, optimizer, 20_000).run(FOUR).score()).isCloseTo(0, within(1e-4));
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void withoutAFiniteScoreNothingIsFound(Optimizer optimizer) {
    Outcome outcome = search(new Box(2, x -> Double.NaN), optimizer, 5000).run(FOUR);

    assertThat(outcome.found()).isFalse();
    assertThat(outcome.score()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(outcome.point()).containsExactly(0, 0);
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void veryLowScoresStillBeatThoseThatAreNotFinite(Optimizer optimizer) {
    ToDoubleFunction<double[]> low = x -> x[0] < -0.2 ? Double.NaN : 1e40 * (bowl(x) - 1);

    Outcome outcome = search(new Box(2, low), optimizer, 20_000).run(FOUR);

    assertThat(outcome.score())
        .isEqualTo(low.applyAsDouble(outcome.point()))
        .isCloseTo(-1e40, withinPercentage(0.1));
  }

  @Test
  void errorInAFitnessReachesTheCallerAsItIs() {
    Box broken =
        new Box(
            2,
            x -> {
              if (x[0] != 0) {
                throw new NoClassDefFoundError("lost");
              }
              return 0;
            });

    assertThatThrownBy(() -> search(broken, Optimizers.CMA_ES, 100).run(FOUR))
        .isInstanceOf(NoClassDefFoundError.class)
        .hasMessage("lost");
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void spendsExactlyItsBudget(Optimizer optimizer) {
    for (int budget : new int[] {1, 2, 100}) {
      Box box = new Box(6, OptimizerContractTest::valley);
      Outcome outcome = search(box, optimizer, budget).run(FOUR);

      assertThat(box.calls().get()).isEqualTo(outcome.evaluations()).isEqualTo(budget);
      assertThat(outcome.stopReason()).isEqualTo(StopReason.EVALUATIONS);
    }
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void spentTimeStopsItAfterTheStart(Optimizer optimizer) {
    Outcome outcome =
        new Search(new Box(6, OptimizerContractTest::valley), optimizer, 1, 2, new Budget(1000, 5))
            .resume(new Checkpoint(5, List.of()), warning -> {})
            .run(FOUR);

    assertThat(outcome.stopReason()).isEqualTo(StopReason.TIME);
    assertThat(outcome.evaluations()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void outcomeDependsOnTheSeedAndNotOnTheThreads(Optimizer optimizer) {
    Box box = new Box(6, OptimizerContractTest::valley);
    Outcome alone = search(box, optimizer, 3000).run(ONE);

    assertSame(search(box, optimizer, 3000).run(FOUR), alone);
    assertThat(new Search(box, optimizer, 8, 3, Budget.ofEvaluations(3000)).run(ONE).point())
        .isNotEqualTo(alone.point());
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void interruptionsChangeNothingAndRepeatNoEvaluation(Optimizer optimizer) {
    Outcome unbroken = search(new Box(6, OptimizerContractTest::valley), optimizer, 4000).run(ONE);
    Random random = new Random(1);
    AtomicReference<Search> current = new AtomicReference<>();
    Box box =
        new Box(
            6,
            x -> {
              if (random.nextInt(150) == 0) {
                current.get().interrupt();
              }
              return valley(x);
            });
    List<String> warnings = new CopyOnWriteArrayList<>();
    Checkpoint checkpoint = Checkpoint.EMPTY;
    Outcome outcome;
    int resumptions = -1;
    do {
      current.set(search(box, optimizer, 4000).resume(checkpoint, warnings::add));
      outcome = current.get().run(++resumptions % 2 == 0 ? ONE : FOUR);
      checkpoint = current.get().checkpoint();
    } while (outcome.stopReason() == StopReason.INTERRUPTED);

    assertThat(resumptions).isGreaterThan(3);
    assertSame(outcome, unbroken);
    assertThat(box.calls().get()).isEqualTo(unbroken.evaluations());
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void largerBudgetContinuesTheSamePath(Optimizer optimizer) {
    Box box = new Box(6, OptimizerContractTest::valley);
    Checkpoint checkpoint = Checkpoint.EMPTY;
    for (int budget : new int[] {10, 333, 5000}) {
      Search search = search(box, optimizer, budget).resume(checkpoint, warning -> {});

      assertSame(search.run(FOUR), search(box, optimizer, budget).run(ONE));
      checkpoint = search.checkpoint();
    }
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void replayThatDivergesIsReportedAndGoesOnFromTheBest(Optimizer optimizer) {
    Box box = new Box(6, OptimizerContractTest::valley);
    Search first = search(box, optimizer, 150);
    double before = first.run(ONE).score();
    List<String> warnings = new CopyOnWriteArrayList<>();

    // Another seed asks for other points, as another processor's rounding would.
    Outcome outcome =
        new Search(box, optimizer, 99, 3, Budget.ofEvaluations(20_000))
            .resume(first.checkpoint(), warnings::add)
            .run(FOUR);

    assertThat(warnings).isNotEmpty().allMatch(warning -> warning.contains("diverged"));
    assertThat(outcome.score()).isGreaterThan(before);
  }

  @ParameterizedTest
  @MethodSource("optimizers")
  void failureOfTheFitnessComesOutAsItWasThrown(Optimizer optimizer) {
    RuntimeException failure = new UnsupportedOperationException("broken");
    Box box =
        new Box(
            3,
            x -> {
              if (x[0] != 0) {
                throw failure;
              }
              return 0;
            });

    assertThatThrownBy(() -> search(box, optimizer, 1000).run(FOUR)).isSameAs(failure);
  }
}
