package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.matrixfile.MatrixFiles;
import io.ximax.model.matrixfile.Selection;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tuning against requirements, and for a decay rate, as commands. */
class TuneTest {
  private static final String LOOP = "plant: 1/(s*(s + 1)^2)\ncontroller: {order: 1, limit: 50}\n";

  @TempDir private Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private JsonNode optimize(Path model, String flags) throws IOException {
    return Ximax.run(
            "optimize",
            model,
            (flags + " --json --out").strip(),
            Files.createTempDirectory(folder, "out"))
        .json()
        .get(0);
  }

  @Test
  void aLoopIsTunedForItsDecayRateAndEachClaimVerifiesAgainstTheModel() throws IOException {
    Path model =
        write(
            "loop.yaml",
            LOOP
                + "require: {gainMargin: 20 dB, phaseMargin: 75, peak: [{from: u, to: u, below:"
                + " 1.2}]}");
    Path out = folder.resolve("out");
    JsonNode result = Ximax.run("optimize", model, "--json --out", out).json().get(0);
    assertThat(result.get("goal").asText()).isEqualTo("decay");
    assertThat(result.get("status").asText()).isEqualTo("done");
    double rate = result.requiredAt("/optimized/provedDecay").asDouble();
    assertThat(rate)
        .isPositive()
        .isCloseTo(result.requiredAt("/optimized/decayRate").asDouble(), withinPercentage(1));
    assertThat(
            Ximax.run("verify", out.resolve(result.get("certificate").asText()), "--model", model)
                .out())
        .containsIgnoringWhitespaces("decay rate above " + rate);
    assertThat(result.get("requirements").findValuesAsText("name"))
        .containsExactly("gainMargin", "phaseMargin", "peak");
    for (JsonNode requirement : result.get("requirements")) {
      assertThat(requirement.get("met").asBoolean()).isTrue();
      assertThat(
              Ximax.run(
                      "verify",
                      out.resolve(requirement.get("certificate").asText()),
                      "--model",
                      model)
                  .out())
          .containsIgnoringWhitespaces(
              "and proves its required " + requirement.get("name").asText());
    }

    Path pasted =
        write(
            "pasted.yaml",
            Files.readString(model)
                .replace(
                    "{order: 1, limit: 50}",
                    result.requiredAt("/optimized/controller/text").asText()));
    assertThat(
            Ximax.run("analyze", pasted, "--json")
                .json()
                .get(0)
                .get("requirements")
                .findValuesAsText("met"))
        .containsExactly("true", "true", "true");
    assertThat(
            MatrixFiles.read(Ximax.find(out, "design.mat").get(0), Selection.of("den"))
                .values()
                .toDense()
                .data)
        .containsExactly(1, result.requiredAt("/optimized/gains/den0").asDouble());
    assertThat(Ximax.run("resume", out, "--json").json().get(0)).isEqualTo(result);
  }

  @Test
  void aRequirementThatNoGainsMeetIsNamedWithTheNearestDesign() throws IOException {
    // The phase margin is acos(1/k), which the bound holds to 60°.
    Path model =
        write(
            "loop.yaml",
            "plant: 1/(s - 1)\n"
                + "controller: {order: 0, limit: 2}\n"
                + "require: {phaseMargin: 70, gainMargin: 1.5}");
    Path out = folder.resolve("out");
    assertThat(Ximax.run("optimize", model, "--out", out).out())
        .containsIgnoringWhitespaces(
            "NOT MET: The phase margin at u must be at least 70 deg, and 59.97 deg is proved, which"
                + " is 10.03 deg short");
    JsonNode result = Ximax.run("resume", out, "--json").json().get(0);
    assertThat(result.get("status").asText()).isEqualTo("infeasible");
    assertThat(result.requiredAt("/optimized/gains/num0").asDouble()).isEqualTo(2);
    assertThat(result.get("requirements").findValuesAsText("met")).containsExactly("true", "false");
  }

  @Test
  void aSweepOverARequirementDrawsWhatItCosts() throws IOException {
    write(
        "loop.yaml",
        "parameters: {pm: 60}\n"
            + "plant: 1/(s*(s + 2))\n"
            + "controller: {order: 0}\n"
            + "require: {phaseMargin: pm}");
    Path out = folder.resolve("out");
    JsonNode runs =
        Ximax.run(
                "run",
                write("study.yaml", "models: [loop.yaml]\nsweep: {pm: [70, 80, 85]}"),
                "--json --out",
                out)
            .json();
    assertThat(
            runs.valueStream()
                .map(run -> run.requiredAt("/optimized/provedDecay").asDouble())
                .toList())
        .isSortedAccordingTo(Comparator.reverseOrder())
        .doesNotHaveDuplicates();
    assertThat(Files.readString(out.resolve("report.html"))).contains("Decay rate against pm");
  }

