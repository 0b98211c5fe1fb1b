package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.Routes;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.tuning.Specification;
import io.ximax.search.design.margin.tuning.Tuning;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.search.optimizer.StopReason;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tuning under the full criterion, against optima that are known. */
class TuningTest {
  private static final String OSCILLATOR =
      "A: [0 1; -1 0]\nB: [0; %s]\nC: [0 1]\nK: {pattern: full%s}";
  private static final String SERVO =
      "uncertain: {g: {nominal: 1, percent: 30}}\nplant: g/(s*(s + 1)*(0.1*s + 1))\ncontroller: k\n"
          + "gains: {k: {value: -5, min: -100, max: 100}}\n";

  private static DecaySearch decay(String text) {
    return new DecaySearch(ModelFile.parse(text).compile(), false, Routes.AUTO, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1 | ''", "1 | , limit: 1000", "1 | , limit: 1e12", "1e-7 | ''", "1e7 | ''"})
  void anOscillatorIsDampedCriticallyInAnyUnitsAndUnderAnyLimit(double input, String limit) {
    DecayDesign design = decay(OSCILLATOR.formatted(input, limit)).solve(1);
    assertThat(design.rate()).isBetween(0.99, 1.0);
    assertThat(design.gains().get("K_1_1") * input).isCloseTo(-2, within(0.02));
  }

  @Test
  void aControllerOfSecondOrderComesNearWhereSixPolesMeet() {
    assertThat(decay("plant: 1/(s^2*(s^2 + 2))\ncontroller: {order: 2}").solve(1).rate())
        .isBetween(0.72, Math.sqrt(15) / 5);
  }

  @Test
  void anIntegratorBehindADelayDecaysAtOneOverThat() {
    DecayDesign design = decay("plant: exp(-0.5*s)/s\ncontroller: {order: 0}").solve(1);
    assertThat(design.rate()).isBetween(1.9, 2.0);
    assertThat(design.gains().get("num0")).isCloseTo(2 / Math.E, withinPercentage(1));
  }

  @Test
  void theWorstCasesOfARangeAreBalanced() {
    // The mode 2 − g k is least over g from 0.8 to 1.2 at k = 2, where it is ±0.4.
    DecayDesign design =
        decay(
                "dt: 1\n"
                    + "uncertain: {g: {nominal: 1, percent: 20}}\n"
                    + "plant: g/(z - 2)\n"
                    + "controller: {order: 0}")
            .solve(1);
    assertThat(design.rate()).isBetween(-0.99 * Math.log(0.4), -Math.log(0.4));
  }

  @Test
  void aRequirementBindsWhereTheGoalWouldPassIt() {
    // Without it k would be 1/e. The phase margin is 90° less k radians.
    DecayDesign design =
        decay("plant: exp(-s)/s\ncontroller: {order: 0}\nrequire: {phaseMargin: 80}").solve(1);
    assertThat(design.gains().get("num0")).isBetween(Math.toRadians(9.7), Math.toRadians(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", limit: 1e9"})
  void aPeakGainFallsToItsLeastFromAnUnstableStart(String limit) {
    // The cone sees 1/(s² + c s + 1), whose peak is 1 from c = √2 on.
    Model model =
        ModelFile.parse(
                "A: [0 1; -1 0.5]\nB: [0; 1]\nC: [0 1]\nK: {pattern: full%s}\nsubsystems: [2]\ncones: [{B: [1; 0], C: [0 1], bound: 1}]"
                    .formatted(limit))
            .compile();
    MarginDesign design =
        new MarginProblem(model, Criteria.FULL, 0, false).searchedBy(Routes.AUTO).solve(1);
    assertThat(design.margin().value()).isBetween(0.995, 1.0);
  }

  @Test
  void theOutcomeDependsOnNeitherThreadsNorInterruptions() {
    Function<Long, Search> search =
        evaluations -> {
          DecaySearch problem = decay(SERVO + "require: {diskMargin: 1.5}");
          return new Search(problem, problem.optimizer(), 5, 2, Budget.ofEvaluations(evaluations));
        };
    ForkJoinPool one = new ForkJoinPool(1);
    ForkJoinPool four = new ForkJoinPool(4);
    Outcome whole = search.apply(1000L).run(one);
    assertThat(whole.stopReason()).isEqualTo(StopReason.CONVERGED);
    Search cut = search.apply(whole.evaluations() / 2);
    assertThat(cut.run(four).evaluations()).isLessThanOrEqualTo(whole.evaluations() / 2);
    Outcome resumed =
        search
            .apply(1000L)
            .resume(cut.checkpoint(), warning -> assertThat(warning).isNull())
            .run(four);
    assertThat(resumed.point()).isEqualTo(whole.point());
    assertThat(resumed.evaluations()).isEqualTo(whole.evaluations());
    Stream.of(one, four).forEach(ForkJoinPool::shutdown);
  }

  @Test
  void aMarginThatNoGainMovesIsNotSearchedFor() {
    Model model = ModelFile.builtIn("skylab-active").compile();
    Tuning tuning =
        new Tuning(
            Specification.of(model, Specification.Goal.MARGIN, 0),
            new GainSpace(model, 0, false, 0.3));
    assertThat(tuning.start(1)).isEqualTo(tuning.first());
    Tuning moving =
        new Tuning(
            Specification.of(model, Specification.Goal.MARGIN, 0.03),
            new GainSpace(model, 0, false, 0.3));
    assertThat(moving.start(1)).isNotEqualTo(moving.first());
  }
}
