package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ximax.model.InputException;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Model files as people type them, right and wrong. */
class ModelFileTest {
  private static final String DISK = ModelFile.builtInText("whirling-disk");
  private static final String PAIR =
      "coupling: {name: xi, nominal: 1}\n"
          + "subsystems: {a: [x], b: [y]}\n"
          + "equations:\n"
          + "  - %s\n"
          + "  - y' = -y + xi*x\n";

  private static double[] stateMatrix(String text, double xi) {
    return ModelFile.parse(text).compile().system().stateMatrix(xi).data;
  }

  @Test
  void equationsGiveTheirStateMatrixWithTheLinkingRowsImplied() {
    assertThat(stateMatrix(DISK, 0.5))
        .containsExactly(0, 1, 0, 0, -0.75, -1, 0, 1, 0, 0, 0, 1, 0, -1, -0.75, -1);
  }

  static Stream<String> sameDisk() {
    return Stream.of(
        DISK.replace("''", "″").replace("'", "′"),
        DISK.replace("'", "’").replace("^", "**").replace(" - ", " − ").replace("  − ", "  - "),
        DISK.replace("omega", "ω").replace("rho", "ρ").replace("mu", "µ"),
        DISK.replace("b:", "N:")
            .replace("b*", "N*")
            .replace("c:", "on:")
            .replace("(c ", "(on ")
            .replace("rho", "y"),
        DISK.replace("parameters", "PARAMETERS")
            .replace("equations", "Equations")
            .replace("nominal", "Nominal"),
        DISK.replace("b: 1 ", "b: 2*later\n  later: 5.0D-01 ")
            .replace("c: 1 ", "c: sqrt(0.01e2)*cos(2*pi) "),
        DISK.replaceAll("(  - rho.*\n)(  - mu.*\n?)", "$2\n$1"),
        DISK.replace(
            "mu'' + b*mu'", "rho'' + b*rho' + (c - omega^2)*rho - 2*omega*mu' + mu'' + b*mu'"),
        DISK.replace(": ", ":\u00A0"));
  }

