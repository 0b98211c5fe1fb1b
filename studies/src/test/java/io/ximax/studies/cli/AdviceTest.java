package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an answer advises is accepted, and helps. */
class AdviceTest {
  private static final String PAIR =
      "subsystems: [2, 2]\nA: [0 1 0 0; -2 -0.6 0.5 0; 0 0 0 1; 0.5 0 -3 -0.8]\n";
  private static final String CASCADE = "subsystems: [1, 1]\nlinks: independent\nA: [-1 0; 1 -1]\n";
  private static final String STIFFENED =
      "gains: {k: {value: 1, min: 1, max: %s}}\nsubsystems: [1, 1]\nA: [[-k, 1], [1, -1]]\n";

  /** A run's answer on one line, and its result. */
  private record Outcome(String text, JsonNode result) {
    double margin() {
      return result.requiredAt("/optimized/margin").asDouble();
    }

    String verdict() {
      return result.get("verdict").asText();
    }

    Outcome advising(String advice) {
      assertThat(text).containsPattern("Next: .*" + Pattern.quote(advice));
      return this;
    }

    String found(String pattern) {
      Matcher found = Pattern.compile(pattern).matcher(text);
      assertThat(found.find()).as(text).isTrue();
      return found.group(1);
    }
  }

  @TempDir private Path folder;

  private Path file(String model) throws IOException {
    return Files.writeString(folder.resolve("plant.yaml"), model);
  }

  private Outcome optimize(String model, String options) throws IOException {
    Path out = Files.createTempDirectory(folder, "out");
    Ximax.Result run = Ximax.run("optimize", file(model), (options + " --out").strip(), out);
    assertThat(run.code()).as(run.err()).isZero();
    return new Outcome(
        run.out().replaceAll("\\s+", " "), Ximax.run("report --json", out).json().get(0));
  }

  private String analyze(String model) throws IOException {
    Ximax.Result run = Ximax.run("analyze", file(model));
    return (run.out() + run.err()).replaceAll("\\s+", " ");
  }

  @Test
  void aCascadeIsStableAtAnyCouplingAndALimitWorksByItself() throws IOException {
    assertThat(optimize(CASCADE, "").advising("It is a cascade").text())
        .doesNotContain("limit:", "raise");
    assertThat(analyze(CASCADE)).containsOnlyOnce("cascade");
    assertThat(optimize(CASCADE + "coupling: {limit: 1000}", "").margin()).isEqualTo(1000);
  }

  @Test
  void theLimitThatItOffersRaisesTheMargin() throws IOException {
    String weak = "subsystems: [1, 1]\nA: [-1 0.002; 0.002 -1]\n";
    Outcome first = optimize(weak, "--criterion weighted");
    assertThat(first.margin()).isEqualTo(100);
    assertThat(optimize(weak + first.found("add '(.*?)' to"), "--criterion weighted").margin())
        .isBetween(499.0, 500.0);
  }

  @Test
  void aStatedCouplingsLimitCanBeRaised() throws IOException {
    String model =
        "coupling: {name: g, nominal: 1, limit: %s}\n"
            + "subsystems: [1, 1]\n"
            + "A: [[-1, g/50], [g/50, -1]]";
    assertThat(
            optimize(model.formatted(10), "--criterion weighted")
                .advising("raise the coupling's limit")
                .margin())
        .isEqualTo(10);
    assertThat(optimize(model.formatted(100), "--criterion weighted").margin())
        .isBetween(49.9, 50.0);
  }

  @Test
  void anUnstableLoopWithoutGainsNeedsAnotherController() throws IOException {
    String model = "plant: 1/(s - 1)\ncontroller: ";
    assertThat(optimize(model + 0.5, "").advising("change the controller").verdict())
        .isEqualTo("unstable");
    assertThat(optimize(model + "{order: 0}", "").verdict()).isEqualTo("stable");
  }

  @Test
  void aLongerTimeProvesMore() throws IOException {
    String search = "--criterion classic --optimizer cma-es --evaluations 5000 --time ";
    String skylab = ModelFile.builtInText("skylab-active");
    assertThat(optimize(skylab, search + "0.001s").advising("a larger --time").margin())
        .isLessThan(optimize(skylab, search + "1h").margin());
  }

  @Test
  void oneSubsystemHasNoNeighbours() throws IOException {
    String model =
        "coupling: {name: k, nominal: 10}\n"
            + "states: [y, y']\n"
            + "equations: [\"y'' + 2*y' - 8*y + k*y = 0\"]";
    assertThat(analyze(model) + optimize(model, "").text())
        .contains("at k = 0, where a margin begins")
        .doesNotContain("merge", "neighbours");
  }

