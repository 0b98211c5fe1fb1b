package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code verify} says that a certificate is about. */
class VerifyTest {
  private static final String MODEL =
      "gains: {k: {value: 0, min: 0, max: 5}}\n"
          + "parameters: {c: 1}\n"
          + "coupling: {name: xi, nominal: 1}\n"
          + "subsystems: [1, 1]\n"
          + "A: [[1 - k, c*xi], [xi, -1]]";

  @TempDir private Path folder;
  private Path model;
  private Path certificate;

  @BeforeEach
  void certify() throws IOException {
    model = Files.writeString(folder.resolve("plant.yaml"), MODEL);
    Ximax.run(
            "optimize",
            model,
            "--criterion weighted --set c=0.5 --json --out",
            folder.resolve("out"))
        .json();
    certificate =
        Files.copy(Ximax.find(folder, "certificate.json").get(0), folder.resolve("alone.json"));
  }

  @Test
  void namesTheFileTheGainsAndTheSetValues() throws IOException {
    assertThat(Ximax.run("verify", certificate, "--model", model).out())
        .containsPattern(
            "^Verified: plant, with the gains k = (5|4\\.9\\d+) and the set values c = 0.5, is"
                + " stable")
        .contains(certificate.toString(), "nominal coupling of 1 it covers");
    assertThat(
            Ximax.run("verify", certificate, "--json --model", model)
                .json()
                .at("/0/matchesModel")
                .asBoolean())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 - k|1.5 - k|the row of x1 and the column of x1",
        "[xi, -1]]|[xi + xi^2, -1]]|power 2 of A",
        "[xi, -1]]|[xi, -1]]\\nE: [2 0; 0 1]|of E is 1.0",
        "nominal: 1|nominal: -1|other sign",
        "gains: {|gains: {d: {value: 0, min: 0, max: 1}, |the model has [d, k]"
      })
  void anotherModelExitsWithOne(String from, String to, String message) throws IOException {
    Files.writeString(model, MODEL.replace(from, to.replace("\\n", "\n")));

    Ximax.Result result = Ximax.run("verify", certificate, "--model", model);

    assertThat(result.code()).isEqualTo(1);
    assertThat(result.out()).startsWith("NOT verified").contains(message);
  }

  @Test
  void releasedCertificateHasItsSetValuesBesideIt() throws IOException {
    assertThat(
            Ximax.run(
                    "verify",
                    Ximax.find(Path.of("src/test/resources/format-1"), "certificate.json").get(0))
                .out())
        .contains("the set values c = 0.5");
  }
}
