package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Margin;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches over gains that start badly. */
class GainSearchTest {
  private static Model model(String entry, String coupling, double max) {
    return ModelFile.parse(
            "gains: {k: {value: 0, min: 0, max: "
                + max
                + "}}\ncoupling: {name: xi, nominal: 1}\nsubsystems: [1, 1]\nA: [["
                + entry
                + ", "
                + coupling
                + "], [xi, -1]]")
        .compile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cma-es", "bobyqa", "nelder-mead", "genetic"})
  void unstableStartIsStabilizedFromABaselineOfZero(String route) {
    DesignProblem<MarginDesign> problem =
        new MarginProblem(model("6 - k", "xi", 10), Criteria.WEIGHTED, 0, false).searchedBy(route);

    assertThat(problem.baseline().margin()).isEqualTo(Margin.NONE);
    assertThat(problem.solve(1).margin().value()).isCloseTo(2, within(1e-3));
  }

  @Test
  void gainsThatCannotStabilizeGiveNoFunctions() {
    MarginDesign design =
        new MarginProblem(model("6 - k", "xi", 5), Criteria.CLASSIC, 0, false)
            .searchedBy("auto")
            .solve(1);

    assertThat(design.functions()).isEmpty();
    assertThat(design.margin()).isEqualTo(Margin.NONE);
  }

  @Test
  void freeGainThatWouldCoupleTheSubsystemsIsRefused() {
    Model model = model("-1", "xi + k", 1);

    assertThat(
            new MarginProblem(model, Criteria.CLASSIC, 0, true)
                .searchedBy("auto")
                .solve(1)
                .margin()
                .value())
        .isCloseTo(1, within(1e-9));
    assertThatThrownBy(
            () -> new MarginProblem(model, Criteria.CLASSIC, 0, false).searchedBy("auto"))
        .hasMessageContaining("still coupled");
  }
}
