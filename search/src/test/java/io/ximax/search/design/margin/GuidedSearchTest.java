package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.functions.ClassicForm;
import io.ximax.search.design.margin.functions.QuadraticForm;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The search of {@code auto} over the gains, which follows derivatives. */
class GuidedSearchTest {
  private static final ForkJoinPool ONE = new ForkJoinPool(1);
  private static final ForkJoinPool FOUR = new ForkJoinPool(4);
  private static final String PATTERN = "K: {pattern: decentralized, limit: 30}";

  /** A row of unlike inverted pendulums, sampled by Euler's rule if a period is given. */
  private static String row(int count, double period) {
    double[][] a = new double[2 * count][2 * count];
    double[][] b = new double[2 * count][count];
    double step = period > 0 ? period : 1;
    for (int i = 0; i < count; i++) {
      a[2 * i][2 * i + 1] = step;
      a[2 * i + 1][2 * i] = step * (6 + i % 3);
      b[2 * i + 1][i] = step;
      if (i > 0) {
        a[2 * i - 1][2 * i] = 2 * step;
        a[2 * i - 1][2 * i + 1] = -0.2 * step;
        a[2 * i + 1][2 * i - 2] = 3 * step;
        a[2 * i + 1][2 * i - 1] = 0.2 * (1 + i % 3) * step;
      }
    }
    IntStream.range(0, period > 0 ? a.length : 0).forEach(k -> a[k][k] += 1);
    return "%ssubsystems: %s x 2\nA: %s\nB: %s\n"
        .formatted(
            period > 0 ? "dt: " + period + "\n" : "",
            count,
            Arrays.deepToString(a),
            Arrays.deepToString(b));
  }

  /** The same two gains on every pendulum. */
  private static String tied(int count) {
    return "gains: {p: {value: 0, min: 0, max: 30}, d: {value: 0, min: 0, max: 30}}\nK: "
        + IntStream.range(0, count)
            .mapToObj(
                i ->
                    IntStream.range(0, 2 * count)
                        .mapToObj(j -> j / 2 != i ? "0" : j % 2 == 0 ? "-p" : "-d")
                        .toList())
            .toList();
  }

  private static DesignProblem<MarginDesign> problem(String text, String criterion) {
    return new MarginProblem(ModelFile.parse(text).compile(), Criteria.named(criterion), 2, false)
        .searchedBy("auto");
  }

  private static Search search(DesignProblem<MarginDesign> problem, long evaluations) {
    return new Search(problem, problem.optimizer(), 1, 2, Budget.ofEvaluations(evaluations));
  }

  @Test
  void threePendulumsReachWhatASimplexDoesInATenthOfItsEvaluations() {
    DesignProblem<MarginDesign> problem = problem(row(3, 0) + PATTERN, "quadratic");
    MarginDesign design = problem.design(search(problem, 90).run(FOUR).point());

    assertThat(problem.baseline().margin().value()).isZero();
    assertThat(Math.abs(design.certify().end())).isGreaterThan(3.3917);
  }

  @ParameterizedTest
  @CsvSource({"classic,12,0", "weighted,12,0", "quadratic,12,0", "quadratic,4,0.02"})
  void freeGainsFromAnUnstableStartDoAsWellAsTiedOnes(String criterion, int count, double period) {
    double byHand = problem(row(count, period) + tied(count), criterion).solve(1).margin().value();

    assertThat(byHand).isPositive();
    assertThat(problem(row(count, period) + PATTERN, criterion).solve(1).margin().value())
        .isGreaterThan(byHand);
  }

