package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code K: {pattern, limit}}, whose free entries become gains. */
class FeedbackPatternTest {
  /** The second input acts mostly on the first subsystem, and the first on the second. */
  private static final String PLANT =
      "subsystems: [2, 1]\nA: [0 1 0; 2 0 1; 0 1 3]\nB: [0 0; 0.1 1; 2 0]\n";

  private static Model model(String more) {
    return ModelFile.parse(PLANT + more).compile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "K: {pattern: decentralized, limit: 5}|K_1_3 K_2_1 K_2_2",
        "K: {Pattern: Decentralised, limit: 5}|K_1_3 K_2_1 K_2_2",
        "K: {pattern: full, limit: 5}|K_1_1 K_1_2 K_1_3 K_2_1 K_2_2 K_2_3",
        "K: {pattern: [0 0 1; 1 0 0], limit: 5}|K_1_3 K_2_1",
        "C: [0 0.2 1; 3 0 0]\\nK: {pattern: decentralized, limit: 5}|K_1_1 K_2_2"
      })
  void eachFreeEntryIsAGainWithinTheLimit(String keys, String names) {
    assertThat(model(keys.replace("\\n", "\n")).gains())
        .containsExactlyElementsOf(
            Stream.of(names.split(" ")).map(name -> new Gain(name, 0, -5, 5)).toList());
  }

  @Test
  void theClosedLoopIsThatOfTheSameKWrittenOut() {
    String outputs = "C: [0 0.2 1; 3 0 0]\n";
    Model started = model(outputs + "K: {pattern: full, limit: 5, start: [-4 0.5; 1 -2]}");

    assertThat(started.system().a().stream().map(Matrices::toRows).toList())
        .usingRecursiveComparison()
        .isEqualTo(
            model(outputs + "K: [-4 0.5; 1 -2]").system().a().stream()
                .map(Matrices::toRows)
                .toList());
    assertThat(
            ModelFile.parse(PLANT + "K: {pattern: decentralized, limit: 5}")
                .compile(Map.of("K_2_1", -3.0))
                .gains())
        .contains(new Gain("K_2_1", -3, -5, 5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "K: {limit: 3}|pattern",
        "K: {pattern: diagonal, limit: 3}|decentralized",
        "K: {pattern: full, limit: 0}|must be above 0",
        "K: {pattern: [1 0; 0 1], limit: 3}|to fit the columns of B and the rows of C",
        "K: {pattern: [0 0 2; 1 0 0], limit: 3}|only 0 and 1",
        "K: {pattern: [0 0 0; 0 0 0], limit: 3}|no entry of K free",
        "K: {pattern: decentralized, limit: 3, start: [1 0 0; 0 0 0]}|row 1, column 1, which the"
            + " pattern does not leave free",
        "K: {pattern: decentralized, limit: 3, start: [0 0 4; 0 0 0]}|K_1_3",
        "parameters: {K_1_3: 2}\\nK: {pattern: decentralized, limit: 3}|K_1_3"
      })
  void badPatternsAreRefusedWithTheirCause(String keys, String cause) {
    assertThatThrownBy(() -> model(keys.replace("\\n", "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aPatternNeedsInputs() {
    assertThatThrownBy(
            () ->
                ModelFile.parse("subsystems: [1, 1]\nA: [1 0; 0 1]\nK: {pattern: full, limit: 1}")
                    .compile())
        .hasMessageContaining("needs the input matrix B");
  }
}
