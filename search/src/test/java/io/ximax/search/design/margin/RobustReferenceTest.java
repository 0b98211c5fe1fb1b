package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.work.Work;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Known margins of systems with uncertain parameters, cones and independent links. */
class RobustReferenceTest {
  private static final String THREE =
      """
      uncertain: {g: {nominal: 800, percent: 10}, a: {nominal: 4, percent: 5}, b: {nominal: 6, percent: 5}}
      A: [0 1 0 0; 0 -a 1 0; -g 0 -b -8*g; -1 0 0 -10]
      """;
  private static final String ONE = "uncertain: {d: {nominal: 0, min: -1, max: 1}}\n";
  private static final String SWITCHED =
      """
      uncertain: {k: {nominal: 0, min: 0, max: 1, varying: true}}
      states: [x, x']
      equations: [x'' + x' + (2 + k)*x = 0]
      """;

  private static Assessment best(Model model, Criterion criterion) {
    return new MarginProblem(model, criterion, 0, true).searchedBy("auto").solve(1).assess();
  }

  private static Assessment best(String text, Criterion criterion) {
    return best(ModelFile.parse(text).compile(), criterion);
  }

  private static double margin(Assessment assessment) {
    assertThat(Verifier.verify(assessment.certificate().value().orElseThrow()).verified()).isTrue();
    return assessment.margin().value().orElseThrow().value();
  }

  private static WorstCase assertBothBounds(String text, double truth) {
    Assessment full = best(text, Criteria.FULL);
    WorstCase worst = full.worstCase().value().orElseThrow();
    assertThat(margin(full)).isBetween(0.999 * truth, truth);
    assertThat(worst.margin()).isCloseTo(truth, withinPercentage(1e-3));
    return worst;
  }

  @Test
  void threeParametersGiveBothBoundsAndTheCorner() {
    WorstCase worst = assertBothBounds(THREE, 3.417396);
    assertThat(worst.parameters().get("g")).isCloseTo(800 + 80 * 3.417396, within(1e-3));
    assertThat(worst.parameters().get("a")).isCloseTo(4 - 0.2 * 3.417396, within(1e-5));
    assertThat(worst.parameters().get("b")).isCloseTo(6 - 0.3 * 3.417396, within(1e-5));
    // Widening all ranges by 1% takes 1% off the margin.
    assertThat(worst.sensitivity().values().stream().mapToDouble(x -> x).sum())
        .isCloseTo(1, within(1e-3));
  }

  @Test
  void oneParameterInEitherKindOfTime() {
    String continuous = ONE + "A: [[-4 - 2*d, 4 + 2*d], [-5 - d, 4*d]]";
    String discrete = ONE + "dt: 1\nA: [0.8 -0.25 0 1; 1 0 0 0; 0.8*d -0.5*d 0.2 0.03+d; 0 0 1 0]";
    assertThat(margin(best(continuous, Criteria.QUADRATIC)))
        .isCloseTo(0.752689, withinPercentage(1e-3));
    assertThat(margin(best(discrete, Criteria.QUADRATIC)))
        .isCloseTo(0.427905, withinPercentage(1e-3));
    assertBothBounds(continuous, 5.0 / 3);
    assertBothBounds(discrete, 0.462);
    assertThat(best(continuous, Criteria.QUADRATIC).verdict()).isEqualTo(Stability.STABLE);
    assertThat(best(discrete, Criteria.QUADRATIC).verdict()).isEqualTo(Stability.UNSTABLE);
  }

  @Test
  void noCriterionTakesVariationForConstancy() {
    for (Criterion criterion : List.of(Criteria.QUADRATIC, Criteria.FULL)) {
      Assessment varying = best(SWITCHED, criterion);
      assertThat(margin(varying)).isBetween(0.999 * 3.828427, 3.828428);
      assertThat(varying.worstCase()).isInstanceOf(Finding.None.class);
    }
    assertThat(margin(best(SWITCHED.replace("true", "false"), Criteria.FULL))).isEqualTo(100);
  }

