package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
 * What a release stored must open in every later one. The fixture is a real folder of format 1 with
 * a finished, an interrupted and a missing run. Never regenerate it: add one for a new format.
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