  @Test
  void aSystemThatNeedsMoreCouplingSaysHowMuch() throws IOException {
    String model =
        "coupling: {name: k, nominal: 1}\n"
            + "states: [y, y']\n"
            + "equations: [\"y'' + 2*y' - 8*y + k*y = 0\"]";
    assertThat(analyze(model)).containsOnlyOnce("is stable for k above 8");
    assertThat(optimize(model, "").advising("is stable for k above 8").verdict())
        .isEqualTo("unstable");
    assertThat(optimize(model, "--set k=8.1").verdict()).isEqualTo("stable");
  }

  @Test
  void aRangeElsewhereLiesOnTheNominalSideAndIsRoundedInwards() throws IOException {
    String model =
        "coupling: {name: g, nominal: -1, limit: 10}\n"
            + "subsystems: [2]\n"
            + "A: [[4 %1$s 3*g, 0], [0, -(5 %1$s 3*g)]]";
    assertThat(analyze(model.formatted("+"))).contains("stable for -g between 1.334 and 1.666");
    assertThat(analyze(model.formatted("-")))
        .contains("[UNSTABLE]")
        .doesNotContain("stable for -g");
    assertThat(
            optimize("coupling: {name: g, nominal: -1}\nequations: [x' = x - g*x]", "").verdict())
        .isEqualTo("unstable");
  }

  /** With the links as written, it is unstable for k below -1/3. */
  @Test
  void rangesThatGrowWithTheLinksSaySo() throws IOException {
    String model =
        "uncertain: {k: {nominal: 1, min: 0.5, max: 1.5}}\n"
            + "subsystems: [1, 1]\n"
            + "A: [[-k, 1], [-1, -3]]";
    assertThat(analyze(model))
        .contains(
            "With links of just that strength, k may lie from -2.9", "At that ceiling, with k");
  }

  @Test
  void modesExactlyOnTheAxisAreNamed() throws IOException {
    assertThat(analyze("A: [0 1 0; 0 0 1; -50 -1 -50]"))
        .contains("[UNDECIDED]", "exactly on", "+/- 1i", "rest is stable")
        .doesNotContain("too near");
  }

  @Test
  void neutralIsACount() throws IOException {
    assertThat(analyze("A: [-1 1; 1 -1]\nneutral: true"))
        .contains("count of modes")
        .doesNotContain("0.25");
  }

  @Test
  void theKeysThatNotesOfferGiveAVerdict() throws IOException {
    String conserved = "A: [-1 1; 1 -1]\n";
    assertThat(analyze(conserved)).contains("[UNDECIDED]", "neutral: 1");
    assertThat(analyze(conserved + "neutral: 1")).contains("[PROVED STABLE]");
    String sampled = "A: [0.5 0.1; 0.1 0.4]\n";
    assertThat(analyze(sampled)).contains("[UNSTABLE]", "dt");
    assertThat(analyze(sampled + "dt: 1")).contains("[PROVED STABLE]");
  }

  @Test
  void eachCriterionThatItNamesProvesMore() throws IOException {
    Outcome classic = optimize(PAIR, "--criterion classic");
    Outcome next = optimize(PAIR, classic.found("use (--criterion \\w+)"));
    Outcome last = optimize(PAIR, next.found("use (--criterion \\w+)"));
    assertThat(next.margin()).isGreaterThan(classic.margin()).isLessThan(last.margin());
    assertThat(last.text()).doesNotContain("Next:");
  }

  @Test
  void fullIsNotOfferedWhereItSeeksTheSameFunction() throws IOException {
    String model =
        "uncertain: {e: {nominal: 1, min: 0.25, max: 1, varying: true}}\n"
            + "A: [[0, 1], [1 - 10*e, -0.2 - 4*e]]";
    Outcome quadratic = optimize(model, "--criterion quadratic");
    assertThat(quadratic.text()).contains("GAP OPEN").doesNotContain("--criterion full");
    assertThat(optimize(model, "--criterion full").margin()).isLessThan(1.001 * quadratic.margin());
  }

  @Test
  void theCouplingThatItOffersIsStable() throws IOException {
    Outcome unstable = optimize(PAIR, "--criterion classic --set xi=5");
    assertThat(
            optimize(
                    PAIR,
                    "--criterion classic --set xi="
                        + unstable.found("stay within xi = ([\\d.]+\\d)"))
                .verdict())
        .isEqualTo("stable");
  }

