package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.studies.Ximax;
import io.ximax.studies.study.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a release stored must open in every later one. The fixtures are real folders, and that of
 * format 1 has a finished, an interrupted and a missing run. Never regenerate them: add one for a
 * new format.
 */
class StoredFormatTest {
  private Path study;

  @BeforeEach
  void copyFixture(@TempDir Path folder) throws IOException {
    study = Ximax.copy(Path.of("src/test/resources/format-1"), folder.resolve("study"));
  }

  @Test
  void formatOneResumes(@TempDir Path scratch) throws Exception {
    JsonNode before = Ximax.run("report", study, "--json").json();
    Checkpoint stored =
        new CheckpointStore(study.resolve("runs").resolve(before.at("/1/id").asText()))
            .load(warning -> {});
    double reached =
        Math.exp(
            stored.tracks().stream().mapToDouble(track -> track.best()[0]).max().orElseThrow());

    Ximax.Result resumed = Ximax.start(scratch, "resume", study, "--json").await();

    assertThat(before.findValuesAsText("status")).containsExactly("done", "interrupted");
    assertThat(resumed.err())
        .contains("resuming after " + before.at("/1/evaluations").asText() + " evaluations")
        .doesNotContain("damaged");
    assertThat(resumed.json().findValuesAsText("status")).containsExactly("done", "done", "done");
    assertThat(resumed.json().get(0)).isEqualTo(before.get(0));
    assertThat(resumed.json().at("/1/optimized/margin").asDouble()).isGreaterThanOrEqualTo(reached);
    assertThat(Ximax.run("verify", study.resolve(before.at("/0/certificate").asText())).code())
        .isZero();
  }

  /** It has uncertain, discrete, neutral and global runs, of which three were interrupted. */
  @Test
  void formatTwoResumes(@TempDir Path scratch) throws IOException {
    Path folder = Ximax.copy(Path.of("src/test/resources/format-2/study"), scratch.resolve("two"));
    JsonNode before = Ximax.run("report", folder, "--json").json();

    Ximax.Result resumed = Ximax.run("resume", folder, "--json");

    assertThat(before.findValuesAsText("status"))
        .hasSize(10)
        .filteredOn("interrupted"::equals)
        .hasSize(3);
    assertThat(resumed.err())
        .contains("resuming after 9 ", "resuming after 42 ")
        .doesNotContain("damaged");
    JsonNode after = resumed.json();
    for (int k = 0; k < before.size(); k++) {
      if (before.get(k).get("status").asText().equals("done")) {
        assertThat(after.get(k)).isEqualTo(before.get(k));
      }
      // The runs come in pairs of seeds, and the first of each was finished.
      assertThat(after.get(k).at("/optimized/margin").asDouble())
          .isCloseTo(
              before.get(k - k % 2).at("/optimized/margin").asDouble(), withinPercentage(0.1));
    }
    assertThat(after.at("/9/globalBound").asDouble())
        .isCloseTo(before.at("/8/globalBound").asDouble(), withinPercentage(0.1));
  }

  @Test
  void storedPointsStillMeanWhatTheyDid() throws IOException {
    Run run = StudyFolder.open(study).study().runs().get(1);
    ToDoubleFunction<double[]> fitness = run.job().get().problem().newFitness();

    assertThat(
            new CheckpointStore(study.resolve(StudyFolder.pathOf(run)))
                .load(warning -> {})
                .tracks())
        .isNotEmpty()
        .allSatisfy(
            track ->
                assertThat(
                        fitness.applyAsDouble(
                            Arrays.copyOfRange(track.best(), 1, track.best().length)))
                    .isCloseTo(track.best()[0], within(1e-6)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"study.json", "result.json"})
  void newerFormatIsRefusedAndLeftAlone(String name, @TempDir Path scratch) throws Exception {
    Path file = Ximax.find(study, name).get(0);
    String newer =
        Files.readString(file).replaceFirst("\"format\" ?: 1", "\"format\": 2, \"future\": true");
    Files.writeString(file, newer);

    Ximax.Result result = Ximax.start(scratch, "resume", study).await();

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(name, "format 2", "use a newer ximax");
    assertThat(file).hasContent(newer);
  }
}
