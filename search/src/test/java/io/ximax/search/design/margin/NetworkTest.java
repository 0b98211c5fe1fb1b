package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.lmi.Decomposition;
import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.QuadraticSearch;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.system.Family;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.functions.Proof;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The quadratic criterion and the certificates on networks. */
class NetworkTest {
  @TempDir private Path folder;

  private static MarginDesign best(Model model) {
    return new MarginProblem(model, Criteria.QUADRATIC, 0, true).searchedBy("auto").solve(1);
  }

  private static double covered(Assessment assessment) {
    Evidence proof = assessment.certificate().value().orElseThrow();
    assertThat(Verifier.verify(proof).verified()).isTrue();
    return proof.end() / assessment.margin().value().orElseThrow().value();
  }

  @Test
  void chainReachesItsOptimumByCliquesInAnyUnits() throws IOException {
    double[] units = new Random(1).doubles(200, -6, 6).map(power -> Math.pow(10, power)).toArray();
    for (Networks chain : List.of(Networks.chain(100), Networks.chain(100).rescaled(units))) {
      MarginDesign design = best(chain.compile(folder, ""));

      assertThat(design.decomposition()).contains("cliques");
      assertThat(design.margin().value()).isCloseTo(0.580009, within(1e-6));
      assertThat(design.upperBound().orElseThrow()).isBetween(0.580009, 0.58003);
    }
  }

  @Test
  void boundIsFoundWhereTheMarginIsLostEvenIfTheStartIsBest() throws IOException {
    Networks ring = new Networks(80, i -> 2 + i % 3, i -> i == 50 ? 1e-4 : 0.5);
    IntStream.range(0, 80).forEach(i -> ring.link(i, (i + 1) % 80, 1).link((i + 1) % 80, i, 1));

    MarginDesign design = best(ring.compile(folder, ""));

    assertThat(design.upperBound().orElseThrow() / design.margin().value()).isBetween(1.0, 1.01);
  }

  @Test
  void longChainKeepsItsScalesAsExponents() throws IOException {
    Model model = Networks.chain(700).compile(folder, "");
    MarginDesign design = best(model);
    LyapunovFunctions functions = design.functions().orElseThrow();
    int[] exponents = functions.exponents();
    Assessment again = Assessor.of(model).assess(Criteria.QUADRATIC, functions.g(), exponents);

    assertThat(design.claimedMargin().value())
        .isBetween(0.57972, design.upperBound().orElseThrow());
    assertThat(exponents[0] - exponents[699]).isBetween(680, 720);
    assertThat(again.margin().value().orElseThrow().value())
        .isCloseTo(design.claimedMargin().value(), within(1e-10));
    assertThat(covered(again)).isCloseTo(0.9999, within(1e-12));
  }

  /** Pairs lose nothing on a tree, and never gain. */
  @ParameterizedTest
  @CsvSource({"0, 0", "0, 0.05", "6, 0", "6, 0.05"})
  void splitsAgreeWithTheWhole(int extraLinks, double period) throws IOException {
    Random random = new Random(extraLinks);
    Networks network = Networks.unlinked(14);
    for (int k = 1; k < 14 + extraLinks; k++) {
      int i = k < 14 ? k : 1 + random.nextInt(13);
      int j = random.nextInt(i);
      network.link(i, j, random.nextGaussian()).add(2 * j + 1, 2 * i + 1, random.nextGaussian());
    }
    Model model =
        (period > 0 ? network.sampled(period) : network)
            .compile(folder, period > 0 ? "dt: " + period : "");
    Analysis analysis = Analysis.of(model.system());
    Proof start = Objects.requireNonNull(Proof.start(Criteria.QUADRATIC, analysis, proof -> {}));
    Family family = model.system().family();
    ToDoubleFunction<Decomposition.Kind> optimum =
        kind ->
            QuadraticSearch.from(
                    analysis, Formulation.of(family, kind), start.functions(), start.value())
                .narrow(1e-6)
                .best()
                .margin();

    double whole = optimum.applyAsDouble(Decomposition.Kind.WHOLE);

    assertThat(whole).isGreaterThan(1.01 * start.value());
    assertThat(optimum.applyAsDouble(Decomposition.Kind.CLIQUES))
        .isCloseTo(whole, withinPercentage(0.05));
    assertThat(optimum.applyAsDouble(Decomposition.Kind.PAIRS) / whole)
        .isBetween(extraLinks == 0 && period == 0 ? 0.9995 : 0.5, 1.0005);
  }

  @Test
  @Tag("long")
  void wideGridGoesByPairsAndSaysSo() throws IOException {
    MarginDesign design = best(Networks.grid(20).compile(folder, ""));
    Assessment assessment = design.assess();

    assertThat(design.decomposition()).contains("pairs");
    assertThat(design.margin().value()).isBetween(0.40188, design.upperBound().orElseThrow());
    assertThat(assessment.notes()).extracting(Note::code).contains(Note.Code.LMIS_BY_PAIRS);
    assertThat(covered(assessment)).isGreaterThan(0.999);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted"})
  void longCascadeIsCoveredInFull(String criterion) throws IOException {
    Networks cascade = Networks.unlinked(600);
    IntStream.range(1, 600).forEach(i -> cascade.link(i, i - 1, 1));
    Assessment assessment =
        Assessor.of(cascade.compile(folder, "")).baseline(Criteria.named(criterion));

    assertThat(assessment.margin().value().orElseThrow().atLimit()).isTrue();
    assertThat(covered(assessment)).isCloseTo(0.9999, within(1e-12));
    assertThat(assessment.nominalCertified()).isTrue();
  }

  /**
   * Each subsystem is alike and has six links of size 0.01, so the aggregate's row sums are its
   * root.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05})
  void networkThatFillsInHasTheMarginOfItsRowSums(double period) throws IOException {
    int count = 2500;
    Networks network = new Networks(count, i -> 2, i -> 1);
    Random random = new Random(1);
    for (int ring = 0; ring < 6; ring++) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
      Collections.shuffle(order, random);
      IntStream.range(0, count)
          .forEach(k -> network.link(order.get(k), order.get((k + 1) % count), 0.01));
    }
    Networks pair = new Networks(2, i -> 2, i -> 1).link(0, 1, 0.06).link(1, 0, 0.06);
    String keys = period > 0 ? "dt: " + period : "";
    Assessor assessor =
        Assessor.of((period > 0 ? network.sampled(period) : network).compile(folder, keys));
    Assessment expected =
        Assessor.of((period > 0 ? pair.sampled(period) : pair).compile(folder, keys))
            .baseline(Criteria.WEIGHTED);

    Assessment assessment = assessor.baseline(Criteria.WEIGHTED);

    assertThat(assessment.margin().value().orElseThrow().value())
        .isCloseTo(expected.margin().value().orElseThrow().value(), withinPercentage(1e-7));
    assertThat(assessment.nominalCertified()).isTrue();
    assertThat(assessment.verdict()).isEqualTo(Stability.STABLE);
    assertThat(assessor.baseline(Criteria.QUADRATIC).margin()).isInstanceOf(Finding.Skipped.class);
  }

  @Test
  void weightedSaysWhenItGoesWithoutItsLmis() throws IOException {
    Model model = Networks.chain(400).compile(folder, "");
    MarginProblem problem = new MarginProblem(model, Criteria.WEIGHTED, 0, true);

    assertThat(problem.searchedBy("auto").solve(1).assess().notes())
        .extracting(Note::code)
        .contains(Note.Code.LMIS_SKIPPED);
    assertThatThrownBy(() -> problem.searchedBy("convex")).hasMessageContaining("use auto");
  }
}
