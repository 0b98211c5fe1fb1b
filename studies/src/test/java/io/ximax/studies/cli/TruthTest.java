package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small models on which an answer was once false, or of no use. */
class TruthTest {
  private static final Path CASES = Path.of("src/test/resources/truth");

  @TempDir private Path folder;

  private Ximax.Result optimize(Path model, String options) {
    return Ximax.run("optimize", model, (options + " --out").strip(), folder.resolve("out"));
  }

  private JsonNode runs() throws IOException {
    return Ximax.run("report --json", folder.resolve("out")).json();
  }

  private Path write(String model) throws IOException {
    return Files.writeString(folder.resolve("model.yaml"), model);
  }

  /** The gains of an answer, in its sentence or in its one row of K, as options for analyze. */
  private static List<String> printedGains(String answer) {
    Matcher row = Pattern.compile("\nK .*\n-.*\n1 +(.*)").matcher(answer);
    if (row.find()) {
      String[] gains = row.group(1).split(" +");
      return IntStream.range(0, gains.length)
          .mapToObj(k -> "K_1_%s=%s".formatted(k + 1, gains[k]))
          .toList();
    }
    Matcher sentence = Pattern.compile("\nGains: +(.*(?:\n {2,}.*)*)").matcher(answer);
    assertThat(sentence.find()).as(answer).isTrue();
    return List.of(sentence.group(1).replaceAll("\\s", "").split(","));
  }

  private static String verdictAt(Path model, List<String> gains) throws IOException {
    return Ximax.run("analyze", model, "--json --set " + String.join(" --set ", gains))
        .json()
        .at("/0/verdict")
        .asText();
  }

