package io.ximax.studies.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.results.Json;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** One run of {@code optimize} as a command: its cost, its result and its folder. */
record Optimum(Bench.Cost cost, JsonNode result, Path folder) {
  /** Takes options for Java, and the command's arguments between spaces. */
  static Optimum of(Bench bench, String options, String arguments) throws Exception {
    Path out = bench.newFolder();
    Bench.Cost cost =
        bench.ximaxIn(
            options, (Object[]) "optimize %s --json --out %s".formatted(arguments, out).split(" "));
    return new Optimum(cost, Json.parse(cost.out().getBytes(StandardCharsets.UTF_8)).get(0), out);
  }

  Optimum verified() {
    assertThat(result.get("verified").asBoolean()).isTrue();
    return this;
  }

  double margin() {
    return result.requiredAt("/optimized/margin").asDouble();
  }
}
