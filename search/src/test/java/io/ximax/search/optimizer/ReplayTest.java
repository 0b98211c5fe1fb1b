package io.ximax.search.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.search.checkpoint.Checkpoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A replay is short, is free, and changes nothing. */
class ReplayTest {
  private static final ForkJoinPool POOL = new ForkJoinPool(2);

  private record Ridge(int dimension) implements Objective {
    @Override
    public List<Variable> variables() {
      return Collections.nCopies(dimension, new Variable(-10, 10, 1, 0.3));
    }

    @Override
    public ToDoubleFunction<double[]> newFitness() {
      return x ->
          -IntStream.range(0, dimension)
              .mapToDouble(k -> (1 + k % 30) * Math.abs(x[k] - 0.9 * x[(k + 1) % dimension]))
              .sum();
    }
  }

  private static Search search(Optimizer optimizer, int dimension, long evaluations) {
    return new Search(new Ridge(dimension), optimizer, 1, 1, Budget.ofEvaluations(evaluations));
  }

  @Test
  void clockStandsStillOnlyWhileEveryTrackReplays() {
    AtomicLong nanos = new AtomicLong();
    Stopwatch stopwatch = new Stopwatch(nanos::get);
    stopwatch.add(40);
    stopwatch.setRunning(true);

    stopwatch.count(2, 0);
    nanos.addAndGet(30_000_000_000L);
    stopwatch.count(-1, 1);
    nanos.addAndGet(2_000_000_000L);

    assertThat(stopwatch.seconds()).isCloseTo(42, within(1e-9));
  }

  @Test
  void searchSpendsNoTimeDuringItsReplay() {
    List<Double> seen = new ArrayList<>();
    List<Search> searches = new ArrayList<>();
    Optimizer probing =
        new Optimizer() {
          @Override
          public String name() {
            return "probing";
          }

          @Override
          public List<Phase> phases(int dimension, int starts) {
            Consumer<Track> leg =
                track -> {
                  for (int k = 0; k < 100; k++) {
                    seen.add(searches.get(searches.size() - 1).seconds());
                    track.score(new double[] {0.01 * k, 0});
                  }
                };
            return List.of(new Phase(name(), 1, false, 1000, leg));
          }
        };
    searches.add(search(probing, 2, 51));
    searches.get(0).run(POOL);
    seen.clear();

    searches.add(search(probing, 2, 101).resume(searches.get(0).checkpoint(), warning -> {}));
    searches.get(1).run(POOL);

    assertThat(seen.subList(0, 50)).containsOnly(seen.get(0));
    assertThat(seen.get(99)).isGreaterThan(seen.get(0));
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"bobyqa,300,1000", "cma-es,1000,5000", "nelder-mead,1000,15000"})
  void largeSearchTakesShortLegsAndResumesToTheSameBits(
      String name, int dimension, int evaluations) {
    Optimizer optimizer =
        Optimizers.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    Search first = search(optimizer, dimension, evaluations);
    first.run(POOL);
    List<String> warnings = new ArrayList<>();

    Outcome resumed =
        search(optimizer, dimension, evaluations + 300)
            .resume(first.checkpoint(), warnings::add)
            .run(POOL);

    assertThat(first.checkpoint().tracks())
        .allMatch(track -> track.legs() > 0 && track.scores().length < evaluations / 2);
    assertThat(warnings).isEmpty();
    assertThat(resumed.point())
        .isEqualTo(search(optimizer, dimension, evaluations + 300).run(POOL).point());
  }

  @Test
  void longerLegOfAnEarlierVersionGoesOnFromItsBestPoint() {
    double[] best = new double[301];
    best[0] = 0;
    double[] origin = new double[301];
    origin[0] = -1;
    Checkpoint stored =
        new Checkpoint(
            40,
            List.of(
                new Checkpoint.TrackState(
                    "bobyqa/0",
                    0,
                    false,
                    5000,
                    origin,
                    best,
                    new double[] {1, 0},
                    new double[5000],
                    new int[5000])));

    Outcome outcome = search(Optimizers.BOBYQA, 300, 5010).resume(stored, warning -> {}).run(POOL);

    assertThat(outcome.evaluations()).isEqualTo(5010);
    assertThat(outcome.score()).isZero();
  }
}
