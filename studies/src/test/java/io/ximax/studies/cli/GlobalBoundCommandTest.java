package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --global}, from the command line to the result, the summary and the report. */
class GlobalBoundCommandTest {
  private static final String PEAK =
      "gains: {k: {value: 0, min: 0, max: 3}}\nsubsystems: [1, 1]\nA: [[%s, 1], [1, -1]]";

  @TempDir private Path folder;

  private Ximax.Result optimize(String pole, String options) throws IOException {
    return Ximax.run(
        "optimize",
        Files.writeString(folder.resolve("plant.yaml"), PEAK.formatted(pole)),
        "--global " + options + " --out",
        folder.resolve("out"));
  }

  @Test
  void theBoundIsInEveryOutputOfTheClassicRunAlone() throws IOException {
    JsonNode runs = optimize("(k - 1)^2 - 4", "--json").json();

    assertThat(runs.at("/0/globalBound").doubleValue()).isBetween(2.0, 2.004);
    assertThat(runs.at("/2/globalBound").isNull()).isTrue();
    assertThat(folder.resolve("out/summary.csv")).content().contains("globalBound", "2.003");
    assertThat(folder.resolve("out/report.html")).content().contains("bound over all gains");
  }

  @Test
  void aModelThatIsNotPolynomialIsOptimizedAndSaysWhyItHasNoBound() throws IOException {
    JsonNode run = optimize("-1 - sqrt(k)", "--json --criterion classic").json().get(0);

    assertThat(run.get("globalBound").isNull()).isTrue();
    assertThat(run.get("noteCodes").toString()).contains("global-bound-skipped");
    assertThat(run.get("improvement").doubleValue()).isGreaterThan(1.6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--criterion quadratic", "--fix-gains"})
  void itIsRefusedWhereNoRunCouldHaveOne(String options) throws IOException {
    Ximax.Result result = optimize("-1 - k", options);

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("needs the classic criterion, and gains that are not fixed");
  }
}
