package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Machines that are not like the developer's. */
class EnvironmentTest {
  @TempDir private Path folder;

  @Test
  void outputThatCannotBeWrittenIsAFailureButAReaderThatLeavesIsNone() throws Exception {
    assumeTrue(Files.exists(Path.of("/dev/full")));

    assertThat(inShell("\"$@\" > /dev/full").code()).isEqualTo(2);
    assertThat(inShell("set -o pipefail; \"$@\" | true").code()).isZero();
  }

  private Ximax.Result inShell(String script) throws Exception {
    List<String> command = new ArrayList<>(List.of("bash", "-c", script, "bash"));
    command.addAll(Ximax.java(Main.class.getName(), "analyze whirling-disk --json"));
    return Ximax.launch(folder, command).await();
  }

  private Ximax.Result optimizersUnder(String option) throws Exception {
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            "models: whirling-disk\n"
                + "criteria: classic\n"
                + "optimizers: [genetic, cma-es]\n"
                + "budget: {evaluations: 300}");
    return Ximax.launch(
            folder,
            Ximax.java(
                option,
                Main.class.getName(),
                "run",
                study,
                "--json --out",
                Files.createTempDirectory(folder, "out")))
        .await();
  }

  @Test
  void geneticNeedsNoModuleOfRandomGenerators() throws Exception {
    assertThat(optimizersUnder("--limit-modules java.se,jdk.unsupported").json().at("/0/optimized"))
        .isEqualTo(optimizersUnder("-ea").json().at("/0/optimized"));
  }

  @Test
  void errorInOneRunLeavesTheOthers() throws Exception {
    Ximax.Result result = optimizersUnder("-Dio.jenetics.util.defaultRandomGenerator=Absent");

    assertThat(result.code()).isEqualTo(1);
    assertThat(Json.parse(result.out().getBytes(StandardCharsets.UTF_8)).findValuesAsText("status"))
        .containsExactly("failed", "done");
  }
}
