package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.studies.Ximax;
import io.ximax.studies.cli.Main;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes that are killed, signalled, starved of disk, and run against each other. */
class SurvivalTest {
  private static final String LONG_RUN =
      "optimize skylab-active --criterion quadratic --optimizer nelder-mead --evaluations 14000"
          + " --json";
  private static JsonNode unbroken;

  @TempDir private Path folder;

  @BeforeAll
  static void runUnbroken(@TempDir Path scratch) throws IOException {
    unbroken = Ximax.run(LONG_RUN, "--out", scratch).json().get(0);
  }

  private Path out() {
    return folder.resolve("out");
  }

  /** The folder of the one run, or a path that does not exist before there is one. */
  private Path runFolder() {
    File[] runs = out().resolve("runs").toFile().listFiles();
    return runs == null || runs.length == 0 ? out().resolve("none") : runs[0].toPath();
  }

  private long savedEvaluations() throws IOException {
    try {
      return new CheckpointStore(runFolder()).load(warning -> {}).evaluations();
    } catch (NoSuchFileException beingRotated) {
      return 0;
    }
  }

  /** Starts the long run, and returns once it has written a checkpoint. */
  private Ximax.Child inMidRun() throws Exception {
    Ximax.Child child = Ximax.start(folder, LONG_RUN, "--threads 1 --out", out());
    assertThat(child.livesUntil(() -> savedEvaluations() > 0)).isTrue();
    return child;
  }

  /** Leaves the long run with checkpoints after 500 and 1,000 evaluations. */
  private void runTheBeginning() throws IOException {
    for (String evaluations : List.of("500", "1000")) {
      Ximax.run(LONG_RUN.replace("14000", evaluations), "--out", out()).json();
    }
  }

  private Ximax.Result resume() throws Exception {
    return Ximax.start(folder, "resume", out(), "--evaluations 14000 --json").await();
  }

