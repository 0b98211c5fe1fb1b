package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Numbers;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A matrix file in place of a model, and the verdict on the command line. */
class BareMatrixTest {
  private static final String MATRIX = "0,0,1,0\n0,0,0,1\n-2,0.5,-0.7,0\n0.5,-3,0,-0.9\n";

  @TempDir private Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "x 1,y: 2,it's,null\n"})
  void foundPartitionCanBePastedIntoModelFile(String header) throws IOException {
    Ximax.Result bare = Ximax.run("analyze", write("plant.csv", header + MATRIX), "--json");
    String line =
        bare.err().substring(bare.err().indexOf("subsystems: [")).lines().findFirst().orElseThrow();

    JsonNode stated =
        Ximax.run("analyze", write("plant.yaml", "A: plant.csv\n" + line), "--json").json();

    assertThat(bare.json().at("/0/verdict").asText()).isEqualTo("stable");
    assertThat(bare.json().at("/0/stableRange/1").asDouble())
        .isCloseTo(Math.sqrt(24), within(1e-9));
    assertThat(stated.at("/0/subsystems")).hasSize(2).isEqualTo(bare.json().at("/0/subsystems"));
  }

  @Test
  void uncoupledBlocksAreFoundInAnyOrder() throws IOException {
    Path file =
        write("blocks.m", "A = [0 0 1 0 0; 0 0 0 0 1; -1 0 -1 0 0; 0 0 0 -4 0; 0 -2 0 0 -1];");

    assertThat(Ximax.run("analyze", file).err()).contains("subsystems: [[1, 3], [2, 5], [4]]");
  }

  private static Path fixture(String name) {
    return Ximax.ROOT.resolve("model/src/test/resources/matrices/cases").resolve(name);
  }

  @ParameterizedTest
  @CsvSource({
    "e-diag.m, unstable, false",
    "e-cells.mat, unstable, false",
    "ss-discrete.m, unstable, true",
    "octave-console.txt, unstable, true",
    "octave-console2.txt, unstable, true",
    "time-vector.mat, unstable, false",
    "c2d.m, unstable, false",
    "stale-field.m, unstable, false",
    "dslin.mat, stable, false",
    "linearized-model.m, stable, false",
    "linmod.mat, stable, false",
    "list.json, stable, false",
    "disp.m, stable, false"
  })
  void verdictIsOfTheWholeFile(String name, String verdict, boolean discrete) throws IOException {
    Ximax.Result result = Ximax.run("analyze", fixture(name), "--json");

    assertThat(result.json().at("/0/verdict").asText()).isEqualTo(verdict);
    assertThat(result.out().contains("sample-time-read")).isEqualTo(discrete);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pandas-states.yaml", "andes.yaml"})
  void namesBesideTheMatrixDecideItsOrder(String name) throws IOException {
    assertThat(Ximax.run("analyze --json", fixture(name)).json())
        .extracting(row -> Numbers.format(row.get("margin").asDouble()))
        .contains("4.120227", "1.055728");
  }

  @Test
  void manyLikeSubsystemsAreGivenInTheShortForm() throws IOException {
    String a = "[-1 0 0 0 0; 0 -2 0 0 0; 0 0 -3 0 0; 0 0 0 -4 0; 0 0 0 0 -5]";

    assertThat(Ximax.run("analyze", write("plant.m", "A = " + a + ";")).err())
        .contains("subsystems: 5 x 1");
  }

  @Test
  void witnessOfMissedDecayRateClaimsNoInstability() throws IOException {
    Path witness =
        write(
            "slow.json",
            """
            {"format":2,"decay":0.5,"E":[[[1]]],"A":[[[-0.1]]],"groups":[{"states":[1]}],
            "witness":{"at":1,"group":1,"level":-0.5,"X":[[-1]],"v":[1]}}\
            """);

    assertThat(Ximax.run("verify", witness, "--json").json().at("/0/claim").asText())
        .isEqualTo("slow");
  }

  @Test
  void studyOfBareMatrixResumesWithoutIt() throws IOException {
    Path file = write("plant.csv", MATRIX);
    Path out = folder.resolve("out");
    JsonNode run = Ximax.run("optimize", file, "--criterion full --json --out", out).json().get(0);
    Path certificate = out.resolve(run.get("certificate").asText());

    assertThat(Ximax.run("verify", certificate, "--model", file).out()).startsWith("Verified");
    Files.delete(file);
    Files.delete(certificate);
    assertThat(Ximax.run("resume", out, "--json").json().at("/0/optimized"))
        .isEqualTo(run.get("optimized"));
    assertThat(certificate).exists();
  }

  @Test
  void unstableSubsystemEndsNothing() throws IOException {
    Path model = write("plant.yaml", "subsystems: [1, 1]\nA: [[1, 2], [-3, -3]]");

    Ximax.Result result = Ximax.run("analyze", model);

    assertThat(result.code()).isZero();
    assertThat(result.out()).contains("Verdict: stable", "from 0.7072 to 100");
    assertThat(result.err()).contains("merged with s2");
  }

  @ParameterizedTest
  @CsvSource({
    "-3, full, done, stable",
    "-3, classic, infeasible, stable",
    "-0.5, full, infeasible, unstable"
  })
  void runHasTheVerdictAndItsEvidence(String entry, String criterion, String status, String verdict)
      throws IOException {
    Path model = write("plant.yaml", "subsystems: [1, 1]\nA: [[1, 2], [-3, " + entry + "]]");
    Path out = folder.resolve("out");

    JsonNode run =
        Ximax.run("optimize", model, "--json --criterion", criterion, "--out", out).json().get(0);

    assertThat(run.get("status").asText()).isEqualTo(status);
    assertThat(run.get("verdict").asText()).isEqualTo(verdict);
    assertThat(run.get("nominalCertified").asBoolean()).isFalse();
    assertThat(
            Ximax.run(
                    "verify", out.resolve(run.get("verdictCertificate").asText()), "--model", model)
                .out())
        .startsWith("Verified")
        .contains("is " + verdict);
    assertThat(out.resolve("summary.csv")).content().contains("," + verdict + ",");
  }

  @Test
  void searchThatEndsFarFromItsBoundIsNotSaidToConverge() throws IOException {
    Path model = Ximax.ROOT.resolve("search/src/test/resources/numerics/stiff-companion.yaml");

    JsonNode run =
        Ximax.run("optimize", model, "--criterion classic --json --out", folder.resolve("out"))
            .json();

    assertThat(run.at("/0/stopReason").asText()).isEqualTo("stalled");
  }

  @Test
  void theVerdictsOwnSentenceSaysThatTheFileMadeTheSystemDiscrete(@TempDir Path scratch)
      throws IOException {
    Path file =
        Files.writeString(scratch.resolve("sampled.m"), "A = [0.5 0.1; 0 0.9];\nTs = 0.1;\n");
    String said = "stable in discrete time (its file gives a sample time of 0.1)";

    assertThat(Ximax.run("analyze", file).out()).contains("Verdict: " + said);
    assertThat(Ximax.run("optimize", file, "--out", scratch.resolve("out")).out())
        .containsIgnoringWhitespaces("It is " + said);
  }
}
