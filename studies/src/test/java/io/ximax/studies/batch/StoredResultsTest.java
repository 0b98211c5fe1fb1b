package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is said of a stored result is true, whatever has happened to its folder. */
class StoredResultsTest {
  private static final String STUDY =
      "criteria: quadratic\n"
          + "set: {d: 1.25}\n"
          + "models: {name: plant, parameters: {d: 1}, subsystems: [1, 1], A: plant.csv, B: [1, 0],"
          + " K: [0.5 - d, 0]}";

  @TempDir private Path folder;
  private Path out;
  private JsonNode first;

  @BeforeEach
  void runOnce() throws IOException {
    Files.writeString(folder.resolve("plant.csv"), "-2,0.375\n0.5,-1");
    Files.writeString(folder.resolve("study.yaml"), STUDY);
    out = folder.resolve("out");
    first = run().json().get(0);
    assertThat(first.get("nominalCertified").asBoolean()).isTrue();
  }

  private Ximax.Result run() {
    return Ximax.run("run", folder.resolve("study.yaml"), "--json --out", out);
  }

  private Path file(String name) {
    return out.resolve("runs").resolve(first.get("id").asText()).resolve(name);
  }

  private static void edit(Path file, String from, String to) throws IOException {
    assertThat(Files.readString(file)).contains(from);
    Files.writeString(file, Files.readString(file).replace(from, to));
  }

  /** Takes away what release 1.0.0 did not store. */
  private void asReleased(boolean released) throws IOException {
    if (released) {
      ObjectNode result = first.deepCopy();
      Files.writeString(
          file("result.json"),
          Json.pretty(result.without(List.of("modelDigest", "files", "noteCodes"))));
      Files.delete(file("model.sha256"));
    }
  }

  @ParameterizedTest
  @CsvSource({"matrix,false", "matrix,true", "model,false", "model,true", "set,false", "set,true"})
  void resultOfAnEditedModelIsSetAside(String what, boolean released) throws IOException {
    asReleased(released);
    switch (what) {
      case "matrix" ->
          edit(out.resolve("matrices").toFile().listFiles()[0].toPath(), "0.375", "37.5");
      case "model" -> edit(out.resolve("study.json"), "0.5 - d", "3.15 - d");
      default -> edit(out.resolve("study.json"), "1.25", "-1.4");
    }

    Ximax.Result report = Ximax.run("report", out);
    JsonNode resumed = Ximax.run("resume", out, "--json").json().get(0);

    assertThat(report.out()).doesNotContain("is stable at");
    assertThat(report.err()).contains("is not about the model");
    assertThat(resumed.get("nominalCertified").asBoolean()).isFalse();
    assertThat(resumed.get("exactMargin").asDouble()).isBetween(0.1, 1.0);
    assertThat(file("superseded-1/certificate.json")).exists();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void untouchedResultIsLeftAlone(boolean released) throws IOException {
    asReleased(released);
    String stored = Files.readString(file("result.json"));

    assertThat(run().err()).contains("finished already");
    assertThat(file("result.json")).hasContent(stored);
  }

  @Test
  void checkpointsOfAnEditedModelAreNotReplayed() throws IOException {
    Files.delete(file("result.json"));
    edit(out.resolve("study.json"), "1.25", "2");

    assertThat(Ximax.run("resume", out).err()).contains("starts again").doesNotContain("resuming");
  }

  @ParameterizedTest
  @CsvSource({
    "certificate.json,false",
    "certificate.json,true",
    "design.mat,false",
    "design.mat,true",
    "history.csv,false",
    "history.csv,true"
  })
  void lostEmptiedOrCutFileIsMadeAgain(String name, boolean released) throws IOException {
    byte[] whole = Files.readAllBytes(file(name));
    for (int kept : new int[] {-1, 0, whole.length - 9}) {
      asReleased(released);
      Files.delete(file(name));
      if (kept >= 0) {
        Files.write(file(name), Arrays.copyOf(whole, kept));
      }

      assertThat(Ximax.run("report", out).out().contains("It is stable"))
          .isEqualTo(!name.equals("certificate.json"));
      assertThat(Ximax.run("resume", out, "--json").json().at("/0/optimized"))
          .isEqualTo(first.get("optimized"));
      assertThat(file(name)).hasBinaryContent(whole);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 100})
  void lostOrCutStudyIsRestoredByRunningItAgain(int kept) throws IOException {
    String whole = Files.readString(out.resolve("study.json"));
    Files.delete(out.resolve("study.json"));
    Files.delete(out.resolve("matrices").toFile().listFiles()[0].toPath());
    if (kept >= 0) {
      Files.writeString(out.resolve("study.json"), whole.substring(0, kept));
    }

    assertThat(Ximax.run("resume", out).err()).contains("restores it");
    assertThat(run().json().get(0)).isEqualTo(first);
    assertThat(out.resolve("study.json")).hasContent(whole);
  }

  @Test
  void lostMatrixIsRestoredAndAnotherStudyIsStillRefused() throws IOException {
    Files.delete(out.resolve("matrices").toFile().listFiles()[0].toPath());
    assertThat(run().json().get(0)).isEqualTo(first);

    Files.delete(out.resolve("study.json"));
    assertThat(Ximax.run("optimize whirling-disk --out", out).err()).contains("not this study's");
  }

  /** Nothing can be moved onto a folder, just as nothing can onto a file that Excel holds. */
  @Test
  void summaryThatCannotBeReplacedLosesNothing() throws IOException {
    Files.delete(out.resolve("summary.csv"));
    Files.createDirectories(out.resolve("summary.csv/held"));

    Ximax.Result result = run();

    assertThat(result.json().get(0)).isEqualTo(first);
    assertThat(result.err()).contains("cannot be replaced", "summary.new.csv");
    assertThat(out.resolve("summary.new.csv")).content().contains(",done,");
    assertThat(out.toFile().list()).noneMatch(name -> name.endsWith(".tmp"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"skylab", "tether", "boom"})
  void referenceResultsAreTiedToTheirModelsWithOrWithoutTheirDigests(String name)
      throws IOException {
    Path copy =
        Ximax.copy(Ximax.ROOT.resolve("results/reference").resolve(name), folder.resolve(name));
    assertThat(Ximax.run("report", copy).err()).isEmpty();

    for (Path result : Ximax.find(copy, "result.json")) {
      edit(result, "\"modelDigest\"", "\"other\"");
    }
    assertThat(Ximax.run("report", copy).err()).isEmpty();

    String study = Files.readString(copy.resolve("study.json"));
    Files.writeString(copy.resolve("study.json"), study.replaceAll("(\"(?:m|Rc)\" : )", "$11"));
    assertThat(Ximax.run("report", copy).err()).contains("is not about the model");
  }
}
