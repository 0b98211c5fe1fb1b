package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.InputException;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys {@code uncertain}, {@code cones} and {@code links}. */
class UncertainModelTest {
  private static final String K = "uncertain: {k: {nominal: 2, min: 1, max: 4}}~";

  private static Model compile(String text) {
    return ModelFile.parse(text.replace('~', '\n')).compile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "uncertain: {k: {nominal: 5, min: 1, max: 4}}~A: [[-k]] | line 1: the nominal value of k,"
            + " 5, is outside its range from 1 to 4",
        "uncertain: {k: {nominal: 5}}~A: [[-k]] | either 'min' and 'max', or 'percent'",
        "uncertain: {k: {nominal: 5, min: 1, percent: 3}}~A: [[-k]] | either 'min' and 'max', or"
            + " 'percent'",
        "uncertain: {k: {nominal: 0, percent: 3}}~A: [[-k]] | gives no range",
        "uncertain: {k: 3}~A: [[-k]] | needs a nominal value and a range",
        "uncertain: {k: {nominal: 2, min: 1, max: 2*k}}~A: [[-k]] | or an uncertain parameter",
        K
            + "A: [[-sqrt(k)]] | line 2: A, row 1, column 1: the uncertain parameter k stands"
            + " inside sqrt()",
        K + "A: [[-(1/k)^0.5]] | declare that quantity itself as uncertain",
        K + "A: [[-2^k]] | the uncertain parameter k stands in an exponent",
        K + "A: [[-1/(k - 3)]] | line 2: A, row 1, column 1: a denominator can reach 0",
        K + "A: [[-1/(k - 1)]] | a denominator can reach 0",
        K + "A: [[-1/(k^2 - 6*k + 9)]] | about k = 3",
        K + "A: [[-1/(k - 2)]] | 0 at the nominal values",
        K + "gains: {g: {value: 3, min: 0, max: 9}}~A: [[-1/(k - g)]] | a denominator can reach 0",
        K + "A: [[-k^9]] | above the limit of 8 in one uncertain parameter",
        K + "A: [[-k^1000000]] | above the limit of 16",
        K + "gains: {k: {value: 1, min: 0, max: 2}}~A: [[-k]] | k is both a gain and uncertain",
        K + "parameters: {k: 2}~A: [[-k]] | list it under 'uncertain' alone",
        K + "coupling: {nominal: 0, limit: 1}~A: [[-k]] | needs a nominal coupling other than 0",
        "links: independent~neutral: 1~subsystems: [1, 1]~A: [-1 1; 1 -1] | a link that fails by"
            + " itself moves a neutral mode",
        "neutral: 1~cones: {into: 1, from: 1, bound: 1}~A: [-1 1; 1 -1] | the cones do not leave"
            + " them at rest",
        K
            + "links: independent~subsystems: [1, 1]~E: [[1, k - 2], [0, 1]]~A: [-1 1; 0 -1] |"
            + " joins no subsystems",
        "subsystems: {north: 1}~cones: {into: nort, bound: 1}~A: [[-1]] | line 2: cone 1: unknown"
            + " subsystem or state",
        "cones: {from: 2, bound: 1}~A: [[-1]] | position in cone 1 must be a whole number from 1 to"
            + " 1",
        "cones: {bound: -1}~A: [[-1]] | from 0 up",
        "cones: {into: 1}~A: [[-1]] | needs the key 'bound'",
        "cones: {into: 1, B: [[1]], bound: 1}~A: [[-1]] | has both 'into' and B",
        "cones: {B: [[1], [1]], bound: 1}~A: [[-1]] | B of cone 1 is 2 x 1",
        "cones: {B: b.csv, bound: 1}~A: [[-1]] | there is no such file",
        K + "cones: {C: [[k]], bound: 1}~A: [[-1]] | nor on an uncertain parameter",
        "links: failing~A: [[-1]] | unknown kind of links",
        "links: independent~subsystems: [1, 1]~E: [1 0.1; 0 1]~A: [-1 0; 0 -1] | an E that is free"
            + " of the coupling",
        "links: independent~coupling: {nominal: 1}~A: [-1+xi xi; xi -1] | stands only between"
            + " subsystems"
      })
  void badInputNamesItsCause(String text, String message) {
    assertThatThrownBy(() -> compile(text).system())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static String many(int count, String entry) {
    return IntStream.range(0, count)
            .mapToObj("p%s: {nominal: 1, percent: 1}"::formatted)
            .collect(Collectors.joining(", ", "uncertain: {", "}~"))
        + IntStream.range(0, count)
            .mapToObj(entry::formatted)
            .collect(Collectors.joining(" ", "A: [[0 ", "]]"));
  }

  @Test
  void theLimitsOnParametersAreStated() {
    assertThat(compile(many(100, "- p%s")).uncertainty().parameters()).hasSize(100);
    assertThatThrownBy(() -> compile(many(101, "- p%s")))
        .hasMessageContaining("above the limit of 100");
    assertThat(compile(many(100, "- p%s^2")).uncertainty().parameters()).hasSize(100);
    assertThatThrownBy(() -> compile(many(60, "+ p%s").replace("[[", "[[(").replace("]]", ")^8]]")))
        .hasMessageContaining("more terms");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-k/m",
        "-1/(k + m) + k/(m*k^2)",
        "k^-2 - m^3",
        "-1/(1/k + 1/m)",
        "-(g + k)/(g*m + 1)",
        "-1/(2*m)/(k/4)"
      })
  void clearingDenominatorsKeepsTheSystem(String entry) {
    String rest =
        "~gains: {g: {value: 3, min: 1, max: 9}}~subsystems: [1, 1]~A: [[%s, 1/m], [k, -1]]"
            .formatted(entry);
    Model uncertain =
        compile(
            "uncertain: {k: {nominal: 2, min: 1, max: 4}, m: {nominal: 5, percent: 50%}}" + rest);
    for (double[] deviations : new double[][] {{0, 0}, {1.5, -2}, {-0.7, 1}}) {
      Model fixed =
          compile(
              "parameters: {k: %s, m: %s}".formatted(2 + deviations[0], 5 + deviations[1]) + rest);
      List<DMatrixRMaj> own = uncertain.matrices(new double[] {4}, 0.5, deviations);
      DMatrixRMaj p = Matrices.times(Matrices.inverse(own.get(0)), own.get(1));
      assertThat(p.data)
          .containsExactly(fixed.matrices(new double[] {4}, 0.5).get(1).data, within(1e-13));
    }
  }

  @Test
  void productsShareTheirDenominators() {
    Model model =
        compile(
            "uncertain: {m: {nominal: 2, percent: 9}, l: {nominal: 3, percent: 9}}~A: [[-1/m -"
                + " 1/(m*l) - 1/(3*l*m)]]");
    assertThat(model.uncertainty().e())
        .extracting(term -> term.deviations().degree())
        .containsExactlyInAnyOrder(1, 1, 2);
  }

  @Test
  void settingAnUncertainParameterMovesItsNominalValue() {
    ModelFile file =
        ModelFile.parse("parameters: {w: 10}\nuncertain: {k: {nominal: -2, percent: w}}\nA: [[k]]");
    assertThat(file.compile(Map.of("k", -4.0, "w", 25.0)).uncertainty().parameters())
        .containsExactly(new Uncertainty.Parameter("k", -4, -5, -3, false));
  }

  @Test
  void withoutSubsystemsOrACouplingItIsOneSubsystem() {
    assertThat(compile(K + "A: [-k 0; 0 -1]").partition().count()).isOne();
    assertThat(compile("cones: {bound: 1}~A: [-1 0; 0 -1]").partition().count()).isOne();
    assertThat(
            compile("cones: {into: s2, bound: 1}~coupling: {nominal: 1}~A: [-1 xi; 0 -1]")
                .partition()
                .count())
        .isEqualTo(2);
    assertThat(
            compile("uncertain: {}~cones: []~links: common~A: [-1 0; 0 -1]")
                .uncertainty()
                .isEmpty())
        .isTrue();
  }

  @Test
  void conesNameStatesInTheOrderOfTheUsersMatrices() {
    String head =
        "states: [x, y, z]~subsystems: {north: [z], south: [x, y]}~A: [-1 0 0; 0 -2 0; 0 0"
            + " -3]~cones: ";
    Uncertainty written =
        compile(head + "{B: [0, 0, 1], C: [1 0 0; 0 1 0], bound: 2}").uncertainty();
    assertThat(compile(head + "{into: north, from: south, bound: 2}").uncertainty())
        .isEqualTo(written);
    assertThat(compile(head + "[{into: 3, from: [x, y], bound: 2}]").uncertainty())
        .isEqualTo(written);
  }
}
