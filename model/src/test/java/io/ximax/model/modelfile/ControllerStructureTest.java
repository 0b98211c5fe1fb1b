package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.InputException;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Modes;
import io.ximax.model.assessment.Stability;
import io.ximax.model.system.Controller;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Controllers and limits that ximax writes. */
class ControllerStructureTest {
  private static final String SISO = "plant: (s + 2)/(s^3 + s^2 + 3*s + 1)\n";
  private static final String MIMO =
      "plant: [1/(s + 1) 2/(s + 3) 1/(s + 4); 1/(s + 2) 1/(s + 5) 0]\n";

  private static double[] modes(Model model, double[] gains) {
    return Modes.of(model.system(gains)).value().orElseThrow().eigenvalues().stream()
        .mapToDouble(mode -> mode.real + 0.37 * Math.abs(mode.imaginary))
        .sorted()
        .toArray();
  }

  static Stream<Arguments> loops() {
    return Stream.of(
        Arguments.of(SISO, "pid", 4),
        Arguments.of(SISO + "dt: 0.1\n", "{pid: true, limit: 5}", 4),
        Arguments.of(SISO, "{pid: {limit: 5}}", 4),
        Arguments.of(SISO + "parameters: {tf: 0.01}\n", "PID", 3),
        Arguments.of(SISO, "{order: 0}", 1),
        Arguments.of(SISO, "{order: 2}", 5),
        Arguments.of(SISO + "dt: 0.1\n", "{order: 3}", 7),
        Arguments.of(MIMO, "{order: 0}", 6),
        Arguments.of(MIMO, "{order: 2, limit: 9}", 20));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void itsTextAndItsArraysAreTheControllerThatWasAnalyzed(
      String plant, String structure, int count) {
    Model model = ModelFile.parse(plant + "controller: " + structure).compile();
    assertThat(model.gains()).hasSize(count);
    double[] gains = new Random(count).doubles(count, -1, 1).toArray();
    Controller controller = model.loops().controller().orElseThrow();
    Map<String, Double> named = Gain.named(model.gains(), gains);
    Map<String, DMatrixRMaj> arrays = controller.arrays(named);
    Function<String, String> polynomial =
        part ->
            Arrays.stream(arrays.get(part).data)
                .mapToObj(Double::toString)
                .reduce(
                    (sum, next) ->
                        "(%s)*%s + %s".formatted(sum, model.period() > 0 ? "z" : "s", next))
                .orElseThrow();
    Function<String, String> matrix = part -> Arrays.deepToString(arrays.get(part).get2DData());
    String fromArrays =
        arrays.containsKey("num")
            ? "(%s)/(%s)".formatted(polynomial.apply("num"), polynomial.apply("den"))
            : arrays.size() == 1
                ? matrix.apply("D")
                : arrays.keySet().stream()
                    .map(part -> part + ": " + matrix.apply(part))
                    .collect(Collectors.joining(", ", "{", "}"));
    for (String text : List.of(controller.written(named), fromArrays)) {
      Model pasted = ModelFile.parse(plant + "controller: " + text).compile();
      assertThat(modes(pasted, new double[0]))
          .as(text)
          .containsExactly(modes(model, gains), within(1e-7));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/(s + 1)", "-1e6/(s + 1)^3", "1e-6*exp(-2*s)/(100*s + 1)"})
  void aPidStartsStableOnAStablePlant(String plant) {
    Model model = ModelFile.parse("plant: %s\ncontroller: pid".formatted(plant)).compile();
    assertThat(Assessor.of(model).verdict()).isEqualTo(Stability.STABLE);
  }

  @Test
  void aLimitThatIsLeftOpenFollowsTheUnitsOfEachInput() {
    List<Gain> gains =
        ModelFile.parse("A: [-1 0; 0 -1]\nB: [1 1e-6; 1 1e-6]\nC: [1 0]\nK: {pattern: full}")
            .compile()
            .gains();
    assertThat(gains.get(1).max() / gains.get(0).max()).isCloseTo(1e6, withinPercentage(1e-9));
  }

  @Test
  void aSignalIsEliminatedWhereItsFactorsHoldGains() {
    Model model = ModelFile.parse(SISO + "dt: 0.1\ncontroller: pid").compile();
    assertThat(Assessor.of(model).loops(Stability.STABLE).get(0).nominal().isStable()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{order: -1} | the order of a controller",
        "{order: 1.5} | the order of a controller",
        "{order: 21} | 20",
        "{limit: 3} | either 'pid' or has an 'order'",
        "{pid: true, order: 2} | either 'pid' or has an 'order'",
        "{order: 1, limit: 0} | must be above 0",
        "pid | a pid has one input and one output"
      })
  void badInputNamesItsCause(String structure, String cause) {
    assertThatThrownBy(() -> ModelFile.parse(MIMO + "controller: " + structure).compile())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