  @Test
  void outputFeedbackFindsTheOnlyGainsThatAreStable() {
    // s³ + 3s² + (2 + k)s + 4k − 18 is stable for k from 4.5 to 24, and the second loop needs k
    // above 1.
    Model model =
        ModelFile.parse(
                """
                subsystems: [3, 1]
                A: [0 1 0 0; 0 0 1 0; 18 -2 -3 1; 1 0 0 1]
                B: [0 0; 0 0; -1 0; 0 -1]
                C: [4 1 0 0; 0 0 0 1]
                K: {pattern: decentralized, limit: 100}
                """)
            .compile();
    MarginDesign design =
        new MarginProblem(model, Criteria.QUADRATIC, 0, false).searchedBy("auto").solve(1);

    assertThat(design.gains().get("K_1_1")).isStrictlyBetween(4.5, 24.0);
    assertThat(design.margin().nominalCertified()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted", "quadratic"})
  void budgetsThreadsAndCheckpointsChangeNoBit(String criterion) {
    Checkpoint checkpoint = Checkpoint.EMPTY;
    List<String> warnings = new CopyOnWriteArrayList<>();
    for (int budget : new int[] {2, 5, 9, 55}) {
      Search resumed =
          search(problem(row(2, 0) + PATTERN, criterion), budget).resume(checkpoint, warnings::add);
      Outcome outcome = resumed.run(FOUR);
      checkpoint = resumed.checkpoint();

      assertThat(outcome)
          .usingRecursiveComparison()
          .ignoringFields("seconds")
          .isEqualTo(search(problem(row(2, 0) + PATTERN, criterion), budget).run(ONE));
      assertThat(outcome.evaluations()).isBetween((long) Math.min(budget, 10), (long) budget);
    }
    assertThat(warnings).isEmpty();
  }

  /** Each gain stands in another place: in A, beside a parameter, in a link or in a cone. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cones: {B: [[0], [g], [0]], C: [[1, h, 1]], bound: 0.3}\nparameters: {k: 1}",
        "links: independent\nparameters: {k: 1}",
        "links: independent\nuncertain: {k: {nominal: 1, percent: 20}}",
        "dt: 1\n"
            + "E: [4 0 0; 0 4 0; 0 0 4]\n"
            + "uncertain: {k: {nominal: 1, percent: 20}}\n"
            + "cones: {into: 3, from: 1, bound: 0.1}"
      })
  void aStepOnAnUncertainModelGainsWhatItPromises(String declared) {
    Model model =
        ModelFile.parse(
                """
                gains: {g: {value: 1.5, min: 0, max: 4}, h: {value: 0.5, min: 0, max: 4}}
                subsystems: [2, 1]
                A: [[0, 1, 0], [-2*k, -g*k, 1], [h*k, 0.5, -2]]
                """
                    + declared)
            .compile();
    GainSearch search =
        GainSearch.convex(
            new MarginProblem(model, Criteria.QUADRATIC, 0, false), new QuadraticForm(model));
    double[] point = {1.5, 0.5};
    double[] step =
        search.guide().step(point, new double[] {-0.01, -0.01}, new double[] {0.01, 0.01});

    assertThat(step[2]).isGreaterThan(1e-3);
    assertThat(search.score(new double[] {1.5 + step[0], 0.5 + step[1]}) - search.score(point))
        .isCloseTo(step[2], withinPercentage(10));
  }

  @Test
  void theGradientOfClassicIsThatOfItsScore() {
    MarginProblem skylab =
        new MarginProblem(ModelFile.builtIn("skylab-active").compile(), Criteria.CLASSIC, 0, false);
    GainSearch search = GainSearch.convex(skylab, new ClassicForm(skylab.model()));
    ToDoubleFunction<double[]> score = search.newFitness();
    double[] point = {1.5, -0.8, 2};
    double[] gradient = search.guide().gradient(point);

    for (int k = 0; k < point.length; k++) {
      double[] above = point.clone();
      double[] below = point.clone();
      above[k] += 1e-3;
      below[k] -= 1e-3;
      assertThat(gradient[k])
          .isCloseTo(
              (score.applyAsDouble(above) - score.applyAsDouble(below)) / 2e-3,
              withinPercentage(1));
    }
  }

  @Test
  void boundsFarWiderThanAnyStableGainsHideNoDesign() {
    Model model =
        ModelFile.parse(
"""
subsystems: [3, 3]
A: [0.191 1.2 4.54 0.0209 0.395 0.116; 0.433 -2.76 -1.53 0.174 0.13 -0.107; -1.41 -1.4 -1.78 -0.148 -0.11 -0.542;
  0.504 -0.0673 0.401 -0.682 -1.41 -0.129; 0.0955 0.444 -0.285 2.09 -0.498 1.16; 0.319 0.0671 -0.11 -2.1 -2.45 1.22]
B: [1.82 0; -0.307 0; -0.735 0; 0 -0.334; 0 -0.354; 0 -2.21]
C: [0.699 0.0692 0.121 0 0 0; -0.687 -0.0015 0.435 0 0 0; 0 0 0 2.59 0.925 0.116; 0 0 0 -0.203 -0.79 0.95]
K: {pattern: decentralized, limit: 1000}
""")
            .compile();

    assertThat(
            new MarginProblem(model, Criteria.QUADRATIC, 0, false)
                .searchedBy("auto")
                .solve(1)
                .margin()
                .value())
        .isGreaterThan(3.5);
  }

  @Test
  void aLongRidgeIsFollowedToItsEnd() {
    Model model =
        ModelFile.parse(
"""
subsystems: [3, 3]
A: [2.43 1.95 -0.15 -0.696 0.129 -0.638; -6.52 0.402 -0.752 0.248 0.0896 -0.161; 1.93 -0.138 0.845 -0.0684 -0.217 -0.155;
  -0.092 0.077 -0.0882 -2.33 3.26 -1.9; -0.403 0.0157 0.393 2.88 -4.94 1.35; -0.298 -0.486 -0.128 -1.4 5.75 -2.42]
B: [0.738 0; -1.53 0; 1.03 0; 0 0.886; 0 -0.971; 0 1.38]
C: [15.2 -12.3 17.4 0 0 0; 6.84 -0.0108 -2.44 0 0 0; 0 0 0 0.899 -249 -30.8; 0 0 0 -0.73 0.726 -0.487]
K: {pattern: decentralized, limit: 10}
""")
            .compile();
    DesignProblem<MarginDesign> problem =
        new MarginProblem(model, Criteria.QUADRATIC, 0, false).searchedBy("auto");

    assertThat(problem.merit(search(problem, 300).run(FOUR).score())).isGreaterThan(8);
  }
}
