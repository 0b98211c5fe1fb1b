package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Stability;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small models on which floating point goes wrong unless units and rounding are minded. */
class NumericsTest {
  private static final double ROOT_TWO = Math.sqrt(2);

  private static Model model(String file) {
    return ModelFile.read(Path.of("src/test/resources/numerics", file)).compile();
  }

  private static Assessment best(String file, Criterion criterion) {
    return new MarginProblem(model(file), criterion, 0, false).searchedBy("auto").solve(1).assess();
  }

  private static double margin(Assessment assessment) {
    return assessment.margin().value().orElseThrow().value();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stiff-loop",
        "stiff-companion",
        "twelve-lags",
        "baseline-zero",
        "baseline-refused"
      })
  void loopWithPeakAtRestReachesRootTwoAndNoCeilingLiesBelow(String name) {
    for (Criterion criterion : List.of(Criteria.QUADRATIC, Criteria.FULL)) {
      Assessment best = best(name + ".yaml", criterion);

      assertThat(margin(best)).isBetween(0.999 * ROOT_TWO, ROOT_TWO);
      assertThat(best.nominalCertified()).isTrue();
      assertThat(best.exactMargin().value().orElseThrow()).isBetween(ROOT_TWO, ROOT_TWO + 1e-8);
      assertThat(best.upperBound().isPresent()).isEqualTo(criterion.equals(Criteria.QUADRATIC));
      assertThat(best.upperBound().orElse(ROOT_TWO)).isBetween(ROOT_TWO, 1.001 * ROOT_TWO);
      assertThat(best.notes()).isEmpty();
    }
  }

  @Test
  void baselineInUnevenUnitsIsFoundOrExcused() {
    Assessment refused = Assessor.of(model("baseline-refused.yaml")).baseline(Criteria.QUADRATIC);

    assertThat(margin(Assessor.of(model("baseline-zero.yaml")).baseline(Criteria.QUADRATIC)))
        .isCloseTo(2.82559e-3, withinPercentage(1e-3));
    assertThat(refused.notes()).extracting(Note::code).containsExactly(Note.Code.BASELINE_FAILED);
    assertThat(refused.verdict()).isEqualTo(Stability.STABLE);
    assertThat(refused.exactMargin().value().orElseThrow()).isCloseTo(ROOT_TWO, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "uneven-units.json, quadratic, 1.5201",
    "one-way.json, quadratic, 1",
    "loose-bound.json, classic, 4.1778e-8"
  })
  void marginMeetsItsBound(String file, String criterion, double optimum) {
    Assessment best = best(file, Criteria.named(criterion));

    assertThat(margin(best)).isCloseTo(optimum, withinPercentage(0.01));
    assertThat(best.upperBound().orElseThrow()).isBetween(margin(best), 1.0001 * optimum);
  }

  @Test
  void gapAboveOnePercentHasNote() {
    Assessment best = best("stiff-companion.yaml", Criteria.CLASSIC);

    assertThat(best.upperBound().orElseThrow()).isGreaterThan(1.01 * margin(best));
    assertThat(best.notes()).extracting(Note::code).contains(Note.Code.BOUND_LOOSE);
  }

  @Test
  void smallGainInWideRangeIsNotAtItsBound() {
    assertThat(best("wide-gains.yaml", Criteria.QUADRATIC).notes()).isEmpty();
  }
}