  private static void assertSameRun(JsonNode actual, JsonNode expected) {
    for (String field : List.of("status", "optimized", "evaluations", "stopReason", "phases")) {
      assertThat(actual.get(field)).as(field).isEqualTo(expected.get(field));
    }
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "cma-es,weighted,7000",
    "bobyqa,classic,6000",
    "nelder-mead,weighted,7000",
    "genetic,quadratic,26000",
    "convex,weighted,150"
  })
  void killedAtRandomMomentsItEndsBitForBitTheSame(
      String optimizer, String criterion, int evaluations) throws Exception {
    String command =
        "optimize skylab-active --json --criterion "
            + criterion
            + " --optimizer "
            + optimizer
            + " --evaluations";
    int budget = evaluations;
    Random random = new Random(optimizer.hashCode());
    int kills = 0;
    for (int attempt = 0; attempt < 6 && kills < 3; attempt++) {
      long before = savedEvaluations();
      Ximax.Child child =
          Ximax.start(folder, command, budget, "--threads", 1 + 2 * (attempt % 2), "--out", out());
      child.livesUntil(() -> savedEvaluations() > before);
      Thread.sleep(random.nextInt(300));
      boolean killed = child.process().destroyForcibly().waitFor() == 137;
      kills += killed ? 1 : 0;
      // On a machine so fast that the run ended first, give it further to go.
      budget += killed ? 0 : evaluations;
    }

    Ximax.Result resumed =
        Ximax.start(folder, "resume", out(), "--threads 2 --json --evaluations", budget).await();

    assertThat(kills).isGreaterThanOrEqualTo(2);
    assertThat(resumed.err()).doesNotContain("diverged", "damaged");
    assertSameRun(
        resumed.json().get(0),
        Ximax.run(command, budget, "--out", folder.resolve("unbroken")).json().get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM"})
  @Tag("long")
  void signalWritesACheckpointAndExitsWith130(String signal) throws Exception {
    // A shell that runs the build in the background would otherwise pass on an ignored SIGINT.
    assumeTrue(signal.equals("TERM") || !ignoresInterrupts());
    Ximax.Child child = inMidRun();
    long before = savedEvaluations();
    Thread.sleep(50);
    new ProcessBuilder("sh", "-c", "kill -" + signal + " " + child.process().pid())
        .start()
        .waitFor();
    Ximax.Result stopped = child.await();

    assertThat(stopped.code()).isEqualTo(130);
    assertThat(stopped.out()).contains("\"status\": \"interrupted\"");
    assertThat(savedEvaluations()).isGreaterThan(before);
    assertSameRun(resume().json().get(0), unbroken);
  }

  private static boolean ignoresInterrupts() throws Exception {
    return new ProcessBuilder("sh", "-c", "kill -INT $$").start().waitFor() == 0;
  }

  @Tag("long")
  @Test
  void damagedCheckpointFallsBackWithAWarning() throws Exception {
    runTheBeginning();
    Path latest = runFolder().resolve("checkpoint.bin");
    byte[] sound = Files.readAllBytes(latest);
    byte[] flipped = sound.clone();
    flipped[sound.length / 2] ^= 4;
    Path original = Files.move(out(), folder.resolve("original"));
    for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, sound.length / 2), new byte[0])) {
      Ximax.copy(original, out());
      Files.write(latest, damaged);

      Ximax.Result resumed = resume();

      assertThat(resumed.err())
          .contains("is damaged; going back", "resuming after 500 evaluations");
      assertSameRun(resumed.json().get(0), unbroken);
      Files.move(out(), folder.resolve("used" + damaged.length));
    }
  }

  /** A score that was computed again would be right, and the replay would not stray. */
  @Test
  void recordedScoresAreReplayedAndAStrayingReplayIsSaid() throws Exception {
    runTheBeginning();
    CheckpointStore store = new CheckpointStore(runFolder());
    Checkpoint checkpoint = store.load(warning -> {});
    checkpoint.tracks().forEach(track -> Arrays.setAll(track.scores(), k -> -track.scores()[k]));
    store.save(checkpoint);
    double best =
        checkpoint.tracks().stream().mapToDouble(track -> track.best()[0]).max().orElseThrow();

    Ximax.Result resumed = resume();

    assertThat(resumed.err()).contains("diverged", "goes on from its best point");
    assertThat(resumed.json().at("/0/optimized/margin").asDouble()).isGreaterThan(Math.exp(best));
  }

  @Test
  @Tag("long")
  void secondProcessWaitsForALockedRunAndTakesOverWhenItsOwnerDies() throws Exception {
    Ximax.Child owner = inMidRun();
    new ProcessBuilder("sh", "-c", "kill -STOP " + owner.process().pid()).start().waitFor();
    long before = savedEvaluations();
    Ximax.Child second = Ximax.start(folder, "resume", out(), "--json");
    try {
      assertThat(
              second.livesUntil(
                  () -> Files.readString(second.err()).contains("locked by another process")))
          .isTrue();
      Thread.sleep(700);
      assertThat(savedEvaluations()).isEqualTo(before);
    } finally {
      owner.process().destroyForcibly();
    }

    assertSameRun(second.await().json().get(0), unbroken);
  }

  @Test
  void shardsThatStartTogetherCoverTheStudyOnce() throws Exception {
    Path study =
        Files.writeString(folder.resolve("study.yaml"), "models: whirling-disk\nseeds: [1, 2, 3]");
    List<Ximax.Child> shards = new ArrayList<>();
    for (int k = 1; k <= 3; k++) {
      shards.add(Ximax.start(folder, "run", study, "--shard " + k + "/3 --out", out()));
    }

    for (Ximax.Child shard : shards) {
      assertThat(shard.await().err())
          .contains("3/3 runs done")
          .doesNotContain("finished already", "locked");
    }
    assertThat(Files.readAllLines(out().resolve("summary.csv")))
        .filteredOn(line -> line.contains(",done,"))
        .hasSize(9);
  }

  /** A limit on the size of files makes writes fail part-way, as a full disk does. */
  @Test
  @Tag("long")
  void fullDiskGivesAClearErrorAndLeavesEarlierResultsWhole() throws Exception {
    runTheBeginning();
    String earlier = Files.readString(runFolder().resolve("result.json"));
    List<String> limited = new ArrayList<>(List.of("sh", "-c", "ulimit -f 64; exec \"$@\"", "sh"));
    limited.addAll(Ximax.java(Main.class.getName(), LONG_RUN, "--out", out()));

    Ximax.Result full = Ximax.launch(folder, limited).await();

    assertThat(full.code()).isEqualTo(2);
    assertThat(full.err())
        .contains("checkpoint.bin", "Earlier results are whole")
        .doesNotContain("Exception");
    assertThat(runFolder().resolve("result.json")).hasContent(earlier);
    assertSameRun(resume().json().get(0), unbroken);
  }

  @Test
  void unwritableFolderGivesAClearError() throws Exception {
    Ximax.Result result =
        Ximax.start(folder, LONG_RUN, "--out", Files.writeString(out(), "a file").resolve("below"))
            .await();

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("cannot write", out().toString());
    assertThat(out()).hasContent("a file");
  }
}
