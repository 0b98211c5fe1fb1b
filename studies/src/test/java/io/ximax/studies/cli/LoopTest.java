package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A loop with a delay and its margins, through the commands. */
class LoopTest {
  private static final String LOOP =
      """
      uncertain: {T: {nominal: 0.1, percent: 50}, e: {dynamic: 0.1}}
      gains: {k: {value: 20, min: 0.5, max: 30}}
      plant: (1 + e)*exp(-T*s)/s
      controller: k
      """;

  @TempDir Path folder;

  private static JsonNode json(Object... arguments) throws IOException {
    return Json.parse(Ximax.run(arguments).out().getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void analyzeTakesTheFullCriterionAloneAndGivesTheMargins() throws IOException {
    Path model = Files.writeString(folder.resolve("m.yaml"), "plant: exp(-0.5*s)/s\ncontroller: 1");
    JsonNode all = json("analyze", model, "--json");
    assertThat(all.findValuesAsText("criterion")).containsExactly("full");
    JsonNode loop = all.get(0).get("loops").get(0);
    assertThat(loop.get("at").asText()).isEqualTo("u");
    assertThat(loop.get("gain").get(0).asDouble()).isZero();
    assertThat(loop.get("gain").get(1).asDouble()).isBetween(0.999 * Math.PI, Math.PI);
    assertThat(loop.get("crossovers").get(0).asDouble()).isCloseTo(1, within(1e-9));
    assertThat(loop.get("worst").isNull()).isTrue();
    assertThat(Ximax.run("analyze", model).out())
        .contains("Delays: 0.5", "Verdict: stable, as", "0 to 3.14", "61.32 deg");
  }

  @Test
  void anUnstableLoopHasNoFigures() throws IOException {
    JsonNode loop =
        json("analyze", Files.writeString(folder.resolve("m.yaml"), LOOP), "--json")
            .get(0)
            .get("loops")
            .get(0);
    assertThat(loop.get("stable").asBoolean(true)).isFalse();
    assertThat(Stream.of("gain", "phase", "delay", "disk", "crossovers").map(loop::get))
        .allMatch(JsonNode::isNull);
  }

  @Test
  void aRunTunesAroundTheDelayAndStoresEachProof() throws IOException {
    Path model = Files.writeString(folder.resolve("m.yaml"), LOOP);
    Path out = folder.resolve("out");
    JsonNode result = json("optimize", model, "--json", "--out", out).get(0);
    assertThat(result.get("verdict").asText()).isEqualTo("stable");
    assertThat(result.get("optimized").get("gains").get("k").asDouble()).isLessThan(5);
    List<Path> proofs =
        result.get("loops").findValues("certificates").stream()
            .flatMap(JsonNode::valueStream)
            .map(path -> out.resolve(path.asText()))
            .toList();
    assertThat(proofs).hasSize(10);
    Ximax.Result check =
        Ximax.run(
            Stream.of(List.of("verify"), proofs, List.of("--model", model))
                .flatMap(List::stream)
                .toArray());
    assertThat(check.code()).isZero();
    assertThat(check.out()).contains("any constant delay T from");
    assertThat(json("optimize", model, "--json", "--out", out).get(0).get("loops"))
        .isEqualTo(result.get("loops"));
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("At u, at worst: gain margin");
  }

  @Test
  @Tag("long")
  void theSkylabsLoopsHaveMargins() throws IOException {
    JsonNode result = json("analyze", Ximax.EXAMPLES.resolve("skylab-loop.yaml"), "--json").get(0);
    assertThat(result.get("margin").asDouble())
        .isGreaterThan(0.999 * result.get("worstCase").get("margin").asDouble())
        .isGreaterThan(1);
    assertThat(result.get("loops").findValues("worst"))
        .hasSize(2)
        .allMatch(worst -> worst.get("phase").asDouble() > 0);
  }

  @Test
  void aRunThatIsOutOfTimeStillAnswers() throws IOException {
    Path model = Files.writeString(folder.resolve("m.yaml"), LOOP.replace("value: 20", "value: 2"));
    JsonNode result =
        json("optimize", model, "--time", "0.001s", "--json", "--out", folder.resolve("out"))
            .get(0);
    assertThat(result.get("optimized").get("margin").asDouble()).isPositive();
    assertThat(result.get("verified").asBoolean()).isTrue();
  }
}
