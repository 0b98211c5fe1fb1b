package io.ximax.studies.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The benchmark compares like with like. */
class PlainBaselineTest {
  @Test
  void plainAndTunedFitnessGiveTheSameScores() {
    PlainBaseline plain = new PlainBaseline();
    ToDoubleFunction<double[]> tuned = Searches.skylab(false, "cma-es").newFitness();

    assertThat(FitnessBenchmark.points(plain))
        .allSatisfy(
            point ->
                assertThat(tuned.applyAsDouble(point))
                    .isCloseTo(plain.logMargin(point), within(1e-7))
                    .isGreaterThan(-30));
  }
}
