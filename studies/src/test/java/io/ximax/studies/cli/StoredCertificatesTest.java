package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A certificate of every kind that release 1.1.0 wrote, beside its model, and a copy of each with
 * one change that the release rejected. Never regenerate them.
 */
class StoredCertificatesTest {
  private static final Path FOLDER = Path.of("src/test/resources/format-2/certificates");

  static Stream<String> kinds() {
    return Stream.of(FOLDER.toFile().list())
        .filter(name -> name.endsWith(".yaml"))
        .map(name -> name.replace(".yaml", ""));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void verifiesAgainstItsModel(String kind) {
    Ximax.Result result =
        Ximax.run(
            "verify", FOLDER.resolve(kind + ".json"), "--model", FOLDER.resolve(kind + ".yaml"));

    assertThat(result.out()).startsWith("Verified");
    assertThat(result.code()).isZero();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void isRejectedOnceTamperedWith(String kind) {
    Ximax.Result result = Ximax.run("verify", FOLDER.resolve("tampered/" + kind + ".json"));

    assertThat(result.out()).startsWith("NOT verified");
    assertThat(result.code()).isEqualTo(1);
  }

  private static Ximax.Result verifyFault(String name, Path model) throws IOException {
    Path certificate =
        Ximax.find(FOLDER.resolveSibling("faults"), "certificate.json").stream()
            .filter(file -> file.toString().contains(name))
            .findFirst()
            .orElseThrow();
    return Ximax.run("verify", certificate, "--json --model", model);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "power-margin|uncertain: {w: {nominal: 0.9, percent: 20}}\\nA: [0 1; -w^2 -1]|true",
        "power-stable|uncertain: {k: {nominal: 0.9, min: 1e-5, max: 2}}\\n"
            + "A: [[(2e-5/k)^4 - 1]]|true",
        "power-margin|uncertain: {w: {nominal: 0.9, percent: 20}}\\nA: [0 1; -w^2 -1.000001]|false",
        "power-stable|uncertain: {k: {nominal: 0.9, min: 1e-5, max: 2}}\\n"
            + "A: [[(2e-5/k)^3 - 1]]|false"
      })
  void aSystemThatTheReleaseRoundedIsToldFromAnotherModel(
      String name, String text, boolean rounded, @TempDir Path folder) throws IOException {
    Ximax.Result result =
        verifyFault(name, Files.writeString(folder.resolve("m.yaml"), text.replace("\\n", "\n")));

    assertThat(result.code()).isEqualTo(1);
    assertThat(result.out()).containsPattern("\"rounded\" ?: " + rounded);
    assertThat(result.out().contains("1.1.0")).isEqualTo(rounded);
  }

  @Test
  void aRoundedSystemsProofStandsIfItHoldsForTheModelToo() {
    assertThat(
            Ximax.run(
                    "verify",
                    FOLDER.resolve("uncertain-cells.json"),
                    "--model",
                    FOLDER.resolve("uncertain-cells.yaml"))
                .out())
        .startsWith("Verified")
        .contains("rounded to doubles");
  }

  private static Ximax.Result verifyEdited(String kind, Path folder, Consumer<ObjectNode> edit)
      throws IOException {
    ObjectNode file = (ObjectNode) Json.parse(Files.readAllBytes(FOLDER.resolve(kind + ".json")));
    edit.accept(file);
    return Ximax.run("verify", Files.writeString(folder.resolve("edited.json"), file.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"dt", "radius", "uncertain", "deltaA", "cones", "links", "neutral", "witness"})
  void formatOneIsRefusedWithAKeyThatWouldChangeItsClaim(String key, @TempDir Path folder)
      throws IOException {
    Ximax.Result result = verifyEdited("pieces", folder, file -> file.put(key, 1));

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("format 1 has no '%s'".formatted(key));
  }

  @Test
  void aWitnessOnTheOtherSideOfZeroIsRejected(@TempDir Path folder) throws IOException {
    assertThat(verifyEdited("uncertain-witness", folder, file -> file.put("nominal", -1)).out())
        .startsWith("NOT verified")
        .contains("other side of 0");
  }

  @Test
  void aDiscreteWitnessWithASingularEIsRejected(@TempDir Path folder) throws IOException {
    assertThat(
            verifyEdited(
                    "discrete-witness",
                    folder,
                    file -> file.putArray("E").addArray().addArray().add(0))
                .out())
        .startsWith("NOT verified")
        .contains("E is singular");
  }

  @Test
  void aMalformedFileDoesNotEndABatch(@TempDir Path folder) throws IOException {
    Ximax.Result result =
        Ximax.run(
            "verify --json",
            Files.writeString(folder.resolve("cut.json"), "{\"format\": 2, \"E\": [["),
            FOLDER.resolve("tampered/cells.json"),
            FOLDER.resolve("cells.json"));

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("cut.json");
    assertThat(
            Json.parse(result.out().getBytes(StandardCharsets.UTF_8)).findValuesAsText("verified"))
        .containsExactly("false", "false", "true");
  }
}
