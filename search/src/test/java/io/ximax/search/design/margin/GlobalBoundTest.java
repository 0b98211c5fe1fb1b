package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.global.GainBox;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The bound on the classic margin over all G and all gains, against dense sampling. */
class GlobalBoundTest {
  /** Its margin is the root of the first pole's size, which has a peak near each of k = ±1. */
  private static final String TWO_PEAKS =
      """
      gains: {k: {value: -1, min: -2, max: 2}}
      coupling: {name: xi, nominal: 1}
      subsystems: [1, 1]
      A: [[(k^2 - 1)^2 - 4 - 0.5*k, xi], [xi, -1]]
      """;

  private static MarginProblem classic(Model model, double decay) {
    return new MarginProblem(model, Criteria.CLASSIC, decay, false);
  }

  private static MarginProblem classic(String text) {
    return classic(ModelFile.parse(text).compile(), 0);
  }

  private static double[] start(DesignProblem<MarginDesign> search) {
    return search.variables().stream().mapToDouble(Variable::start).toArray();
  }

  /** The best margin on a grid over the gains' box, and at as many random points. */
  private static double sampled(MarginProblem problem, int steps) {
    DesignProblem<MarginDesign> search = problem.searchedBy("auto");
    List<Variable> box = search.variables();
    ToDoubleFunction<double[]> score = search.newFitness();
    Random random = new Random(steps);
    int[] degrees = box.stream().mapToInt(variable -> steps).toArray();
    return GainBox.indices(degrees).stream()
        .<IntToDoubleFunction>flatMap(
            index -> Stream.of(k -> (double) index[k] / steps, k -> random.nextDouble()))
        .map(
            share ->
                IntStream.range(0, box.size())
                    .mapToDouble(
                        k ->
                            box.get(k).lower()
                                + share.applyAsDouble(k)
                                    * (box.get(k).upper() - box.get(k).lower()))
                    .toArray())
        .mapToDouble(point -> search.merit(score.applyAsDouble(point)))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** Two or three subsystems, in which two gains enter the blocks and the links as polynomials. */
  private static String randomModel(Random random) {
    int[] sizes = random.ints(2 + random.nextInt(2), 1, 4).toArray();
    int[] owners =
        IntStream.range(0, sizes.length)
            .flatMap(i -> IntStream.range(0, sizes[i]).map(k -> i))
            .toArray();
    List<String> products = List.of("a", "b", "a*b", "a^2", "b^2");
    IntFunction<List<String>> row =
        i ->
            IntStream.range(0, owners.length)
                .mapToObj(
                    j -> {
                      String entry =
                          "%s + %s*%s"
                              .formatted(
                                  random.nextGaussian() - (i == j ? 2 : 0),
                                  random.nextInt(3) == 0 ? random.nextGaussian() : 0,
                                  products.get(random.nextInt(products.size())));
                      return owners[i] == owners[j] ? entry : "xi*(%s)".formatted(entry);
                    })
                .toList();
    return "gains: {a: {value: 0, min: -2, max: 1}, b: {value: 0, min: -1, max: 3}}\ncoupling: {name: xi, nominal: 1}\nsubsystems: %s\nA: %s"
        .formatted(
            Arrays.toString(sizes), IntStream.range(0, owners.length).mapToObj(row).toList());
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("ximax.models", 120) / 15);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noSampleBeatsTheBoundAndTheDesignIsWithinItsGap(int seed) {
    Random random = new Random(7919L * seed + 1);
    MarginProblem problem = classic(ModelFile.parse(randomModel(random)).compile(), seed % 2 * 0.2);
    DesignProblem<MarginDesign> search = problem.searchedGloballyBy("auto");
    MarginDesign design = search.design(start(search));
    double bound = design.globalBound().orElseThrow();

    assertThat(sampled(problem, 16)).isLessThanOrEqualTo(bound);
    assertThat(bound)
        .isBetween(design.margin().value(), Math.max(1.002 * design.margin().value(), 1e-12));
  }

  @Test
  void fromTheLowerOfTwoPeaksItReturnsTheHigher() {
    double highest =
        IntStream.rangeClosed(0, 400_000)
            .mapToDouble(i -> -2 + 1e-5 * i)
            .map(k -> Math.sqrt(Math.max(0, 4 + 0.5 * k - Math.pow(k * k - 1, 2))))
            .max()
            .orElseThrow();
    DesignProblem<MarginDesign> search = classic(TWO_PEAKS).searchedGloballyBy("auto");
    MarginDesign design = search.design(start(search));

    assertThat(design.gains().get("k")).isCloseTo(1.06, within(0.01));
    assertThat(design.margin().value()).isCloseTo(highest, withinPercentage(1e-3));
    assertThat(design.globalBound().orElseThrow()).isBetween(highest, 1.002 * highest);
  }

  @Test
  @Tag("long")
  void noGainsOfTheSkylabDoBetter() {
    MarginDesign design =
        classic(ModelFile.builtIn("skylab-active").compile(), 0)
            .searchedGloballyBy("auto")
            .solve(1);

    assertThat(design.margin().value()).isCloseTo(1.725502e-6, withinPercentage(1e-3));
    assertThat(design.globalBound().orElseThrow()).isBetween(1.725502e-6, 1.002 * 1.725502e-6);
  }

  @ParameterizedTest
  @Tag("long")
  @CsvSource({"Omega,0.45,0", "Omega,0.8,0.002"})
  void itHoldsOnChangedSkylabs(String name, double value, double decay) {
    MarginProblem problem =
        classic(ModelFile.builtIn("skylab-active").compile(Map.of(name, value)), decay);
    MarginDesign design = problem.searchedGloballyBy("auto").solve(1);

    assertThat(design.globalBound().orElseThrow())
        .isBetween(
            Math.max(sampled(problem, 7), design.margin().value()),
            1.002 * design.margin().value());
  }

  @Test
  void aStoppedBoundHoldsAndResumesToTheSameEnd() {
    MarginProblem problem = classic(randomModel(new Random(1)));
    DesignProblem<MarginDesign> unbroken = problem.searchedGloballyBy("auto");
    MarginDesign whole = unbroken.design(start(unbroken));
    double[] progress = new double[0];
    MarginDesign design;
    int stops = -1;
    do {
      DesignProblem<MarginDesign> search = problem.searchedGloballyBy("auto");
      search.resume(progress);
      double taken = search.progress()[3];
      // It stops once it has taken one batch of boxes.
      Work work = new Work(() -> search.progress()[3] > taken, phase -> {});
      design = work.get(() -> search.design(start(search)));
      progress = search.progress();
      assertThat(design.globalBound().orElseThrow()).isGreaterThanOrEqualTo(whole.margin().value());
      stops++;
    } while (design.globalBound().orElseThrow() > 1.002 * design.margin().value() && stops < 1000);

    assertThat(stops).isBetween(3, 999);
    assertThat(design.globalBound()).isEqualTo(whole.globalBound());
    assertThat(design.gains()).isEqualTo(whole.gains());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A: [[-sqrt(k), xi], [xi, -1]]|polynomial in the gains",
        "A: [[-1/k, xi], [xi, -1]]|polynomial in the gains",
        "E: [[k, 0], [0, 1]]\\nA: [[-1, xi], [xi, -1]]|polynomial in the gains",
        "dt: 1\\nA: [[k/4, xi], [xi, 0.5]]|continuous time"
      })
  void itSaysWhyAModelCanHaveNone(String dynamics, String cause) {
    MarginProblem problem =
        classic(
            "gains: {k: {value: 1, min: 1, max: 2}}\n"
                + "coupling: {name: xi, nominal: 1}\n"
                + "subsystems: [1, 1]\n"
                + dynamics.replace("\\n", "\n"));

    assertThatThrownBy(() -> problem.searchedGloballyBy("auto")).hasMessageContaining(cause);
  }
}
