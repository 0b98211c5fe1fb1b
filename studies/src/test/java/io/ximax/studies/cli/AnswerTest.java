package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a study says in words: the verdict, the margin against its ceiling, and what to do next. */
class AnswerTest {
  /**
   * Raising k stiffens one state of the first subsystem, which the link needs, and all but stops
   * the other.
   */
  private static final String TRADE =
      """
      gains: {k: {value: 0, min: 0, max: 0.99}}
      subsystems: [2, 1]
      A: [[-4 - k, 0, 1], [0, k - 1, 0], [1, 0, -4]]
      """;

  private static final String PAIR =
      "subsystems: [2, 2]\nA: [0 1 0 0; -2 -0.6 0.5 0; 0 0 0 1; 0.5 0 -3 -0.8]";

  @TempDir private Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("plant.yaml"), text);
  }

  /** The first paragraph after the heading, on one line. */
  private String answer(String model, String options) throws IOException {
    Ximax.Result result =
        Ximax.run("optimize", file(model), options + " --out", folder.resolve("out"));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out().split("\n\n", -1)[1].replaceAll("\\s+", " ");
  }

  @Test
  void gainsThatSlowTheSlowestModeAreOnlyATradeOff() throws IOException {
    assertThat(answer(TRADE, "--criterion quadratic"))
        .startsWith("plant: [PROVED STABLE] Verdict: It is stable with its own gains")
        .containsPattern(
            "could be (4|3\\.999) times.*Trade-off: The gains k = 0\\.99 give a quadratic margin of"
                + " 4\\.46.*from a decay rate of 1 to 0\\.01\\..*--decay 0\\.6")
        .doesNotContain("Gains:");
    Path proof = Ximax.find(folder, "own-gains-certificate.json").get(0);
    assertThat(Ximax.run("verify", proof, "--model", folder.resolve("plant.yaml")).out())
        .contains("Verified", "the gains k = 0,");

    Files.delete(proof);
    assertThat(Ximax.run("report", folder.resolve("out")).err())
        .contains("has lost its certificate");
  }

  @Test
  void withTheDecayRateThatItAdvisesTheTunedGainsLead() throws IOException {
    assertThat(answer(TRADE, "--criterion quadratic --decay 0.6"))
        .contains("stable with the tuned gains", "at a decay rate of 0.6", "Gains: k = 0.")
        .doesNotContain("Trade-off");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "classic|.STABLE, GAP OPEN. Verdict: It is stable.*only for links up to 0.1392 times.*35"
            + " times what is proved.*Next: .*--criterion quadratic.",
        "quadratic|.STABLE, GAP OPEN. Verdict: It is stable.*only 43% of that.*Next: .*--criterion"
            + " full.*",
        "full|.PROVED STABLE. Verdict: It is stable.*4.898 times as strong.*4.899. The gap to it is"
            + " closed.",
        "full --set xi=5|.UNSTABLE. Verdict: It is unstable at xi = 5.*Next: To make it stable,"
            + " stay within xi = 4.898.*"
      })
  void theVerdictComesFirstAndTheNextStepLast(String options, String pattern) throws IOException {
    assertThat(answer(PAIR, "--criterion " + options)).matches("plant: " + pattern);
  }

  /** Independent links are not for the full criterion. */
  @ParameterizedTest
  @CsvSource({"0, false, true", "9, false, true", "0, true, false", "1, true, false"})
  void adviceNamesOnlyACriterionThatWouldRun(int parameters, boolean links, boolean full)
      throws IOException {
    String model =
        PAIR.replace(
                "-3 -0.8",
                IntStream.range(0, parameters)
                    .mapToObj("+p%s"::formatted)
                    .collect(Collectors.joining("", "-3", " -0.8")))
            + IntStream.range(0, parameters)
                .mapToObj("p%s: {nominal: 0, min: 0, max: 0.01, varying: false}"::formatted)
                .collect(Collectors.joining(", ", "\nuncertain: {", "}"))
            + (links ? "\nlinks: independent" : "");
    assertThat(answer(model, "--criterion quadratic").contains("--criterion full")).isEqualTo(full);
    assertThat(
            Ximax.run("analyze --criterion quadratic", file(model))
                .out()
                .replace('\n', ' ')
                .contains("--criterion full"))
        .isEqualTo(full);
    assertThat(Ximax.run("analyze --criterion full", file(model)).err().contains("skipped"))
        .isEqualTo(!full);
  }

  @Test
  void whereNothingEndsBelowTheLimitItIsGiven() throws IOException {
    String skew = "coupling: {nominal: 2, limit: 70}\nsubsystems: [1, 1]\nA: [[-1, xi], [-xi, -1]]";

    assertThat(answer(skew, "--criterion classic"))
        .contains("[STABLE, GAP OPEN]", "no exact margin below the limit of 70.");
    assertThat(Ximax.run("analyze --criterion classic", file(skew)).out())
        .contains("no exact margin below the limit of 70.");
  }

  @Test
  void manyGainsAreAMatrixBelowTheWords() {
    assertThat(
            Ximax.run(
                    "optimize",
                    Ximax.EXAMPLES.resolve("pendulums.yaml"),
                    "--criterion quadratic --decay 0.5 --out",
                    folder)
                .out())
        .containsPattern("(?m)^K +1 +2 +3 +4 +5 +6\n.*\n1 +-30 +-7\\.\\d+ +0 +0 +0 +0$");
  }

  @Test
  void aFreeGainThatIsSetIsSaidToBeOnlyTheStart() throws IOException {
    Function<String, String> codes =
        options ->
            Ximax.run(
                    "optimize",
                    folder.resolve("plant.yaml"),
                    "--criterion classic --json --set k=0.1" + options + " --out",
                    folder.resolve("out" + options.length()))
                .out();
    file(TRADE);

    assertThat(codes.apply("")).contains("gain-is-start");
    assertThat(codes.apply(" --fix-gains")).contains("\"done\"").doesNotContain("gain-is-start");
  }

  @Test
  void theNominalCouplingCanBeSwept() throws IOException {
    file(PAIR);
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            "models: plant.yaml\ncriteria: quadratic\nsweep: {xi: [0, 2, -3, 6]}");
    JsonNode runs = Ximax.run("run", study, "--json --out", folder.resolve("out")).json();

    assertThat(runs)
        .extracting(
            run ->
                "%s %s %s"
                    .formatted(
                        run.get("nominal"),
                        run.get("nominalCertified"),
                        run.get("verdict").asText()))
        .containsExactly(
            "0.0 true stable", "2.0 true stable", "-3.0 false stable", "6.0 false unstable");
    assertThat(
            Ximax.run(
                    "verify",
                    folder.resolve("out").resolve(runs.at("/1/certificate").asText()),
                    "--model",
                    folder.resolve("plant.yaml"))
                .out())
        .contains("whose nominal coupling of 2 it covers");
  }

  @Test
  void aParameterNamedLikeTheImpliedCouplingIsWhatIsSet() throws IOException {
    JsonNode row =
        Ximax.run(
                "analyze --json --set xi=3",
                file("parameters: {xi: 1}\nsubsystems: [1, 1]\nA: [[-1, xi], [xi, -1]]"))
            .json()
            .get(0);

    assertThat(row.get("nominal").doubleValue()).isEqualTo(1);
    assertThat(row.get("exactMargin").doubleValue()).isCloseTo(1.0 / 3, within(1e-6));
  }

  @Test
  void aFolderGainsIncludedRunsAndTheBoundOverAllGains() throws IOException {
    file(TRADE);
    Path study =
        Files.writeString(folder.resolve("study.yaml"), "models: plant.yaml\ncriteria: classic\n");
    Ximax.run("run", study, "--json --out", folder.resolve("out")).json();
    Files.writeString(
        study,
        "global: true\ninclude: [{criteria: [classic, full], decay: [0, 0.5]}]",
        StandardOpenOption.APPEND);
    JsonNode runs = Ximax.run("run", study, "--json --out", folder.resolve("out")).json();

    assertThat(runs)
        .extracting(
            run ->
                "%s %s %s"
                    .formatted(
                        run.get("criterion").asText(),
                        run.get("decay"),
                        run.get("globalBound").isNumber()))
        .containsExactly(
            "classic 0.0 true", "classic 0.5 true", "full 0.0 false", "full 0.5 false");
    assertThat(Ximax.run("resume", folder.resolve("out")).err())
        .contains("4 of 4 runs were finished already");
    assertThat(
            Ximax.run(
                    "run", Files.writeString(study, "models: plant.yaml\ninclude: {models: plnt}"))
                .err())
        .contains("did you mean 'plant'");
  }

  /** The gain helps near a coupling of 0, where the classic margin ends, and does harm at 1. */
  @Test
  void gainsThatMakeTheSystemUnstableAreNeverOffered() throws IOException {
    String harmful =
        """
        gains: {k: {value: 0, min: 0, max: 1}}
        coupling: {nominal: 1}
        subsystems: [2, 1]
        A: [[-1 - k, 50 - 40*k, xi], [0, -1, 0], [xi, 0, -2 + 3*k*xi^4]]
        """;

    assertThat(answer(harmful, "--criterion classic"))
        .contains(
            "It is stable at xi = 1 with its own gains",
            "they make the system unstable as it stands, so do not use them")
        .doesNotContain("Trade-off", "--decay", "k = ");
  }

  @Test
  void itSaysWhetherTheNominalSystemHasARateThatTheMarginDoesNotReach() throws IOException {
    assertThat(answer(PAIR, "--criterion classic --decay 0.1"))
        .contains("The required rate of 0.1 is not proved. By its eigenvalues it has 0.3154.");
    assertThat(Ximax.run("analyze --decay 0.5", file(PAIR)).out())
        .containsIgnoringWhitespaces("does not decay at the required rate");
  }
}