  @ParameterizedTest
  @ValueSource(strings = {"double-integrator", "pi", "cart-pole"})
  void theSimplestPlantsAreStabilizedWithNoFlags(String name) throws IOException {
    Path model = CASES.resolve(name + ".yaml");
    String answer = optimize(model, "").out();

    assertThat(verdictAt(model, printedGains(answer))).isEqualTo("stable");
    assertThat(runs().findValuesAsText("verdict")).containsOnly("stable");
    for (Path certificate : Ximax.find(folder, "certificate.json")) {
      assertThat(Ximax.run("verify", certificate, "--model", model).code()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"weighted", "quadratic", "full", "weighted --optimizer nelder-mead"})
  void thePrintedGainsAreShortAndAreTheProvedOnes(String criterion) throws IOException {
    Path model =
        write(
            "subsystems: [2, 1]\n"
                + "gains: {d: {value: 1, min: 0, max: 9}}\n"
                + "A: [0 1 0; -1 -2+(d-2.7182818)^2/4 1; 0 1 -1]\n");
    List<String> printed = printedGains(optimize(model, "--criterion " + criterion).out());
    Evidence certificate =
        CertificateFile.readEvidence(Ximax.find(folder, "certificate.json").get(0));
    String digits = printed.get(0).substring("d=".length());

    assertThat(certificate.subject().gains())
        .containsExactly(Map.entry("d", Double.valueOf(digits)));
    assertThat(digits).hasSizeLessThanOrEqualTo(8);
    if (criterion.equals("full")) {
      // With the damping c, the exact margin squared is c + 1 − 1/(c + 1), and d = 2.7 would lose
      // 1.7e-5 of that margin.
      assertThat(digits).isEqualTo("2.72");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"quadratic", "full", "weighted --optimizer cma-es"})
  void gainsThatGainNothingAreNotRecommended(String criterion) {
    assertThat(optimize(CASES.resolve("flat-gain.yaml"), "--criterion " + criterion).out())
        .contains("with its own gains")
        .doesNotContain("Gains:");
  }

  /** The integrator is a subsystem that no gain reaches, so no margin guides the search. */
  @Test
  void stabilizingGainsAreOfferedWhereTheStatedSubsystemsGiveNoMargin() throws IOException {
    Path model =
        write("subsystems: [1, 1]\n" + Files.readString(CASES.resolve("double-integrator.yaml")));
    String answer = optimize(model, "--criterion quadratic").out();

    assertThat(verdictAt(model, printedGains(answer))).isEqualTo("stable");
    assertThat(answer).doesNotContain("no stabilizing gains");
  }

  /**
   * An aggregate sees only the sizes of the links, and so likes k = 0 best. Only k above 0.5 is
   * stable.
   */
  @Test
  void stabilizingGainsComeBeforeAGreaterMargin() throws IOException {
    Path model =
        write(
            "subsystems: [1, 1, 1]\n"
                + "gains: {k: {value: 0, min: 0, max: 5}}\n"
                + "A: [-1 2 0; 1 -1 4*k; 0 -k -1]\n");
    String answer = optimize(model, "--criterion weighted").out();

    assertThat(verdictAt(model, printedGains(answer))).isEqualTo("stable");
  }

  @Test
  void aDesignThatIsProvedLessFarThanTheBaselineIsNamedInANote() throws IOException {
    optimize(
        write(
            """
            uncertain: {q: {nominal: 0, min: -1, max: 1}}
            gains: {g: {value: 0, min: 0, max: 1}}
            A: [["((q - 0.37)^2 + 1e-14*(1 - 20*g))*(q - 2 - g)"]]
            """),
        "--criterion full --evaluations 20");
    JsonNode run = runs().get(0);

    assertThat(run.get("noteCodes").toString()).contains("design-unproved");
    assertThat(run.at("/optimized/gains/g").asDouble()).isZero();
    assertThat(run.at("/optimized/margin").asDouble()).isBetween(1.998, 2.0);
  }

  /** At the best gains the first try of the cells spends twice its share of their budget. */
  @Test
  @Tag("long")
  void aTunedDesignIsProvedAndLeads() throws IOException {
    String answer =
        optimize(CASES.resolve("dropped-design.yaml"), "--criterion full --decay 0.03").out();

    assertThat(runs().at("/0/optimized/margin").asDouble()).isBetween(3.5, 3.51);
    assertThat(answer).contains("with the tuned gains");
  }

  @Test
  void linksThatLeaveTheDiagonalAreToldFromThoseThatDoNot() throws IOException {
    assertThat(
            optimize(CASES.resolve("diffusive.yaml"), "--criterion quadratic")
                .out()
                .replace('\n', ' '))
        .contains(
            "while each subsystem's own block stays as it is",
            "{nominal: 1, min: 0, max: 1, varying: true}");

    Path advised =
        write(
            "subsystems: [1, 1]\n"
                + "uncertain: {c: {nominal: 1, min: 0, max: 1, varying: true}}\n"
                + "A: [-2-c c; c 0.2-c]\n");
    assertThat(Ximax.run("analyze --json", advised).json().at("/0/verdict").asText())
        .isEqualTo("unstable");
  }

  @Test
  void aFilterInCompanionFormIsShownUnstableWithoutFalseDigits() throws IOException {
    Ximax.Result result = optimize(CASES.resolve("bandpass.yaml"), "--criterion weighted");
    JsonNode run = runs().get(0);

    assertThat(run.get("verdict").asText()).isEqualTo("unstable");
    assertThat(result.out()).doesNotContain("1.00", "1.01");
    assertThat(
            Ximax.run(
                    "verify", folder.resolve("out").resolve(run.get("verdictCertificate").asText()))
                .out())
        .contains("is unstable in discrete time");
  }

  @Test
  void theAnswerSaysThatANeutralModeGrows() throws IOException {
    Path model = write("neutral: 1\nA: [-1 1; 1 -0.9999]");

    assertThat(Ximax.run("analyze", model).out()).contains("[STABLE BUT FOR A GROWING MODE]");
    assertThat(optimize(model, "").out())
        .containsIgnoringWhitespaces(
            "[STABLE BUT FOR A GROWING MODE] Verdict: It is stable, apart from the neutral modes at"
                + " 5.000125e-5 (one grows, with a doubling time of 13900)");
    assertThat(runs().at("/0/neutral/doublingTime").asDouble())
        .isCloseTo(Math.log(2) / 5.000125e-5, withinPercentage(1e-4));
  }

  @Test
  void aCertificateKeepsTheSubsystemsThatItRecords() throws IOException {
    String plant = "A: [-1 0.1 0.2; 0.1 -2 0.1; 0.3 0.1 -3]\n";
    optimize(write("subsystems: [[1, 3], [2]]\n" + plant), "--criterion weighted");
    Path certificate = Ximax.find(folder, "certificate.json").get(0);

    assertThat(Ximax.run("verify", certificate, "--model", write(plant)).code()).isZero();
    assertThat(
            Ximax.run("verify", certificate, "--model", write("subsystems: [1, 2]\n" + plant))
                .code())
        .isEqualTo(1);
    assertThat(
            Ximax.run("verify", certificate, "--model", write("links: independent\n" + plant))
                .code())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2})
  void gainsThatReplaceThoseOfAShortMarginHaveTheRequiredDecayRate(double decay)
      throws IOException {
    optimize(
        write("dt: 0.1\nA: [1 0.1; 0 1]\nB: [0.005; 0.1]\nK: {pattern: full, limit: 100}"),
        "--criterion quadratic --decay " + decay);

    assertThat(runs().at("/0/optimized/decayRate").asDouble()).isGreaterThan(decay);
  }

  @Test
  void aLargeModelsGainsAreRoundedAtNoMoreCostThanASmallOnes() throws IOException {
    String equations =
        IntStream.range(0, 11)
            .mapToObj(
                i ->
                    "  - x%1$s'' + (2 - (d - 2.7182818)^2/4)*x%1$s' + x%1$s = 0.3*x%2$s'\n"
                        .formatted(i, (i + 1) % 11))
            .collect(Collectors.joining());
    List<String> subsystems =
        IntStream.range(0, 11).mapToObj("[x%1$s, x%1$s']"::formatted).toList();
    optimize(
        write(
            "gains: {d: {value: 1, min: 0, max: 5}}\nsubsystems: %s\nequations:\n%s"
                .formatted(subsystems, equations)),
        "--criterion quadratic");
    JsonNode run = runs().get(0);
    JsonNode phases = run.get("phases");

    assertThat(run.at("/optimized/gains/d").asText()).startsWith("2.7").hasSizeLessThanOrEqualTo(7);
    assertThat(run.at("/optimized/margin").asDouble())
        .isBetween(
            (1 - 1e-5) * phases.get(phases.size() - 1).get("margin").asDouble(),
            run.get("upperBound").asDouble());
  }
}
