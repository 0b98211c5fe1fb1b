package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.search.optimizer.StopReason;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tuning gains against the full criterion, and in discrete time. */
class FullSearchTest {
  private static MarginDesign solve(String text, Criterion criterion, double decay) {
    return new MarginProblem(ModelFile.parse(text).compile(), criterion, decay, false)
        .searchedBy("auto")
        .solve(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"skylab-active", "skylab-passive"})
  void skylabIsCertifiedAlmostToItsExactMargin(String name) {
    Assessment full = Assessor.of(ModelFile.builtIn(name).compile()).baseline(Criteria.FULL);

    assertThat(full.margin().value().orElseThrow().value()).isBetween(0.999 * 2.017813, 2.017813);
    assertThat(full.nominalCertified()).isTrue();
    assertThat(Verifier.verify(full.certificate().value().orElseThrow()).verified()).isTrue();
  }

  @Test
  void gainsAreTunedToTheExactOptimum() {
    // The determinant (k − 1)(6 − k) − ξ² is greatest at k = 3.5.
    MarginDesign best =
        solve(
            "gains: {k: {value: 0, min: 0, max: 9}}\n"
                + "subsystems: [1, 1]\n"
                + "A: [[1 - k, 1], [1, k - 6]]",
            Criteria.FULL,
            0);

    assertThat(best.margin().value()).isBetween(0.999 * 2.5, 2.5);
    assertThat(best.gains().get("k")).isCloseTo(3.5, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"full", "quadratic", "classic"})
  void ownGainsAreKeptAmongThoseThatReachTheLimit(String criterion) {
    Model model =
        ModelFile.parse(
                "gains: {k: {value: 2, min: 1, max: 9}}\n"
                    + "coupling: {name: xi, nominal: 0.1, limit: 1}\n"
                    + "subsystems: [1, 1]\n"
                    + "A: [[-k, xi], [xi, -1]]")
            .compile();
    var problem = new MarginProblem(model, Criteria.named(criterion), 0, false).searchedBy("auto");

    Outcome outcome =
        new Search(problem, problem.optimizer(), 1, 2, Budget.ofEvaluations(1000))
            .run(ForkJoinPool.commonPool());

    assertThat(outcome.evaluations()).isLessThan(5);
    assertThat(outcome.stopReason()).isEqualTo(StopReason.CONVERGED);
    assertThat(problem.design(outcome.point()).gains().get("k")).isCloseTo(2, within(1e-12));
  }

  @Test
  void whereNoGainsStabilizeTheSubsystemsTheyAreTunedForDecay() {
    // The polynomial s² + (k − 1) s + 6 − k has a double root at k = 2√6 − 1.
    MarginDesign best =
        solve(
            "gains: {k: {value: 0, min: 0, max: 9}}\nsubsystems: [1, 1]\nA: [[1, 2], [-3, -k]]",
            Criteria.FULL,
            0);
    Assessment assessment = best.assess();

    assertThat(best.gains().get("k")).isCloseTo(2 * Math.sqrt(6) - 1, within(0.01));
    assertThat(assessment.verdict()).isEqualTo(Stability.STABLE);
    assertThat(assessment.nominalCertified()).isFalse();
    assertThat(assessment.notes()).extracting(Note::code).contains(Note.Code.TUNED_FOR_DECAY);
  }

  @Test
  void gainsAreTunedBesideConservedSum() {
    MarginDesign best =
        solve(
            """
            gains: {a: {value: 0, min: -5, max: 5}, b: {value: 0, min: -5, max: 5}}
            neutral: 1
            subsystems: 2 x 2
            A: [[-0.1, -2, 0, 0], [1, 0, -1, 0], [0, 0, -0.2, -3], [-1, 0, 1, 0]]
            B: [[1, 0], [0, 0], [0, 1], [0, 0]]
            K: [[a, 0, 0, 0], [0, 0, b, 0]]
            """,
            Criteria.QUADRATIC,
            0.3);

    assertThat(best.assess().nominalCertified()).isTrue();
    assertThat(best.gains().values()).allMatch(gain -> gain < 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted", "quadratic", "full"})
  void everyCriterionIsTunedInDiscreteTimeAtItsDecayRate(String criterion) {
    // With a radius r the margin is √((r − |1 − k|)(r − 0.8) / 0.004), which peaks at k = 1.
    double radius = Math.exp(-0.05);
    double optimum = Math.sqrt(radius * (radius - 0.8) / 0.004);

    Assessment best =
        solve(
                "dt: 0.1\ngains: {k: {value: 0, min: 0, max: 1}}\nsubsystems: [1, 1]\n"
                    + "A: [[1 - k, 0.1], [0.04, 0.8]]",
                Criteria.named(criterion),
                0.5)
            .assess();

    assertThat(best.margin().value().orElseThrow().value()).isBetween(0.995 * optimum, optimum);
    assertThat(best.nominalCertified()).isTrue();
  }
}