  @Test
  void aConeHasTheMarginsOfTheReportAndOfThePeakGain() {
    Model model = ModelFile.parse("A: [0 1; -2 -3]\ncones: {bound: 1}").compile();
    assertThat(margin(Assessor.of(model).baseline(Criteria.CLASSIC)))
        .isCloseTo(0.055728, withinPercentage(1e-3));
    assertThat(margin(best(model, Criteria.QUADRATIC))).isCloseTo(0.540182, withinPercentage(1e-3));
    // On one state no criterion loses anything.
    Model lag =
        ModelFile.parse("E: [[4]]\nA: [[-6]]\ncones: {B: [[2]], C: [[0.5]], bound: 3}").compile();
    Criteria.all()
        .forEach(
            criterion ->
                assertThat(margin(best(lag, criterion))).isCloseTo(2, withinPercentage(1e-3)));
  }

  @Test
  void aConeFollowsAnEThatMovesWithTheCoupling() {
    Model model =
        ModelFile.parse("coupling: {nominal: 1}\nE: [[1 + xi]]\nA: [[-2]]\ncones: {bound: 1}")
            .compile();
    assertThat(margin(Assessor.of(model).baseline(Criteria.WEIGHTED)))
        .isCloseTo(2, withinPercentage(1e-3));
    // The classic test counts the slowing down against it: 2ξ/(1 + ξ) + ξ/(1 + ξ) < 2.
    assertThat(margin(Assessor.of(model).baseline(Criteria.CLASSIC)))
        .isCloseTo(2, withinPercentage(1e-3));
  }

  @Test
  void independentLinksOnAChainInAnyUnits(@TempDir Path folder) throws IOException {
    double[] units = new Random(1).doubles(20).map(x -> Math.pow(10, 10 * x)).toArray();
    for (Networks chain : List.of(Networks.chain(10), Networks.chain(10).rescaled(units))) {
      assertThat(margin(best(chain.compile(folder, "links: independent"), Criteria.QUADRATIC)))
          .isCloseTo(0.60418, withinPercentage(0.01));
    }
  }

  @Test
  @Tag("long")
  void aLongChainOfIndependentLinksNeedsExponents(@TempDir Path folder) throws IOException {
    Model chain = Networks.chain(1200).compile(folder, "links: independent");
    assertThat(margin(best(chain, Criteria.QUADRATIC))).isBetween(0.579, 0.579734);
    assertThat(margin(Assessor.of(chain).baseline(Criteria.WEIGHTED))).isPositive();
  }

  /** The polynomial of MINLPLib's ex7_3_4, in companion form. */
  @Test
  void fiveParametersOfDegreeFourInEAndA() {
    assertBothBounds(
        """
        uncertain:
          q1: {nominal: 10, percent: 10}
          q2: {nominal: 1, percent: 10}
          q3: {nominal: 1, percent: 10}
          q4: {nominal: 0.2, percent: 5}
          q5: {nominal: 0.05, percent: 10}
        parameters:
          a4: q3^2*q2*(4*q2 + 7*q1)
          a3: 7*q4*q3^2*q2 - 64.918*q3^2*q2 + 380.067*q3*q2 + 3*q5*q2 + 3*q5*q1
          a2: 3*(-9.81*q3*q2^2 - 9.81*q3*q1*q2 - 4.312*q3^2*q2 + 264.896*q3*q2 + q4*q5 - 9.274*q5)
          a1: (-147.15*q4*q3*q2 + 1364.67*q3*q2 - 27.72*q5)/5
          a0: 54.387*q3*q2
        E: [1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 a4]
        A: [0 1 0 0; 0 0 1 0; 0 0 0 1; -a0 -a1 -a2 -a3]
        """,
        6.274635);
  }

  /** The damping is least at a = 0.3 and b = −0.4, where it ends at c = 1.25. */
  @Test
  void aWorstCaseInsideTheBoxIsFound() {
    WorstCase worst =
        assertBothBounds(
            """
            uncertain: {a: {nominal: 0, min: -1, max: 1}, b: {nominal: 0, min: -1, max: 1}, c: {nominal: 0, min: -1, max: 1}}
            states: [x, x']
            equations: [(1 + 0.1*a*b)*x'' + (1 - 0.8*c + (a - 0.3)^2 + 0.5*(b + 0.4)^2)*x' + 4*x = 0]
            """,
            1.25);
    assertThat(worst.parameters().get("a")).isCloseTo(0.3, within(1e-3));
    assertThat(worst.parameters().get("b")).isCloseTo(-0.4, within(1e-3));
    assertThat(worst.frequency()).isCloseTo(2 / Math.sqrt(0.988), within(1e-3));
    assertThat(worst.sensitivity()).containsEntry("a", 0.0).containsEntry("b", 0.0);
  }

