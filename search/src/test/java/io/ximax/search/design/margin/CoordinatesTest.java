package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A checkpoint holds points, so what a point means must stay as it was released. */
class CoordinatesTest {
  @ParameterizedTest
  @CsvSource({"classic, 3.95910448e-07", "weighted, 7.87973463e-03", "quadratic, 4.82501249e-02"})
  void pointOfDirectSearchHasItsReleasedMargin(String criterion, double released) {
    var problem =
        new MarginProblem(
                ModelFile.builtIn("skylab-active").compile(), Criteria.named(criterion), 0, false)
            .searchedBy("cma-es");
    double[] point = new double[problem.variables().size()];
    Arrays.setAll(point, k -> problem.variables().get(k).start() + 0.01 * Math.sin(k));

    assertThat(problem.merit(problem.newFitness().applyAsDouble(point)))
        .isCloseTo(released, withinPercentage(1e-4));
  }
}
