package io.ximax.studies.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loops with delays and dynamic blocks, and their margins, as whole commands. */
final class FeedbackLoops {
  private FeedbackLoops() {}

  static void measure(Bench bench) throws Exception {
    row(bench, "a servo of third order", "plant: 3/(s^3 + 4*s^2 + 3*s)\ncontroller: 1");
    row(
        bench,
        "a resonance behind a delay",
        "plant: 0.25*(0.04*s^2 + 1)/((s^2 + s + 0.25)*(s^2 + 0.04*s + 250))*exp(-s)\n"
            + "controller: 0.05 + 2.5*s");
    row(bench, "a flexible satellite with a delay and three parameters", Tuned.SATELLITE);
    row(
        bench,
        "the Skylab's two loops, with a delay and a dynamic block",
        Files.readString(Ximax.EXAMPLES.resolve("skylab-loop.yaml")));
  }

  private static void row(Bench bench, String name, String text) throws Exception {
    Path model = Files.writeString(bench.scratch().resolve("loop.yaml"), text);
    JsonNode loops =
        Json.parse(bench.ximax("analyze", model, "--json").out().getBytes(StandardCharsets.UTF_8))
            .get(0)
            .get("loops");
    bench.row(
        "`analyze`, " + name,
        "%s margins in %s s",
        5 * loops.findValues("disk").size(),
        Bench.median(3, () -> bench.ximax("analyze", model).seconds()));
  }
}