  @Test
  void aLargerBudgetProvesMore() throws IOException {
    String search = "--criterion classic --optimizer cma-es --evaluations ";
    String disk = ModelFile.builtInText("whirling-disk");
    assertThat(optimize(disk, search + 20).advising("more --evaluations").margin())
        .isLessThan(optimize(disk, search + 1000).margin());
  }

  @Test
  void mergingGivesAMarginAndFullCertifiesTheRange() throws IOException {
    String plant = "A: [1 2 0; -3 -4 0.1; 0 0.1 -1]\nsubsystems: ";
    Outcome split =
        optimize(plant + "[1, 1, 1]", "--criterion quadratic")
            .advising("merge the subsystem")
            .advising("--criterion full certifies");
    assertThat(split.text()).contains("merged with s2");
    assertThat(split.margin()).isZero();
    assertThat(optimize(plant + "[2, 1]", "--criterion quadratic").margin()).isGreaterThan(1);
    assertThat(
            optimize(plant + "[1, 1, 1]", "--criterion full").result().get("verified").asBoolean())
        .isTrue();
  }

  @Test
  void oneSubsystemOfTheTightestPairProvesMore() throws IOException {
    String plant = "A: [-1 3 0; -3 -1 0.2; 0 0.2 -1]\nsubsystems: ";
    assertThat(
            optimize(plant + "[1, 1, 1]", "--criterion weighted")
                .advising("make one subsystem of s1 and s2")
                .margin())
        .isLessThan(optimize(plant + "[2, 1]", "--criterion weighted").margin());
  }

  @Test
  void freeGainsAndWiderBoundsProveMore() throws IOException {
    Outcome fixed =
        optimize(STIFFENED.formatted(2), "--criterion weighted --fix-gains")
            .advising("let the search tune the gains");
    Outcome free =
        optimize(STIFFENED.formatted(2), "--criterion weighted").advising("widen the bounds");
    assertThat(free.margin())
        .isGreaterThan(fixed.margin())
        .isLessThan(optimize(STIFFENED.formatted(4), "--criterion weighted").margin());
  }

  @Test
  void aLowerRateIsProved() throws IOException {
    assertThat(
            optimize(PAIR, "--criterion full --decay 0.5")
                .advising("require a lower decay rate")
                .text())
        .contains("[STABLE, REQUIREMENT NOT MET]");
    assertThat(optimize(PAIR, "--criterion full --decay 0.2").text()).contains("[PROVED STABLE]");
  }

  @Test
  void theDecayGoalGivesAFasterLoop() throws IOException {
    String model = "A: [0 1; -1 0]\nB: [0; 1]\nC: [0 1]\nK: {pattern: full, limit: 1000}";
    Outcome any = optimize(model, "").advising("--goal decay");
    assertThat(any.text()).doesNotContain("widen");
    assertThat(
            optimize(model, "--goal decay").result().requiredAt("/optimized/decayRate").asDouble())
        .isGreaterThan(any.result().requiredAt("/optimized/decayRate").asDouble())
        .isGreaterThan(0.99);
  }

  @Test
  void askingForLessOrWiderBoundsMeetsARequirement() throws IOException {
    String model =
        "plant: 1/(s - 1)\ncontroller: {order: 0, limit: %s}\nrequire: {phaseMargin: %s}";
    assertThat(
            optimize(model.formatted(2, 70), "")
                .advising("widen the bounds of the gains, or ask for less")
                .text())
        .contains("NOT MET:");
    assertThat(
            optimize(model.formatted(2, 55), "").text()
                + optimize(model.formatted(4, 70), "").text())
        .doesNotContain("NOT MET");
  }

  @Test
  void tuningAsAWholeStabilizes() throws IOException {
    String model =
        "gains: {k: {value: 0, min: 0, max: 10}}\nsubsystems: [1, 1]\nA: [[1, 1], [-k, -2]]";
    assertThat(analyze(model))
        .contains("[UNSTABLE]", "'ximax optimize' searches for gains that stabilize it");
    assertThat(optimize(model, "").verdict()).isEqualTo("stable");
  }

  @Test
  void aModelThatStatesNoCouplingIsNotToldOfOneAndANoteIsSaidOnce() throws IOException {
    String model =
        "uncertain: {k: {nominal: 1, min: 0.5, max: 2}, idle: {nominal: 1, percent: 1}}\n"
            + "A: [0 1; -k -1]";
    assertThat(analyze(model)).doesNotContain("coupling", "xi").containsOnlyOnce("appears nowhere");
    assertThat(optimize(model, "").text())
        .doesNotContain("coupling")
        .contains("k may lie from")
        .containsOnlyOnce("appears nowhere");
  }
}