  @Test
  void aModelThatAnEarlierReleaseCouldReadKeepsTheMarginAsItsGoal() throws IOException {
    String plant = "A: [0 1; -1 0]\nB: [0; 1]\nC: [0 1]\nK: {pattern: full%s}";
    Path released = write("released.yaml", plant.formatted(", limit: 1000"));
    assertThat(optimize(released, "--criterion full").get("goal").asText()).isEqualTo("margin");
    assertThat(Ximax.run("optimize", released, "--out", folder.resolve("out")).out())
        .containsIgnoringWhitespaces("--goal decay");
    assertThat(optimize(released, "--goal decay").requiredAt("/optimized/K/0/0").asDouble())
        .isEqualTo(-2);
    Path open = write("open.yaml", plant.formatted(""));
    assertThat(optimize(open, "").get("goal").asText()).isEqualTo("decay");
    assertThat(optimize(open, "--criterion quadratic").get("goal").asText()).isEqualTo("margin");
    assertThat(Ximax.run("optimize", open, "--goal decay --criterion classic").err())
        .contains("needs the full criterion");
    assertThat(Ximax.run("optimize", open, "--goal speed").err()).contains("goal", "decay");
  }

  @Test
  void theDecayRateOfFixedGainsIsProvedToo() throws IOException {
    JsonNode result =
        optimize(
            write("plain.yaml", "uncertain: {a: {nominal: 3, min: 2, max: 4}}\nA: [[-a]]"),
            "--goal decay");
    assertThat(result.requiredAt("/optimized/provedDecay").asDouble()).isBetween(1.99, 2.0);
  }

  @Test
  void verifySaysWhatAMarginsProofLeavesOut() throws IOException {
    String loop = "equations: [x' = -x + u, u = -2*x]\nmargins: [u]\nrequire: {phaseMargin: %s}\n";
    Ximax.run(
            "optimize",
            write("loop.yaml", loop.formatted(60)),
            "--json --out",
            folder.resolve("out"))
        .json();
    Path proof = Ximax.find(folder, "requirement-1.json").get(0);

    assertThat(Ximax.run("verify", proof, "--model", write("more.yaml", loop.formatted(130))).out())
        .containsIgnoringWhitespaces("proves NONE of its requirements");
    assertThat(
            Ximax.run(
                    "verify",
                    proof,
                    "--model",
                    write(
                        "cone.yaml", loop.formatted(60) + "cones: [{into: x, from: x, bound: 10}]"))
                .out())
        .containsIgnoringWhitespaces("WITHOUT what that declares uncertain, and proves NONE");
  }

  @Test
  void requirementsAreCheckedWhenTheTimeHasRunOut() throws IOException {
    JsonNode result =
        optimize(
            write("loop.yaml", LOOP + "require: {gainMargin: 2, phaseMargin: 30}"), "--time 0.01s");
    assertThat(result.get("status").asText()).isNotEqualTo("failed");
    assertThat(result.get("requirements")).hasSize(2);
  }

  @Test
  void aRequirementBeyondAnEndlessMarginIsProvedItself() throws IOException {
    assertThat(
            Ximax.run(
                    "analyze --json",
                    write(
                        "loop.yaml",
                        "plant: 1/(0.001*s + 1)\ncontroller: 0.5\nrequire: {delayMargin: 1e4}"))
                .json()
                .at("/0/requirements/0/met")
                .asBoolean())
        .isTrue();
  }

  @Test
  void anOpenControllerIsTunedForSpeedUnlessARateIsRequired() throws IOException {
    Path model =
        write(
            "loop.yaml",
            "uncertain: {k: {nominal: 1, percent: 20}}\n"
                + "plant: k/(s*(s + 2))\n"
                + "controller: {order: 0}");
    assertThat(optimize(model, "").get("goal").asText()).isEqualTo("decay");
    assertThat(optimize(model, "--decay 0.1").get("goal").asText()).isEqualTo("margin");
    assertThat(optimize(model, "--goal margin").get("goal").asText()).isEqualTo("margin");
  }

  @Test
  void aDerivativeWithoutAFilterIsNoReasonToWidenBounds() throws IOException {
    assertThat(
            Ximax.run(
                    "optimize",
                    write(
                        "loop.yaml", "plant: 1/((s + 1)*(0.5*s + 1)*(0.2*s + 1))\ncontroller: pid"),
                    "--out",
                    folder.resolve("out"))
                .out())
        .containsIgnoringWhitespaces("require a peak from y to u")
        .doesNotContain("widen");
  }

  @Test
  void aSampledLevitatorIsStabilizedBeforeItsRequirementsAreMet() throws IOException {
    Path model =
        write(
            "loop.yaml",
            "dt: 0.002\n"
                + "plant: -280/((s^2 - 980)*(s + 100))\n"
                + "controller: {order: 2}\n"
                + "require: {phaseMargin: 30}");
    assertThat(optimize(model, "").get("status").asText()).isEqualTo("done");
  }
}
