package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Search;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The optima of the built-in models, against values from an independent solver. */
class ReferenceOptimaTest {
  private static final ForkJoinPool POOL = new ForkJoinPool(2);

  /** Optimizes with the default budget, and checks the design by the plain analysis and exactly. */
  private static MarginDesign optimum(
      String name, String criterion, double decay, boolean fixGains, String route, long seed) {
    Model model = ModelFile.builtIn(name).compile();
    DesignProblem<MarginDesign> problem =
        new MarginProblem(model, Criteria.named(criterion), decay, fixGains).searchedBy(route);
    MarginDesign design =
        problem.design(
            new Search(
                    problem,
                    problem.optimizer(),
                    seed,
                    Search.DEFAULT_STARTS,
                    Budget.ofEvaluations(problem.defaultEvaluations()))
                .run(POOL)
                .point());

    CoupledSystem again = ModelFile.builtIn(name).compile(design.gains()).system().withDecay(decay);
    assertThat(
            Criteria.named(criterion)
                .margin(Analysis.of(again).functions(design.functions().orElseThrow().g())))
        .isEqualTo(design.margin());
    assertThat(Math.abs(design.certify().end()))
        .isBetween(0.999 * design.margin().value(), design.margin().value());
    return design;
  }

  @ParameterizedTest
  @CsvSource({
    "skylab-passive-1973,classic,0,2.527995e-6,1e-5", "skylab-passive,classic,0,1.256225e-7,1e-5",
        "skylab-active,classic,0,8.096377e-7,1e-5",
    "whirling-disk,classic,0,5.604971e-2,1e-5", "skylab-passive,quadratic,0,7.8489e-3,1e-3",
        "skylab-active,quadratic,0,0.16141,1e-3"
  })
  void optimaOverGMeetTheirBounds(
      String model, String criterion, double decay, double expected, double tolerance) {
    MarginDesign design = optimum(model, criterion, decay, true, "convex", 1);
    double margin = design.margin().value();

    assertThat(margin).isCloseTo(expected, withinPercentage(100 * tolerance));
    assertThat(design.upperBound().orElseThrow()).isBetween(margin, margin * (1 + tolerance));
  }

  @Test
  void onlyTunedGainsCertifyTheRealSkylabAtARequiredDecay() {
    MarginDesign fixed = optimum("skylab-active", "quadratic", 0.03, true, "auto", 1);
    MarginDesign tuned = optimum("skylab-active", "quadratic", 0.03, false, "auto", 1);

    assertThat(fixed.margin().value())
        .isCloseTo(0.021868, withinPercentage(0.1))
        .isLessThan(fixed.upperBound().orElseThrow());
    assertThat(fixed.margin().nominalCertified()).isFalse();
    assertThat(tuned.margin().value()).isGreaterThan(0.0997);
    assertThat(tuned.margin().nominalCertified()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "skylab-passive,weighted,true,8.165e-4",
    "skylab-active,weighted,true,1.3560e-2",
    "skylab-active,classic,false,1.725502e-6",
    "skylab-active,weighted,false,1.5655e-2",
    "skylab-active,quadratic,false,0.1713"
  })
  void autoReachesTheBestKnownValues(
      String model, String criterion, boolean fixGains, double known) {
    assertThat(optimum(model, criterion, 0, fixGains, "auto", 1).margin().value())
        .isGreaterThan(0.99 * known);
  }

  /** The benchmark runs ten seeds of each. */
  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "skylab-passive-1973,true,2.527995e-6",
    "skylab-active,true,8.096377e-7",
    "skylab-active,false,1.725502e-6"
  })
  void cmaEsSolvesTheReportsOpenProblem(String model, boolean fixGains, double expected) {
    for (int seed = 1; seed <= 2; seed++) {
      assertThat(optimum(model, "classic", 0, fixGains, "cma-es", seed).margin().value())
          .isCloseTo(expected, withinPercentage(0.1));
    }
  }

  @Tag("long")
  @Test
  void geneticComesClose() {
    assertThat(optimum("skylab-active", "classic", 0, false, "genetic", 1).margin().value())
        .isCloseTo(1.725502e-6, withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cma-es", "bobyqa", "nelder-mead", "genetic"})
  void everyOptimizerApproachesTheConvexOptimumOfEveryCriterion(String route) {
    for (String criterion : Criteria.names()) {
      double convex = optimum("whirling-disk", criterion, 0.1, true, "convex", 1).margin().value();

      assertThat(optimum("whirling-disk", criterion, 0.1, true, route, 1).margin().value())
          .as(criterion)
          .isBetween(0.9 * convex, 1.001 * convex);
    }
  }
}
