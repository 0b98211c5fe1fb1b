package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Chain;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chains from sparse files, from where everything runs to where cubic work is skipped. */
class ChainTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "10,classic,0.02850617",
    "10,weighted,0.1531520",
    "10,quadratic,0.3876875",
    "30,quadratic,0.3765157",
    "1000,classic,0.02752305",
    "1000,weighted,0.1470014"
  })
  void baselines(int count, String criterion, double expected) throws IOException {
    assertThat(
            Ximax.run("analyze", Chain.write(folder, count), "--json --criterion", criterion)
                .json()
                .at("/0/margin")
                .asDouble())
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"10,classic,0.02850617", "10,quadratic,0.604584", "30,quadratic,0.582695"})
  void optima(int count, String criterion, double expected) throws IOException {
    JsonNode run =
        Ximax.run(
                "optimize",
                Chain.write(folder, count),
                "--json --criterion",
                criterion,
                "--out",
                folder.resolve("out"))
            .json()
            .get(0);

    assertThat(run.at("/optimized/margin").asDouble())
        .isCloseTo(expected, withinPercentage(1e-3))
        .isLessThan(run.get("upperBound").asDouble());
    assertThat(run.get("verified").asBoolean()).isTrue();
  }

  @Test
  void exactMarginIsSkippedAboveItsSizeUnlessForced() throws IOException {
    Path large = Chain.write(folder, 76);
    Ximax.Result skipped = Ximax.run("analyze", large, "--json --criterion classic");

    assertThat(
            Ximax.run("analyze", Chain.write(folder, 10), "--json")
                .json()
                .at("/0/exactMargin")
                .asDouble())
        .isCloseTo(2.098849, withinPercentage(1e-4));
    assertThat(skipped.err()).contains("the exact margin is skipped", "--force");
    assertThat(skipped.json().at("/0/exactMargin").isNull()).isTrue();
    assertThat(
            Ximax.run("analyze", large, "--json --criterion classic --force")
                .json()
                .at("/0/exactMargin")
                .asDouble())
        .isBetween(2.0, 2.098849);
  }

  @Test
  void largeModelSaysWhatItSkipsAndRefuses() throws IOException {
    Path model = Chain.write(folder, 1000);
    Ximax.Result result = Ximax.run("optimize", model, "--json --out", folder.resolve("out"));

    assertThat(result.err()).contains("the quadratic criterion is skipped");
    assertThat(result.json())
        .hasSize(2)
        .allSatisfy(
            run -> {
              assertThat(run.get("certificate").isNull()).isTrue();
              assertThat(run.get("notes").toString())
                  .contains("certificate is skipped: 2000 states are above its limit of 200");
            });
    assertThat(
            Ximax.run("optimize", model, "--optimizer cma-es --out", folder.resolve("other")).err())
        .contains("3000 variables", "use auto");
  }
}
