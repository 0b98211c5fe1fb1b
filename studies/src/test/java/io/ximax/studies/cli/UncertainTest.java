package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Uncertain parameters, cones and links from the command line, and what {@code verify} makes of
 * changed certificates.
 */
class UncertainTest {
  private static final String OSCILLATOR =
      "uncertain: {k: {nominal: 0, min: 0, max: 1}, c: {nominal: 1, percent: 10}}\n"
          + "states: [x, x']\n"
          + "equations: [x'' + c*x' + (2 + k)*x = 0]";
  private static final String CONE = "A: [0 1; -2 -3]\ncones: {bound: 1}";
  private static final String LINKS = "subsystems: [1, 1]\nlinks: independent\nA: [-1 2; -2 -1]";

  @TempDir private Path folder;

  private Path model(String text) throws IOException {
    return Files.writeString(folder.resolve("plant.yaml"), text);
  }

  private Path certificate(String text, String criterion) throws IOException {
    Path out = Files.createTempDirectory(folder, "out");
    return out.resolve(
        Ximax.run("optimize", model(text), "--json --criterion", criterion, "--out", out)
            .json()
            .get(0)
            .get("certificate")
            .asText());
  }

  private Ximax.Result verifyChanged(Path certificate, Consumer<ObjectNode> change)
      throws IOException {
    ObjectNode json = (ObjectNode) Json.parse(Files.readAllBytes(certificate));
    change.accept(json);
    return Ximax.run(
        "verify", Files.writeString(folder.resolve("changed.json"), Json.pretty(json)));
  }

  private static ObjectNode first(ObjectNode parent, String key) {
    return (ObjectNode) parent.get(key).get(0);
  }

  @Test
  void analyzeAddsFullAndTheWorstCase() throws IOException {
    JsonNode rows = Ximax.run("analyze --json", model(OSCILLATOR)).json();
    assertThat(rows)
        .extracting(row -> row.get("criterion").asText())
        .containsExactly("classic", "weighted", "quadratic", "full");
    assertThat(rows.get(0).get("margin").isNull()).isTrue();
    assertThat(rows.get(0).get("verdict").asText()).isEqualTo("stable");
    assertThat(rows.get(0).at("/worstCase/margin").asDouble()).isCloseTo(10, within(1e-5));
    assertThat(rows.get(0).at("/worstCase/parameters/c").asDouble(Double.NaN))
        .isCloseTo(0, within(1e-6));
    assertThat(Ximax.run("analyze", model(OSCILLATOR)).out())
        .contains(
            "stable for all that is declared",
            "Its ranges could be 9.996 times as wide",
            "c matters most");
    assertThat(Ximax.run("analyze --json", model(CONE)).json()).hasSize(3);
  }

  @Test
  void verifySaysWhatMayVaryHowFarAndWhetherInTime() throws IOException {
    assertThat(
            Ximax.run(
                    "verify",
                    certificate(
                        OSCILLATOR.replace("max: 1}", "max: 1, varying: true}"), "quadratic"))
                .out())
        .containsPattern(
            "k varying in time in any way from 0 to 2\\.\\d+, and any constant c from 0\\.7\\d+ to"
                + " 1\\.2");
    assertThat(Ximax.run("verify", certificate(CONE, "classic")).out())
        .contains("any nonlinear or time-varying input within its cone, of bound 0.12");
    assertThat(Ximax.run("verify", certificate(LINKS, "weighted")).out())
        .contains("each link failing or varying in time by itself, at any factor from -0.49");
  }

