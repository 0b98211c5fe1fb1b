package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import io.ximax.studies.study.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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
    assertThat(resumed.json().at("/1/optimized/margin").asDouble())
        .as("less what rounding the gains may cost")
        .isGreaterThanOrEqualTo(reached * (1 - 1e-5));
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

  /** Release 1.1.0 called four of these stable to the limit, and power-unstable unstable. */
  @Test
  void claimsThatTheReleaseGotWrongAreWithdrawnAndAssessedAgain(@TempDir Path scratch)
      throws IOException {
    Path folder =
        Ximax.copy(Path.of("src/test/resources/format-2/faults"), scratch.resolve("faults"));

    Ximax.Result report = Ximax.run("report", folder);
    Ximax.Result resumed = Ximax.run("resume --json", folder);
    JsonNode runs = Json.parse(resumed.out().getBytes(StandardCharsets.UTF_8));

    assertThat(report.code()).isZero();
    assertThat(report.err().lines().filter(line -> line.contains("is withdrawn"))).hasSize(5);
    assertThat(report.out()).doesNotContain("limit of 100");
    assertThat(
            runs.valueStream().map(run -> run.path("verdict").asText(run.get("status").asText())))
        .containsExactly("unstable", "stable", "stable", "failed", "stable");
    assertThat(runs.at("/1/optimized/margin").asDouble()).isBetween(4.995, 5.0);
    assertThat(runs.at("/3/error").asText()).contains("unstable by more than");
    assertThat(runs.at("/4/neutral/doublingTime").asDouble()).isPositive();
    assertThat(Ximax.find(folder, "superseded-1")).hasSize(5);
    assertThat(Ximax.run("report", folder).err()).doesNotContain("withdrawn");
  }

  @Test
  void aStoredStudyKeepsTheSubsystemsThatWereChosenForIt(@TempDir Path scratch) throws IOException {
    Path folder = Ximax.copy(Path.of("src/test/resources/format-2/pi"), scratch.resolve("pi"));
    JsonNode before = Ximax.run("report --json", folder).json();

    Ximax.Result again =
        Ximax.run(
            "optimize src/test/resources/format-2/pi.yaml --criterion full --json --out", folder);

    assertThat(again.json()).isEqualTo(before);
    assertThat(again.err()).contains("finished already");
    assertThat(Files.readString(folder.resolve("study.json"))).contains("subsystems: [[x], [e]]");
  }
}
