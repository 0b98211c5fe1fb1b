package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What scripts written against release 1.0.0 rely on. Its own output is the reference. */
class ReleaseContractTest {
  @TempDir private Path folder;

  @Test
  void analyzeKeepsEveryFieldWithItsValue() throws IOException {
    JsonNode released =
        Json.parse(
            Files.readAllBytes(
                Path.of("src/test/resources/release-1.0.0/analyze-whirling-disk.json")));

    assertKeeps(released, Ximax.run("analyze whirling-disk --json").json(), "");
  }

  /** An object may gain fields, and a number may change within the digits that are printed. */
  private static void assertKeeps(JsonNode released, JsonNode now, String path) {
    assertThat(now.getNodeType()).as(path).isEqualTo(released.getNodeType());
    if (released.isObject()) {
      released.forEachEntry((key, value) -> assertKeeps(value, now.path(key), path + "/" + key));
    } else if (released.isArray()) {
      assertThat(now.size()).as(path).isEqualTo(released.size());
      for (int k = 0; k < released.size(); k++) {
        assertKeeps(released.get(k), now.get(k), path + "/" + k);
      }
    } else if (released.isDouble()) {
      assertThat(now.doubleValue())
          .as(path)
          .isCloseTo(released.doubleValue(), withinPercentage(1e-5));
    } else {
      assertThat(now).as(path).isEqualTo(released);
    }
  }

  /** A changed name would make the same command start afresh instead of resuming. */
  @ParameterizedTest
  @CsvSource({
    "whirling-disk,whirling-disk-1426a326",
    "whirling-disk --criterion quadratic --criterion classic --decay 0.1 --set b=0.5 --seed 3"
        + " --starts 1 --fix-gains --force --optimizer bobyqa,whirling-disk-76a3a555",
    "skylab-active --criterion classic,skylab-active-9b27767b",
    "plant.yaml,plant-a3c2267f"
  })
  void optimizeKeepsTheNameOfItsFolder(String arguments, String name) throws Exception {
    Files.writeString(
        folder.resolve("plant.yaml"), "subsystems: {north: 1, south: 1}\nA: plant.csv\n");
    Files.writeString(folder.resolve("plant.csv"), "-2,1\n0.5,-1\n");

    Ximax.start(folder, "optimize", arguments, "--evaluations 2 --json").await().json();

    assertThat(folder.resolve("results").toFile().list()).containsExactly(name);
  }
}
