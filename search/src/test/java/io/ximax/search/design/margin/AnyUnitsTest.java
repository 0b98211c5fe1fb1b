package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Stability;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Verdicts, ceilings and optima on models whose units and time scales span 12 decades. */
class AnyUnitsTest {
  private static final int MODELS = Integer.getInteger("ximax.hardModels", 30);
  private static final Map<String, Integer> COUNTS = new TreeMap<>();

  static IntStream seeds() {
    // The others have a loop that hides behind another, a slow and skewed pair, a start by
    // luck, and solutions that rounding spoils.
    return IntStream.concat(IntStream.range(0, MODELS), IntStream.of(203, 1634, 1788, 500))
        .distinct();
  }

  @AfterAll
  static void mostAreDecided() {
    System.out.println("Counts: " + COUNTS);
    assertThat(COUNTS.getOrDefault("undecided", 0)).isLessThanOrEqualTo(MODELS / 50);
  }

  private static void count(String what) {
    COUNTS.merge(what, 1, Integer::sum);
  }

  private static Assessment best(Model model, Criterion criterion) {
    return new MarginProblem(model, criterion, 0, true).searchedBy("auto").solve(1).assess();
  }

  private static double margin(Assessment assessment) {
    return assessment.margin().value().map(Margin::value).orElse(0.0);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void answersAreTrueAndTheSameInAnyUnits(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    HardModels twins = HardModels.next(random);
    count(
        (twins.even().period() > 0 ? "discrete" : "continuous") + (twins.stiff() ? ", stiff" : ""));
    boolean stable = Oracle.isStable(twins.even(), 1);

    for (Criterion criterion : List.of(Criteria.QUADRATIC, Criteria.FULL)) {
      Assessment even = best(twins.even(), criterion);
      Assessment rescaled = best(twins.rescaled(), criterion);
      for (Assessment assessment : List.of(even, rescaled)) {
        assertThat(assessment.verdict())
            .isNotEqualTo(stable ? Stability.UNSTABLE : Stability.STABLE);
        checkCeilings(twins.even(), assessment, Math.max(proved(even), proved(rescaled)));
      }
      assertThat(margin(rescaled))
          .as(criterion.name())
          .isCloseTo(margin(even), withinPercentage(1));
      if (criterion.equals(Criteria.FULL)) {
        count(rescaled.verdict().label());
      }
      assertThat(rescaled.notes())
          .filteredOn(note -> !twins.stiff())
          .extracting(Note::code)
          .doesNotContain(
              Note.Code.BOUND_MISSING, Note.Code.BOUND_LOOSE, Note.Code.CERTIFICATE_SHORT);
      rescaled.notes().forEach(note -> count(criterion.name() + ": " + note.code()));
    }
  }

  private static double proved(Assessment assessment) {
    return assessment
        .certificate()
        .value()
        .filter(proof -> proof.start() == 0)
        .map(proof -> Math.abs(proof.end()))
        .orElse(0.0);
  }

  private static void checkCeilings(Model model, Assessment assessment, double proved) {
    assertThat(proved == 0 || Oracle.isStable(model, proved)).isTrue();
    assertThat(assessment.upperBound().orElse(proved)).isGreaterThanOrEqualTo(proved);
    assessment
        .exactMargin()
        .value()
        .ifPresent(
            exact -> {
              assertThat(exact).isGreaterThanOrEqualTo(proved);
              assertThat(Oracle.isStable(model, exact)).as("stable at the exact margin").isFalse();
              assertThat(exact == 0 || Oracle.isStable(model, (1 - 1e-6) * exact)).isTrue();
            });
    assessment
        .stableRange()
        .value()
        .ifPresent(
            range -> {
              assertThat(Oracle.isStable(model, Math.max(1e-5, (1 + 1e-6) * range.from())))
                  .isTrue();
              assertThat(Oracle.isStable(model, (1 - 1e-6) * range.to())).isTrue();
            });
  }
}
