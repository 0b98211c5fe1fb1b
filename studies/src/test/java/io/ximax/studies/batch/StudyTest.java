package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Digits;
import io.ximax.studies.Chain;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a study file stands for, and what happens to its folder when it changes. */
class StudyTest {
  private static final String DISK = "models: whirling-disk\ncriteria: classic\n";

  @TempDir private Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Ximax.Result run(String study, String options) throws IOException {
    return Ximax.run(
        "run", Files.writeString(folder.resolve("study.yaml"), study), "--out", out(), options);
  }

  private Map<Path, String> results() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    for (Path file : Ximax.find(out(), "result.json")) {
      contents.put(file, Files.readString(file));
    }
    return contents;
  }

  @Test
  void runsAreTheProductOfTheListsWithoutDuplicates() throws IOException {
    JsonNode runs =
        run(
                "Models: [whirling-disk, whirling-disk]\n"
                    + "CRITERIA: [Classic, classic, weighted]\n"
                    + "fixgains: [yes, no]\n"
                    + "seeds: [1, 2, 2]\n"
                    + "sweep: {b: {from: 0.4, to: 0.8, steps: 3}}",
                "--json")
            .json();

    assertThat(runs).hasSize(12);
    assertThat(runs.findValuesAsText("b")).containsOnly("0.4", "0.6", "0.8");
    assertThat(Files.readAllLines(out().resolve("summary.csv")))
        .hasSize(13)
        .first()
        .asString()
        .startsWith(
            "id,model,criterion,fixGains,decay,sweep.b,optimizer,seed,status,baseline,optimized");
  }

  @Test
  void summaryGivesBestMedianAndWorstAcrossSeeds() throws IOException {
    String study = DISK + "optimizers: cma-es\nseeds: [1, 2, 3]\nbudget: {evaluations: 200}";
    List<String> margins =
        run(study, "--json")
            .json()
            .valueStream()
            .map(r -> r.at("/optimized/margin").asDouble())
            .sorted(Comparator.reverseOrder())
            .map(Digits::down)
            .toList();

    assertThat(margins).doesNotHaveDuplicates();
    assertThat(run(study, "--threads 1").out())
        .containsPattern("best +median +worst")
        .containsPattern(String.join(" +", margins));
  }

  @Test
  void failedRunIsRecordedAndTheOthersGoOn() throws IOException {
    Ximax.Result result =
        run("models: skylab-passive\ncriteria: classic\nsweep: {m: [0, 227]}", "--json");
    JsonNode runs = Json.parse(result.out().getBytes(StandardCharsets.UTF_8));

    assertThat(result.code()).isEqualTo(1);
    assertThat(runs.findValuesAsText("status")).containsExactly("failed", "done");
    assertThat(runs.at("/0/error").asText())
        .startsWith("parameter sigma1")
        .contains("divides by zero");
  }

  @Test
  void moreSeedsAndSweepValuesAddRunsAndLeaveTheOthers() throws IOException {
    run(DISK + "sweep: {b: 0.6}", "--json").json();
    Map<Path, String> before = results();

    assertThat(
            run(
                    "# reworded\nname: other\n"
                        + DISK
                        + "seeds: [2, 1]\nsweep: {b: {from: 0.4, to: 0.8, steps: 3}}",
                    "--json")
                .json())
        .hasSize(6);
    assertThat(results()).hasSize(6).containsAllEntriesOf(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plant.csv|0.5|0.6|model.plant.A was",
        "plant.yaml|max: 2|max: 3|model.plant.gains.k.max was '2', and is now '3'",
        "plant.yaml|{a: 1, b: 1}|{b: 1, a: 1}|subsystems were [a, b], and are now [b, a]",
        "study.yaml|decay: 0|decay: 0.1|decay[1] was '0.0', and is now '0.1'",
        "study.yaml|classic|weighted|criteria[1] was 'classic'",
        "study.yaml|starts: 2|sweep: {k: 2}|sweep.k was absent",
        "study.yaml|starts: 2|starts: 3|starts was '2'"
      })
  void changedStudyIsRefusedWithWhatDiffers(String file, String from, String to, String message)
      throws IOException {
    Files.writeString(folder.resolve("plant.csv"), "-1,0.5\n1,-1");
    Files.writeString(
        folder.resolve("plant.yaml"),
        "gains: {k: {value: 1, min: 0, max: 2}}\nsubsystems: {a: 1, b: 1}\nA: plant.csv");
    run("models: plant.yaml\ncriteria: classic\ndecay: 0\nstarts: 2", "--json").json();
    Map<Path, String> before = results();
    Files.writeString(
        folder.resolve(file), Files.readString(folder.resolve(file)).replace(from, to));

    Ximax.Result refused = Ximax.run("run", folder.resolve("study.yaml"), "--out", out());

    assertThat(refused.code()).isEqualTo(2);
    assertThat(refused.err()).contains(message, "--out");
    assertThat(results()).isEqualTo(before);
  }

  @Test
  void largerBudgetContinuesInAMovedFolderWithoutTheSourceFiles() throws IOException {
    Path model = Chain.write(folder, 3);
    String study =
        "models: chain3.yaml\ncriteria: quadratic\noptimizers: cma-es\nbudget: {evaluations: 300}";
    run(study, "--json").json();
    JsonNode unbroken =
        Ximax.run(
                "run",
                folder.resolve("study.yaml"),
                "--evaluations 900 --json --out",
                folder.resolve("unbroken"))
            .json();
    Path moved = Files.move(out(), folder.resolve("moved elsewhere"));
    Files.delete(model);
    Files.delete(folder.resolve("chain3.mtx"));

    Ximax.Result resumed = Ximax.run("resume", moved, "--evaluations 900 --json");

    assertThat(resumed.err()).contains("resuming after 300 evaluations");
    assertThat(resumed.json().at("/0/optimized")).isEqualTo(unbroken.at("/0/optimized"));
    assertThat(Ximax.run("resume", moved, "--evaluations 100 --json").json())
        .isEqualTo(resumed.json());
  }

  @Test
  void timeBudgetStopsARunAndMoreTimeContinuesIt() throws IOException {
    String study =
        "models: skylab-active\ncriteria: weighted\noptimizers: bobyqa\nbudget: {time: 1ms}";
    JsonNode first = run(study, "--json").json().get(0);

    assertThat(first.get("stopReason").asText()).isEqualTo("time");
    assertThat(run(study, "--json --time 1h --evaluations 200").json().at("/0/evaluations").asInt())
        .isEqualTo(200);
  }

  @Test
  void shardsSplitTheRunsAndTheSummaryListsTheMissing() throws IOException {
    String study = DISK + "seeds: [1, 2, 3]";

    assertThat(run(study, "--shard 1/2").out())
        .containsPattern("missing: .*seed-2")
        .contains("1 of 3 runs are missing");
    assertThat(Files.readString(out().resolve("summary.csv"))).contains(",2,missing,");
    assertThat(run(study, "--shard 2/2").out()).doesNotContain("missing");
    assertThat(results()).hasSize(3);
  }

  @Test
  void changingSeedsAndSweepTogetherInventsNoRuns() throws IOException {
    run(DISK + "seeds: 1\nsweep: {b: [1, 2]}", "--json").json();

    assertThat(run(DISK + "seeds: 2\nsweep: {b: 3}", "--threads 1").out())
        .contains("in 3 runs")
        .doesNotContain("missing");
    assertThat(Ximax.run("resume", out(), "--evaluations 9 --json").json()).hasSize(3);
    assertThat(
            run(
                    DISK.replace("classic", "[classic, weighted]")
                        + "seeds: [1, 2]\nsweep: {b: [1, 2, 3]}",
                    "--json")
                .json())
        .hasSize(12);
  }

  @Test
  void seedsWithUnlikeBudgetsAreSaidToBe() throws IOException {
    run(DISK + "optimizers: cma-es", "--json --evaluations 200").json();

    assertThat(run(DISK + "optimizers: cma-es\nseeds: [1, 2]", "--evaluations 20").out())
        .contains("larger budget than others");
    assertThat(Ximax.run("resume", out(), "--evaluations 200").out())
        .doesNotContain("larger budget");
  }

  @Test
  void lostCertificateIsMadeAgain() throws IOException {
    Path certificate = out().resolve(run(DISK, "--json").json().at("/0/certificate").asText());
    Files.delete(certificate);
    run(DISK, "--json").json();

    assertThat(Ximax.run("verify", certificate).code()).isZero();
  }

  @Test
  void damagedResultIsMadeAgain() throws IOException {
    JsonNode first = run(DISK, "--json").json();
    Files.writeString(Ximax.find(out(), "result.json").get(0), "{\"format\": 1, \"sta");

    Ximax.Result again = run(DISK, "--json");

    assertThat(again.err()).contains("damaged");
    assertThat(again.json().at("/0/optimized")).isEqualTo(first.at("/0/optimized"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seed: 1|line 3: unknown key 'seed'; did you mean 'seeds'",
        "Criteria: weighted|line 3: duplicate key",
        "seeds: []|empty list",
        "seeds: 1.5|whole number",
        "sweep: {bb: [1]}|did you mean 'b'",
        "sweep: {b: {from: 1, to: 2}}|needs the key 'steps'",
        "budget: {time: -1m}|duration",
        "kind: teher|did you mean 'tether'",
        "sweep: {b: {from: 1, to: 2, steps: 99999}, c: {from: 1, to: 2, steps: 99999}}|above the"
            + " limit of 100000",
        "format: 2|use a newer ximax",
        "fixGains: maybe|true or false"
      })
  void badStudyIsRefusedBeforeAnythingIsWritten(String line, String message) throws IOException {
    Ximax.Result result = run(DISK + line, "--json");

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(out()).doesNotExist();
  }
}
