package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ximax.model.InputException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The many ways of writing x'' + 3 x' + 2 x = 0. */
class NotationTest {
  private static final String ONE = "subsystems: [2]\n";
  private static final String NAMED = "subsystems: {a: [x, x']}\nequations: ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        ONE + "A: [0 1; -2 -3]",
        ONE + "A: [0, 1; -2, -3];",
        ONE + "A: [0 1\n    -2 -3]",
        ONE + "A: [0, 1\n\t-2, -3]\t# plant",
        ONE + "A: [ 0 1; ...\n  -2 -3; ]",
        ONE + "A: -[0 -1; 2 3]",
        ONE + "A: -[0 -1\n  2 3]",
        ONE + "A: [0 1; -2 -3]; % plant",
        ONE + "A: 0.5*[0 -4; 2 -6]'",
        ONE + "parameters: {k: 2}\nA: [0 k - 1; -k -(k + 1)]",
        ONE + "A: [0 1; 0 0]\nB: [0; 1]\nK: [-2 -3]",
        ONE + "A: [0 1; 0 0]\nB: [0 1]\nK: [-1 -1, -3]",
        ONE + "description:\t\"a\tb\"\n\t\nA:\t[[0, 1],\t[-2, -3]]",
        ONE
            + "gains: {k: &g {value: 2, min: 1, max: 4}, d: {<<: [*g], value: 3}}\n"
            + "A: [[0, 1], [-k, -d]]",
        "{\"subsystems\": [2], A: [[0, 1], [-2, -3]]}",
        NAMED + "d^2x/dt^2 + 3*dx/dt + 2*x = 0",
        NAMED + "d²x/dt² + 3*d(x)/dt + 2*x = 0",
        NAMED + "d/dt x' + 3*d/dt(x) + 2*x = 0",
        NAMED + "ẍ + 3*ẋ + 2*x = 0",
        NAMED + "x''(t) + 3*dx(t)/dt + 2*x(t) = 0",
        "subsystems: {a: [θ, θ̇]}\nequations: θ̈ + 3*θ̇ + 2*θ = 0",
        "subsystems: {a: [x(t), dx/dt]}\nequations: x'' + 3*x' + 2*x = 0",
        "subsystems: {a: [x, ẋ]}\nequations: [x' = ẋ, ẋ' = -3*ẋ - 2*x]",
        "parameters: {dt: 0.5}\n"
            + "subsystems: {a: [x, dx]}\n"
            + "equations: [x' = dx, dx' = -1.5*dx/dt - 2*x]"
      })
  void allAreTheSameSystem(String model) {
    assertThat(ModelFile.parse(model).compile().system().stateMatrix(1).data)
        .containsExactly(0, 1, -2, -3);
  }

  @Test
  void tabInQuotesStaysText() {
    assertThat(
            ModelFile.parse(ONE + "description:\t\"a\tb\"\nA: [0 1;\t-2 -3]\t")
                .compile()
                .description())
        .isEqualTo("a\tb");
  }

  @Test
  void aliasesAreLimitedByWhatTheyExpandTo() {
    String many =
        IntStream.range(1, 200)
            .mapToObj(k -> "k" + k + ": *g")
            .collect(
                Collectors.joining(", ", "gains: {k0: &g {value: 1, min: 0, max: 2}, ", "}\n"));
    String nested =
        IntStream.range(1, 12)
            .mapToObj(k -> "a%s: &a%s [%s]\n".formatted(k, k, ("*a" + (k - 1) + ",").repeat(9)))
            .collect(Collectors.joining());

    assertThat(ModelFile.parse(many + "subsystems: [1]\nA: -k199").compile().gains()).hasSize(200);
    assertThatThrownBy(() -> ModelFile.parse("a0: &a0 [" + "x".repeat(1000) + "]\n" + nested))
        .hasMessageContaining("aliases expanded");
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments(NAMED + "xddot + 3*x' + 2*x = 0", "as x''"),
        arguments(NAMED + "x'' + 3*xdot + 2*x = 0", "with primes, as x'"),
        arguments("subsystems: {a: [x, xdot]}\nequations: xddot = -x", "write it as x'"),
        arguments(ONE + "A: [0 1; -2 -3]\nD: 0", "a model has no D"),
        arguments("parameters: {m:2}\n" + ONE + "A: [0 1; -m -3]", "as in 'm: 2'"),
        arguments(ONE + "A: [0 1; -2]", "row 2 has 1 entries"),
        arguments(ONE + "A: [0 1; 0 0]\nB: [0; 1]\nK: -gain.csv", "negate: true"),
        arguments(
            "subsystems:\n\ta: 1\nA: -1", "line 2: not valid YAML: a tab is used for indentation"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("mistakes")
  void mistakeIsToldWhatToWrite(String model, String message) {
    assertThatThrownBy(() -> ModelFile.parse(model).compile())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
