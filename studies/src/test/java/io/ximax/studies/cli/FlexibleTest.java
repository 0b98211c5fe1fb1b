package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A lightly damped plant with nine parameters, through the commands. */
class FlexibleTest {
  private static final Path HUB = Ximax.EXAMPLES.resolve("flexible-hub.yaml");

  @TempDir Path folder;

  private JsonNode optimize(Path out, String... more) throws IOException {
    Ximax.Result run =
        Ximax.run(
            Stream.concat(
                    Stream.of("optimize", HUB, "--criterion", "full", "--json", "--out", out),
                    Arrays.stream(more))
                .toArray());
    return Json.parse(run.out().getBytes(StandardCharsets.UTF_8)).get(0);
  }

  private static double margin(JsonNode result) {
    return result.get("optimized").get("margin").asDouble();
  }

  @Test
  void aRunThatIsOutOfTimeProvesLessAndIsFinishedByAnother() throws IOException {
    Path out = folder.resolve("out");
    JsonNode whole = optimize(folder.resolve("whole"));
    assertThat(margin(whole))
        .isGreaterThan(0.999 * whole.get("worstCase").get("margin").asDouble());
    assertThat(whole.get("uncertain").get("z1").get("within").toString()).isEqualTo("[0.0,1.0]");

    JsonNode hurried = optimize(out, "--time", "0.001s");
    assertThat(hurried.get("verified").asBoolean()).isTrue();
    assertThat(margin(hurried)).isPositive().isLessThanOrEqualTo(margin(whole));
    assertThat(margin(optimize(out, "--time", "1h"))).isEqualTo(margin(whole));

    Ximax.Result check =
        Ximax.run("verify", Ximax.find(out, "certificate.json").get(0), "--model", HUB);
    assertThat(check.code()).isZero();
    assertThat(check.out()).contains("any constant z1 from");
  }

  @Test
  void theQuadraticCriterionSaysWhyItHasNoBoundWhereALimitHoldsARangeBack() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "uncertain: {a: {nominal: 1, percent: 50, within: [0.25, inf]}}\nA: [[-a]]");
    Ximax.Result run =
        Ximax.run(
            "optimize",
            model,
            "--criterion",
            "quadratic",
            "--json",
            "--out",
            folder.resolve("out"));
    JsonNode result = Json.parse(run.out().getBytes(StandardCharsets.UTF_8)).get(0);
    assertThat(result.findValues("upperBound")).isNotEmpty().allMatch(JsonNode::isNull);
    assertThat(result.get("worstCase").isNull()).isTrue();
    assertThat(result.get("notes").toString()).contains("past 'within'");
  }
}