  /** No corner and no eigenvalue along a ray from 0 shows this pocket, of radius 0.01. */
  @Test
  void cellsFindAPocketThatTheLocalSearchMisses() {
    assertBothBounds(
        """
        uncertain: {a: {nominal: 0, min: -1, max: 1}, b: {nominal: 0, min: -1, max: 1}}
        A: [[-0.001, 0], [0, 1 - 1e4*((a - 0.61)^2 + (b - 0.37)^2)]]
        """,
        0.6);
  }

  @Test
  void aMassInADenominatorIsTheSameAsInE() {
    String ranges = "uncertain: {m: {nominal: 2, percent: 20}, l: {nominal: 1, percent: 10}}\n";
    double divided =
        margin(best(ranges + "A: [0 1 0; 0 0 1; -1/m -2/(m*l) -1.5*l^-2/m]", Criteria.FULL));
    assertThat(divided)
        .isCloseTo(
            margin(
                best(
                    ranges + "E: [1 0 0; 0 1 0; 0 0 m*l^2]\nA: [0 1 0; 0 0 1; -l^2 -2*l -1.5]",
                    Criteria.FULL)),
            withinPercentage(1e-4));
    // Routh's test ends where 3 = m l³.
    assertThat((2 + 0.4 * divided) * Math.pow(1 + 0.1 * divided, 3)).isBetween(2.999, 3.0);
  }

  /**
   * Twelve lags in a loop of positive gain: a diagonal W is exact, and the loop gain reaches 1
   * where all are largest.
   */
  @Test
  void manyAffineParametersGetASlackEach() {
    int n = 12;
    String text =
        IntStream.range(0, n)
                .mapToObj("p%s: {nominal: 0.5, percent: 50}"::formatted)
                .collect(Collectors.joining(", ", "uncertain: {", "}\n"))
            + IntStream.range(0, n)
                .mapToObj(
                    i ->
                        IntStream.range(0, n)
                            .mapToObj(j -> i == j ? "-1" : j == (i + 1) % n ? "p" + i : "0")
                            .toList())
                .toList()
                .toString()
                .replaceFirst("^", "A: ");
    Assessment best = best(text, Criteria.QUADRATIC);
    assertThat(
            ((RobustCertificate) best.certificate().value().orElseThrow()).cells().get(0).slacks())
        .hasSize(n);
    assertThat(margin(best)).isBetween(1.998, 2.0);
    assertThat(best.worstCase().value().orElseThrow().margin())
        .isCloseTo(2, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"quadratic, auto", "full, auto", "quadratic, nelder-mead"})
  void gainsAreTunedAgainstTheRanges(String criterion, String route) {
    // The pole −1 + (k − 2)² + d is best at k = 2.
    Model model =
        ModelFile.parse(
                "gains: {k: {value: 1.5, min: 1.2, max: 4}}\n" + ONE + "A: [[-1 + (k - 2)^2 + d]]")
            .compile();
    MarginDesign best =
        new MarginProblem(model, Criteria.named(criterion), 0.25, false).searchedBy(route).solve(1);
    assertThat(best.gains().get("k")).isCloseTo(2, within(0.03));
    assertThat(margin(best.assess())).isBetween(0.749, 0.75);
  }