  @ParameterizedTest
  @ValueSource(strings = {"quadratic", "full"})
  void widenedRangesAreRejected(String criterion) throws IOException {
    Path proof =
        certificate("uncertain: {d: {nominal: 0, min: -1, max: 1}}\nA: [[-2 + d]]", criterion);
    assertThat(verifyChanged(proof, json -> first(json, "uncertain").put("max", 0.5)).code())
        .isZero();
    assertThat(verifyChanged(proof, json -> first(json, "uncertain").put("max", 1.01)).out())
        .contains("do not cover");
    assertThat(verifyChanged(proof, json -> json.put("to", 2.01)).code()).isOne();
    assertThat(verifyChanged(proof, json -> json.put("nominal", 0.99)).code()).isOne();
    Ximax.Result both =
        verifyChanged(
            proof,
            json -> {
              first(json, "uncertain").put("max", 1.01);
              json.get("cells")
                  .forEach(
                      cell ->
                          ((ArrayNode) cell.get("high"))
                              .set(1, 1.02 * cell.get("high").get(1).asDouble()));
            });
    assertThat(both.out()).contains("the Lyapunov inequality does not hold");
  }

  @Test
  void aConstantParameterCannotBeRelabelledAsVarying() throws IOException {
    assertThat(
            verifyChanged(
                    certificate(OSCILLATOR, "full"),
                    json -> first(json, "uncertain").put("varying", true))
                .out())
        .contains("NOT verified", "k is said to vary in time");
    assertThat(
            verifyChanged(
                    certificate(OSCILLATOR, "full"),
                    json -> first(json, "uncertain").put("varying", "yes"))
                .code())
        .isEqualTo(2);
  }

  @Test
  void widenedConesAndLinksAreRejected() throws IOException {
    assertThat(
            verifyChanged(
                    certificate(CONE, "quadratic"),
                    json -> first(json, "cones").put("bound", 1.001))
                .code())
        .isOne();
    Consumer<ObjectNode> longer =
        json -> ((ArrayNode) first(json.put("to", 0.501), "cells").get("high")).set(0, 0.501);
    assertThat(verifyChanged(certificate(LINKS, "quadratic"), longer).code()).isOne();
    assertThat(
            verifyChanged(certificate(CONE, "quadratic"), json -> first(json, "cells").remove("Z"))
                .code())
        .isEqualTo(2);
    assertThat(
            verifyChanged(certificate(CONE, "quadratic"), json -> json.put("absolute", true))
                .code())
        .isEqualTo(2);
  }

  @Test
  void aProofWithoutTheDeclarationsIsNotAboutTheModel() throws IOException {
    Path plain = certificate(LINKS.replace("independent", "common"), "full");
    assertThat(Ximax.run("verify", plain, "--model", model(LINKS)).out())
        .contains("not about the model's independent links");
    assertThat(verifyChanged(plain, json -> json.putArray("links").add(1).add(1)).code())
        .isEqualTo(2);
    Path narrow = certificate(OSCILLATOR, "full");
    assertThat(Ximax.run("verify", narrow, "--model", model(OSCILLATOR)).code()).isZero();
    assertThat(Ximax.run("verify", narrow, "--model", model(OSCILLATOR.replace("10", "20"))).out())
        .contains("the model has", "from 0.8 to 1.2");
  }

  @Test
  void aStudySweepsResumesAndDrawsTheRegion() throws IOException {
    model("gains: {g: {value: 0, min: 0, max: 1}}\n" + OSCILLATOR.replace("c*x'", "(c + g)*x'"));
    Path study =
        Files.writeString(folder.resolve("study.yaml"), "models: plant.yaml\nsweep: {c: [0.5, 1]}");
    Path out = folder.resolve("out");
    assertThat(Ximax.run("run", study, "--evaluations 5 --out", out).code()).isZero();
    JsonNode runs = Ximax.run("resume", out, "--evaluations 100 --json").json();
    assertThat(runs)
        .filteredOn(run -> run.get("criterion").asText().equals("full"))
        .extracting(run -> (int) Math.round(run.at("/worstCase/margin").asDouble()))
        .containsExactly(30, 20);
    Path witness = out.resolve(runs.get(0).at("/worstCase/certificate").asText());
    assertThat(Ximax.run("verify", witness, "--model", folder.resolve("plant.yaml")).out())
        .contains("is unstable at a coupling of", "with the constant values k = ");
    assertThat(
            verifyChanged(witness, json -> ((ObjectNode) json.get("witness")).put("at", 1)).out())
        .contains("outside its parameter's range");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("Uncertain parameters", "\"AREA\"", "\"CROSSES\"");
  }
}
