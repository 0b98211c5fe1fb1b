package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.assessment.Assessment;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A design says what its assessment says, and is worked out once. */
class AssessedDesignTest {
  private static final Model DISK = ModelFile.builtIn("whirling-disk").compile();

  @Test
  void designAndAssessmentAgree() {
    MarginDesign design =
        new MarginProblem(DISK, Criteria.QUADRATIC, 0, true).searchedBy("auto").solve(1);

    Assessment assessment = design.assess();

    assertThat(assessment.nominalCertified()).isTrue();
    assertThat(assessment.margin().value()).contains(design.margin());
    assertThat(assessment.upperBound()).isPresent().isEqualTo(design.upperBound());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cma-es"})
  void baselineIsFormedOnce(String route) {
    DesignProblem<MarginDesign> search =
        new MarginProblem(DISK, Criteria.CLASSIC, 0, true).searchedBy(route);

    assertThat(search.baseline()).isSameAs(search.baseline());
  }

  @Test
  void withFixedGainsTheScoreIsThatOfTheReportedDesign() {
    DesignProblem<MarginDesign> search =
        new MarginProblem(DISK, Criteria.QUADRATIC, 0, true).searchedBy("convex");

    double score = search.newFitness().applyAsDouble(new double[0]);

    assertThat(score).isEqualTo(StrictMath.log(search.design(new double[0]).margin().value()));
    assertThat(search.design(new double[0])).isSameAs(search.design(new double[0]));
  }
}
