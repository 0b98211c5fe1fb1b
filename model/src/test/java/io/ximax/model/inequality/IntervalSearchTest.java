package io.ximax.model.inequality;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.QuadraticSearch;
import io.ximax.model.modelfile.ModelFile;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Both sides of the bracket, on systems whose best margin is known. */
class IntervalSearchTest {
  private static IntervalSearch search(String text) {
    Analysis analysis = Analysis.of(ModelFile.parse(text).compile().system());
    return QuadraticSearch.from(
        analysis, Formulation.of(analysis.system()), QuadraticSearch.start(analysis), 0);
  }

  /** Twelve parameters, which each get a slack, and which add up to 1 at most. */
  private static String many(String format) {
    return IntStream.range(0, 12)
            .mapToObj("p%s: {nominal: 0, min: -1, max: 1}"::formatted)
            .collect(Collectors.joining(", ", "uncertain: {", "}\n"))
        + format.formatted(
            IntStream.range(0, 12)
                .mapToObj("p%s/12"::formatted)
                .collect(Collectors.joining(" + ")));
  }

  static Stream<Arguments> known() {
    return Stream.of(
        Arguments.of("subsystems: [1, 1]\nA: [-1 2; 4 -2]", 0.5),
        Arguments.of("subsystems: [1, 1]\nA: [-1 2; -4 -2]\nlinks: independent", 0.5),
        Arguments.of("A: [0 1; -1 -1]\ncones: {into: 2, from: 1, bound: 1}", Math.sqrt(0.75)),
        // Its links are wider than they are high, so a multiplier is free in one direction.
        Arguments.of(
            "subsystems: [1, 2]\nA: [-1 1 1; 1 -1 0; 1 0 -2]\nlinks: independent",
            Math.sqrt(2.0 / 3)),
        Arguments.of("uncertain: {k: {nominal: 0, min: -1, max: 1}}\nA: [[k^2 - 4]]", 2.0),
        Arguments.of(many("A: [[-3 + %s]]"), 3.0),
        Arguments.of(
            many("dt: 1\nsubsystems: [1, 1]\nE: [2 0; 0 1]\nA: [[0.5 + %s, 0], [0, 0.1]]"), 1.5));
  }

  @ParameterizedTest
  @MethodSource("known")
  void theMarginAndItsCeilingCloseInOnTheTruth(String model, double truth) {
    IntervalSearch search = search(model);
    double ceiling = search.settle(1e-6, Optional::empty).orElseThrow();
    assertThat(search.best().margin()).isBetween(truth * (1 - 1e-5), truth);
    assertThat(ceiling).isBetween(truth, truth * 1.001);
  }

  /** It is unstable for k within 0.0001 of 0.3, where no corner and no descent looks. */
  @Test
  void aPocketThatFloatingPointMissesIsFoundByTheExactCheck() {
    IntervalSearch search =
        search("uncertain: {k: {nominal: 0, min: -1, max: 1}}\nA: [[1e-8 - (k - 0.3)^2]]");
    assertThat(search.narrow(1e-4).best().margin()).isGreaterThan(1);
    assertThat(search.confirm(1e-4).best().margin()).isBetween(0.2995, 0.2999);
    assertThat(search.best().cell().confirmed()).isPresent();
  }
}
