package io.ximax.studies.kind;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No example may lose more than 0.1% of a margin that release 1.1.0 gave it. */
@Tag("long")
class ReleasedMarginsTest {
  private static JsonNode recorded() throws IOException {
    return Json.parse(Files.readAllBytes(Path.of("src/test/resources/release-1.1.0/margins.json")));
  }

  static Stream<String> commands() throws IOException {
    return recorded().propertyStream().map(Map.Entry::getKey);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyRunKeepsItsMargin(String command, @TempDir Path folder) throws IOException {
    String[] words = (command + " --json --out").split(" ", 3);
    Map<String, Double> margins = new HashMap<>();
    Ximax.run(words[0], Ximax.EXAMPLES.resolve(words[1]), words[2], folder)
        .json()
        .forEach(
            run -> margins.put(run.get("id").asText(), run.at("/optimized/margin").asDouble()));

    assertThat(recorded().get(command).properties())
        .isNotEmpty()
        .allSatisfy(
            run ->
                assertThat(margins.get(run.getKey()))
                    .as(run.getKey())
                    .isGreaterThanOrEqualTo(0.999 * run.getValue().asDouble()));
  }
}