  @Test
  void noCriterionIgnoresWhatIsDeclared() {
    Model model = ModelFile.parse(THREE).compile();
    assertThat(Assessor.of(model).baseline(Criteria.CLASSIC).margin())
        .isInstanceOf(Finding.Skipped.class);
    assertThatThrownBy(() -> Criteria.WEIGHTED.margin(Analysis.of(model.system()).baseline()))
        .hasMessageContaining("no uncertain parameters");
    assertThatThrownBy(
            () -> new MarginProblem(model, Criteria.CLASSIC, 0, true).searchedBy("cma-es"))
        .hasMessageContaining("no uncertain parameters");
    assertThatThrownBy(
            () ->
                Certifier.certify(
                    model,
                    new double[0],
                    Criteria.QUADRATIC,
                    Analysis.of(model.system()).baseline()))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void verdictsNeedNoStableSubsystemAndHeedEveryLink() {
    String ranged =
        "subsystems: [1, 1]\nuncertain: {k: {nominal: 2, percent: %s}}\nA: [1 -k; 1 -1.5]";
    assertThat(
            Assessor.of(ModelFile.parse(ranged.formatted(20)).compile())
                .baseline(Criteria.FULL)
                .verdict())
        .isEqualTo(Stability.STABLE);
    assertThat(
            Assessor.of(ModelFile.parse(ranged.formatted(30)).compile())
                .baseline(Criteria.FULL)
                .verdict())
        .isEqualTo(Stability.UNSTABLE);
    String linked = "subsystems: [1, 1]\nlinks: independent\nA: [%s -2; 1 -1.5]";
    assertThat(
            Assessor.of(ModelFile.parse(linked.formatted(1)).compile())
                .baseline(Criteria.CLASSIC)
                .verdict())
        .isEqualTo(Stability.UNSTABLE);
    assertThat(
            Assessor.of(ModelFile.parse(linked.formatted(-1)).compile())
                .baseline(Criteria.CLASSIC)
                .verdict())
        .isNotEqualTo(Stability.STABLE);
    assertThat(
            Assessor.of(ModelFile.parse(linked.formatted(-2)).compile())
                .baseline(Criteria.CLASSIC)
                .verdict())
        .isEqualTo(Stability.STABLE);
  }

  @Test
  void aNeutralModeIsSetAsideWhateverTheParameters() {
    assertBothBounds(
        """
        neutral: 1
        uncertain: {k: {nominal: 2, min: 1, max: 3}, m: {nominal: 1, percent: 10}}
        A: [0 1 0 0; -k/m -1/m k/m 0; 0 0 0 1; k 0 -k -1]
        """,
        2);
  }

  @Test
  void tunedGainsNeverProveLessThanTheModelsOwn() {
    Model model =
        ModelFile.parse(
                """
                gains: {d: {value: 0, min: 0, max: 5}}
                uncertain: {m: {nominal: 1, percent: 20}}
                A: [0 1; -1/m -(0.1+d)/m]
                cones: {B: [0, 1/m], C: [0, d], bound: 0.5}
                """)
            .compile();
    DesignProblem<MarginDesign> search =
        new MarginProblem(model, Criteria.FULL, 0, false).searchedBy("auto");
    assertThat(search.design(new double[] {5}).margin().value()).isGreaterThan(4.99);
  }

  @Test
  void aWitnessOfTheVerdictBoundsTheWorstCase() {
    Assessment assessment =
        Assessor.of(
                ModelFile.parse(
                        """
                        uncertain: {p: {nominal: 0, min: -1, max: 1}, q: {nominal: 0, min: -1, max: 1}}
                        A: [0 1; -1 1e-8-((p-0.37)^2+(q+0.61)^2)*((p+0.5)^2+0.01)]
                        """)
                    .compile())
            .baseline(Criteria.QUADRATIC);
    assertThat(assessment.verdict()).isEqualTo(Stability.UNSTABLE);
    assertThat(assessment.worstCase().value().orElseThrow().margin()).isCloseTo(0.61, within(1e-3));
  }

  /** Every mass and spring is 0 at the worst case, near which no budget of cells is enough. */
  @Test
  void cellsThatAreCutShortStillProveTheirLastStage() {
    Model model =
        ModelFile.parse(
                Stream.of("k1", "k2", "k3", "m1", "m2", "m3")
                        .map("%s: {nominal: 1, percent: 20}"::formatted)
                        .collect(Collectors.joining(", ", "uncertain: {", "}\n"))
                    + """
                    states: [x, x', y, y', z, z']
                    equations: [m1*x'' + 0.2*x' + k1*x + k2*(x - y) = 0, m2*y'' + k2*(y - x) + k3*(y - z) = 0, m3*z'' + 0.2*z' + k3*(z - y) = 0]
                    """)
            .compile();
    Assessment cut =
        Work.current().until(() -> true).get(() -> Assessor.of(model).baseline(Criteria.FULL));
    assertThat(margin(cut)).isPositive();
    assertThat(cut.notes())
        .extracting(Note::code)
        .contains(Note.Code.GAP_OPEN, Note.Code.OUT_OF_TIME);
  }
}