  @ParameterizedTest
  @MethodSource("sameDisk")
  void otherSpellingsGiveTheSameSystem(String text) {
    assertThat(text).isNotEqualTo(DISK);
    assertThat(stateMatrix(text, 0.3)).containsExactly(stateMatrix(DISK, 0.3), within(1e-15));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,\uFEFF",
    "UTF-16LE,\uFEFF",
    "UTF-16BE,\uFEFF",
    "UTF-16LE,''",
    "windows-1252,''"
  })
  void anyEncodingReadsAlike(String encoding, String mark, @TempDir Path folder)
      throws IOException {
    String text =
        mark + DISK.replace("A disk", "Ein Läufer").replace("'", "’").replace("\n", "\r\n");
    Model model =
        ModelFile.read(Files.write(folder.resolve("disk.yaml"), text.getBytes(encoding))).compile();

    assertThat(model.description()).startsWith("Ein Läufer");
    assertThat(model.system().stateMatrix(0.3).data).containsExactly(stateMatrix(DISK, 0.3));
  }

  @Test
  void jsonWithTabsACommentAndATrailingCommaIsRead() {
    assertThat(
            stateMatrix(
                "{ // a: b\n\t\"subsystems\": [1, 1],\n\t\"A\": [[-1, 2], [\"1/2\", -3]],\n}", 2))
        .containsExactly(-1, 4, 1, -3);
  }

  @Test
  void overridesReachWhatIsDerivedFromThem() {
    Model model = ModelFile.builtIn("skylab-active").compile(Map.of("Gamma2", 15.3, "rho", 7.0));

    assertThat(model.coupling().nominal()).isCloseTo(-0.1, within(1e-15));
    assertThat(Gain.values(model.gains())).containsExactly(2, -1, 7);
  }

  @Test
  void impliedCouplingScalesTheOffDiagonalBlocksOfTheClosedLoopAndOfE() {
    String text =
        "gains: {k: {value: 3, min: 0, max: 9}}\n"
            + "subsystems: 2 x 1\n"
            + "A: [[1, 1], [0, -1]]\n"
            + "E: [[2, 4], [0, 1]]\n"
            + "B: [1, 0]\n"
            + "K: [[-k]]\n"
            + "C: [1, 2]";
    CoupledSystem system = ModelFile.parse(text).compile().system();

    assertThat(system.a().stream().map(c -> c.data))
        .containsExactly(new double[] {-2, 0, 0, -1}, new double[] {0, -5, 0, 0});
    assertThat(system.e().stream().map(c -> c.data))
        .containsExactly(new double[] {2, 0, 0, 1}, new double[] {0, 4, 0, 0});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subsystems: {n: [3, 1], s: [2]}",
        "states: [p, q, r]\nsubsystems: {n: [r, p], s: [q]}"
      })
  void statesArePickedByPositionOrName(String layout) {
    assertThat(stateMatrix(layout + "\nA: [[1, 2, 3], [4, 5, 6], [7, 8, 9]]", 1))
        .containsExactly(9, 7, 8, 3, 1, 2, 6, 4, 5);
  }

  @Test
  void withAMassMatrixEachEquationGoesWithItsHeaviestTermInAnyOrder() {
    List<String> equations =
        new ArrayList<>(
            List.of(
                "0.2*y' + 0.9*z' + x' = -x", "900*x' + 1000*y' = -2000*y", "0.1*y' + z' = -3*z"));
    for (int seed = 0; seed < 20; seed++) {
      Collections.shuffle(equations, new Random(seed));

      assertThat(stateMatrix("subsystems: {a: [x], b: [y], c: [z]}\nequations: " + equations, 0))
          .containsExactly(new double[] {-1, 0, 0, 0, -2, 0, 0, 0, -3}, within(1e-15));
    }
  }

  static Stream<Arguments> mistakesInEquations() {
    return Stream.of(
        arguments(
            DISK.replace("b*rho'", "b*rhoo'"),
            "line 11: equation 1.*unknown name \"rhoo'\"; did you mean \"rho'\""),
        arguments(
            DISK.replace("b*mu'", "B*mu'"),
            "line 12: equation 2: unknown name 'B'; did you mean 'b'"),
        arguments(
            PAIR.formatted("x' = -x*y"),
            "line 4: equation 1: it is not linear in the states: x is multiplied by y"),
        arguments(PAIR.formatted("x' = -sin(x)"), "not linear in the states: x stands inside sin"),
        arguments(PAIR.formatted("x' = -x^2"), "not linear in the states"),
        arguments(
            PAIR.formatted("x' = -x + 1"), "line 4.*not linear in the states: a term has no state"),
        arguments(
            PAIR.formatted("x' = -x + y/(1 + xi)"),
            "not polynomial in xi, which stands in a denominator"),
        arguments(PAIR.formatted("x' = -x + xi^0.5*y"), "not polynomial in xi"),
        arguments(PAIR.formatted("x' = -x + xi^1e9*y"), "degree in xi is above the limit of 16"),
        arguments(
            PAIR.formatted("x' = " + "(".repeat(5000) + "x" + ")".repeat(5000)),
            "nested deeper than the limit of 100"),
        arguments(PAIR.formatted("x' = -2x"), "'\\*'.* is missing before 'x'"),
        arguments(PAIR.formatted("x' + x"), "there is no '='"),
        arguments(
            PAIR.formatted("x' = -x\n  - x' = -y"),
            "there are 3 equations, but the states need 2: one for each of x', y'"),
        arguments(PAIR.formatted("xi*x' = -x"), "line 4: E is singular"),
        arguments(
            PAIR.formatted("x' = -x + y"),
            "subsystems a and b are still coupled at xi = 0: the derivative of x depends on y"),
        arguments(PAIR.formatted("x' + y' = -x"), "still coupled at xi = 0"),
        arguments(PAIR.formatted("(1 + xi)*x' = -x + 5e-26*y"), "still coupled at xi = 0"),
        arguments("models: whirling-disk", "use 'ximax run'"),
        arguments(PAIR.formatted("x' = -x/0"), "divides by zero"),
        arguments(DISK.replace("c: 1 ", "c: sqrt(-1) "), "line 5: parameter c: it comes to NaN"),
        arguments(DISK.replace("c: 1 ", "c: 1e999 "), "not a finite number"),
        arguments(DISK.replace("c: 1 ", "c: .inf "), "NaN and infinity are not allowed"),
        arguments(DISK.replace("c: 1 ", "c: 1,5 "), "write decimals with a point"),
        arguments(DISK.replace("c: 1 ", "c: 2*c "), "parameter c depends on itself"));
  }

  static Stream<Arguments> mistakesInStructure() {
    String matrix = "subsystems: [1, 1]\nA: [[-1, 1], [1, -1]]\n";
    return Stream.of(
        arguments(
            DISK.replace("c: 1 ", "b: 1 "), "line 5: duplicate key 'b', first given on line 4"),
        arguments(DISK + "\nNAME: again", "duplicate key 'NAME'"),
        arguments(
            DISK.replace("parameters", "paramters"),
            "line 3: unknown key 'paramters'; did you mean 'parameters'"),
        arguments(DISK.replace("  b:", "\tb:"), "line 4.*a tab is used for indentation"),
        arguments(
            matrix + "gains: {k: {value: 11, min: 0, max: 10}}",
            "line 3: gain k = 11 is outside its bounds \\[0, 10]"),
        arguments(
            "subsystems: [1, 1]\n"
                + "coupling: {nominal: 1}\n"
                + "A: [[-1, 0], [0, -1]]\n"
                + "E: [[xi, 0], [0, 1]]",
            "E is singular at xi = 0"),
        arguments(matrix + "B: [[1], [0]]", "needs both B and K"),
        arguments(
            matrix + "B: [[1], [0]]\nK: [[1, 2, 3]]", "line 4: K is 1 x 3, but must be 1 x 2"),
        arguments(matrix + "format: 2", "format 2.*use a newer ximax"),
        arguments(matrix.replace("[1, 1]\n", "[1, 2]\n"), "A is 2 x 2, but must be 3 x 3"),
        arguments(matrix.replace("[1, 1]\n", "{a: [1], b: [1]}\n"), "state x1 is listed twice"),
        arguments(
            matrix.replace("[1, 1]\n", "{a: [1], b: [3]}\n"),
            "state x2, at position 2, is in no subsystem"),
        arguments(
            matrix.replace("[1, 1]\n", "100000 x 2\n"), "more states than the limit of 100000"),
        arguments(matrix.replace("[1, -1]", "[1]"), "A, row 2 has 1 entries, but row 1 has 2"),
        arguments(
            matrix.replace("[1, -1]", "[1, NaN]"),
            "A, row 2, column 2: NaN is not a finite number"),
        arguments("{\"A\":\n[[NaN]]}", "line 2: not valid JSON: Non-standard token 'NaN'$"),
        arguments("# nothing", "the file is empty"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource({"mistakesInEquations", "mistakesInStructure"})
  void mistakesAreNamedWithTheirPlace(String text, String message) {
    assertThatThrownBy(() -> ModelFile.parse(text).compile().system())
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch(message);
  }
}
