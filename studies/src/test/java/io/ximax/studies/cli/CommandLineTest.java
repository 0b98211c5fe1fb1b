package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;

/** The commands, their JSON fields and their exit codes. */
class CommandLineTest {
  @TempDir private Path folder;

  private static DMatrixRMaj matrix(JsonNode rows) {
    return new DMatrixRMaj(
        rows.valueStream()
            .map(row -> row.valueStream().mapToDouble(JsonNode::asDouble).toArray())
            .toArray(double[][]::new));
  }

  @Test
  void analyzeGivesAnElementForEachCriterion() throws IOException {
    JsonNode results = Ximax.run("analyze skylab-active --json").json();

    assertThat(results.findValuesAsText("criterion"))
        .containsExactly("classic", "weighted", "quadratic");
    assertThat(results.get(0).fieldNames())
        .toIterable()
        .contains(
            "model",
            "nominal",
            "margin",
            "atLimit",
            "exactMargin",
            "nominalCertified",
            "subsystems");
    assertThat(results.at("/0/subsystems/1/eta/3").asDouble())
        .isCloseTo(661.6879, withinPercentage(0.01));
    assertThat(matrix(results.at("/0/subsystems/1/H")).numRows).isEqualTo(5);
  }

  @Test
  void analyzeShowsTheReportsFiguresTheSameInEveryLocale() throws Exception {
    Ximax.Result turkish =
        Ximax.launch(
                folder,
                Ximax.java(
                    "-Duser.language=tr -Duser.country=TR -Dfile.encoding=ISO-8859-9",
                    Main.class.getName(),
                    "analyze skylab-active --criterion CLASSIC"))
            .await();

    assertThat(turkish.out())
        .isEqualTo(Ximax.run("analyze skylab-active --criterion classic").out())
        .contains(
            "not reached",
            "the exact margin, 2.018",
            "427.5996",
            "661.6881",
            "314.5271",
            "aggregate");
  }

  @Test
  void optimizedDesignGivesItsMarginAgainFromJsonAndFromTheMatFile() throws IOException {
    JsonNode run =
        Ximax.run(
                "optimize skylab-active --criterion quadratic --decay 0.01 --set Omega=0.5"
                    + " --evaluations 30 --json --out",
                folder)
            .json()
            .get(0);
    Map<String, Double> values = new HashMap<>(Map.of("Omega", 0.5));
    run.at("/optimized/gains").forEachEntry((name, value) -> values.put(name, value.asDouble()));
    LyapunovFunctions functions =
        Analysis.of(ModelFile.builtIn("skylab-active").compile(values).system().withDecay(0.01))
            .functions(run.at("/optimized/G").valueStream().map(CommandLineTest::matrix).toList());
    Path certificate = folder.resolve(run.get("certificate").asText());
    var mat = Mat5.readFromFile(certificate.resolveSibling("design.mat").toFile());

    assertThat(run.fieldNames())
        .toIterable()
        .contains(
            "format",
            "model",
            "criterion",
            "optimizer",
            "seed",
            "decay",
            "nominal",
            "status",
            "baseline",
            "optimized",
            "improvement",
            "upperBound",
            "exactMargin",
            "nominalCertified",
            "certificate",
            "evaluations",
            "stopReason",
            "seconds");
    assertThat(Criteria.QUADRATIC.margin(functions).value())
        .isEqualTo(run.at("/optimized/margin").asDouble());
    assertThat(mat.getCell("H").getMatrix(1).getDouble(0, 2))
        .isEqualTo(functions.h().get(1).get(0, 2));
    assertThat(mat.getMatrix("gains").getDouble(2)).isEqualTo(values.get("rho"));
    assertThat(Ximax.run("verify", certificate).out())
        .startsWith("Verified: skylab-active, with the gains")
        .contains("Omega = 0.5, is stable with a decay rate above 0.01");
  }

  @Test
  void verifyExitsWithOneForAFalseClaimAndTwoForAMalformedFile() throws IOException {
    JsonNode run =
        Ximax.run("optimize whirling-disk --criterion quadratic --json --out", folder)
            .json()
            .get(0);
    JsonNode certificate =
        Json.parse(Files.readAllBytes(folder.resolve(run.get("certificate").asText())));
    ObjectNode last =
        (ObjectNode) certificate.get("pieces").get(certificate.get("pieces").size() - 1);
    last.put("to", 1.01 * last.get("to").asDouble());
    Ximax.Result stretched =
        Ximax.run(
            "verify", Files.writeString(folder.resolve("stretched.json"), certificate.toString()));

    assertThat(stretched.code()).isEqualTo(1);
    assertThat(stretched.out()).contains("NOT verified", "does not hold at a coupling of 0.919");
    assertThat(
            Ximax.run(
                    "verify",
                    Files.writeString(
                        folder.resolve("cut.json"), certificate.toString().substring(0, 99)))
                .code())
        .isEqualTo(2);
  }

  @Test
  void designFileHoldsNamesInTheEncodingThatOctaveReads() throws IOException {
    Ximax.run(
            "optimize src/test/resources/greek.yaml --criterion classic --fix-gains --json --out",
            folder)
        .json();
    Path file = Ximax.find(folder, "design.mat").get(0);

    assertThat(Mat5.readFromFile(file.toFile()).getCell("gainNames").getChar(1).getString())
        .isEqualTo("dämpfung");
    assertThat(Files.readAllBytes(file))
        .containsSequence("dämpfung".getBytes(StandardCharsets.UTF_16LE));
  }

  @Test
  void outputSaysWhichVariableWasReadAlsoOnceTheFileIsGone() throws IOException {
    Path matrix =
        Files.writeString(
            folder.resolve("plant.m"), "old = [1 0; 0 1];\nsys.A = [-1 0.5; 0.5 -2];");
    Path model =
        Files.writeString(
            folder.resolve("plant.yaml"),
            "subsystems: [1, 1]\nA: {file: plant.m, variable: sys.A}");

    assertThat(Ximax.run("analyze", model, "--json").json().at("/0/notes/0").asText())
        .startsWith("A is the variable sys.A of");
    Ximax.run("optimize", model, "--shard 1/2 --json --out", folder.resolve("out")).json();
    Files.delete(matrix);

    assertThat(Ximax.run("resume", folder.resolve("out"), "--json").json())
        .hasSize(3)
        .allMatch(run -> run.get("noteCodes").toString().contains("variable-read"));
  }

  @Test
  void geneticSaysWhatEachPhaseReached() {
    assertThat(
            Ximax.run(
                    "optimize whirling-disk --criterion classic --optimizer genetic --out", folder)
                .out())
        .contains("the genetic phase reached 0.05", "the polish phase reached 0.056");
  }

  @Test
  void impossibleDecayIsInfeasibleAndNoError() throws IOException {
    JsonNode run =
        Ximax.run("optimize whirling-disk --criterion classic --decay 2 --json --out", folder)
            .json()
            .get(0);

    assertThat(run.get("status").asText()).isEqualTo("infeasible");
    assertThat(run.at("/optimized/margin").doubleValue()).isZero();
    assertThat(List.of(run.get("certificate"), run.get("improvement"))).allMatch(JsonNode::isNull);
    assertThat(run.at("/notes/0").asText()).contains("radial", "-0.5 +/- 0.8660254i");
  }

  @Test
  void instabilityAnIdleGainAndAGainAtItsBoundAreAllSaid() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "gains: {k: {value: 1, min: 1, max: 2}, idle: {value: 0, min: 0, max: 1}}\n"
                + "subsystems: [1, 1]\n"
                + "A: [[-sqrt(k), 3], [3, -1]]");

    assertThat(Ximax.run("analyze", model).out())
        .contains("Verdict: unstable", "No proof can pass the exact margin, 0.3334");
    assertThat(
            Ximax.run("optimize", model, "--criterion weighted --out", folder.resolve("out"))
                .out()
                .replace('\n', ' '))
        .contains("[UNSTABLE]", "gain idle appears nowhere", "gain k ends at a bound");
  }

  @Test
  void marginThatIsLostInRoundingIsExplained() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "subsystems: {a: [p, p']}\nequations: p'' + 20*p' + 4e10*p = 0");

    assertThat(Ximax.run("analyze", model).err()).contains("the classic margin is 0", "units");
  }

  @Test
  void printedModelIsAModelFile() throws IOException {
    Path file =
        Files.writeString(folder.resolve("mine.yaml"), Ximax.run("models skylab-passive").out());

    assertThat(Ximax.run("analyze", file).out())
        .isEqualTo(Ximax.run("analyze skylab-passive").out())
        .contains("1.888e-8");
    assertThat(Ximax.run("models --json").json().findValuesAsText("name"))
        .isEqualTo(ModelFile.builtInNames());
  }

  @ParameterizedTest
  @ValueSource(strings = {"analyze", "optimize", "run", "resume", "report", "verify", "models"})
  void everyCommandHasHelpAndVersion(String command) {
    assertThat(Ximax.run(command, "--help").out()).contains("Usage: ximax " + command, "--json");
    assertThat(Ximax.run(command, "--version").out()).startsWith("ximax ");
    assertThat(Ximax.run("--help").out()).contains(command);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "analyse skylab-active|analyze",
        "analyze skylab-activ|did you mean 'skylab-active'",
        "analyze nowhere.yaml|nowhere.yaml: no such file",
        "analyze skylab-active --criterion quadric|did you mean 'quadratic'",
        "analyze skylab-active --set omega=1|did you mean 'Omega'",
        "analyze skylab-active --set rho=51|outside its bounds",
        "analyze skylab-active --set rho=NaN|must be a finite number",
        "analyze skylab-active --set rho|NAME=VALUE",
        "analyze skylab-active --decay -1|from 0 up",
        "optimize skylab-active --optimizer cmaes|did you mean 'cma-es'",
        "optimize skylab-active --evaluations 0|evaluations must be a whole number",
        "optimize skylab-active --time soon|such as 90s",
        "optimize skylab-active --threads 0|--threads",
        "optimize skylab-active --shard 0/2|K from 1 to N",
        "optimize skylab-active --set rho=-1|outside its bounds",
        "optimize skylab-active --fixgains|--fix-gains",
        "resume nowhere|no such folder",
        "models disk|whirling-disk"
      })
  void badInputExitsWithTwoAndNamesTheCause(String command, String message) throws IOException {
    Path out = folder.resolve("out");
    Ximax.Result result =
        command.startsWith("optimize") ? Ximax.run(command, "--out", out) : Ximax.run(command);

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message).doesNotContain("Exception", "\tat ");
    assertThat(result.out()).isEmpty();
    assertThat(out).doesNotExist();
  }

  @Test
  void terminalGetsABarAndAPipeGetsLines() throws Exception {
    Ximax.Result terminal =
        Ximax.launch(
                folder,
                Ximax.java("-Dximax.terminal=true", Main.class.getName(), "optimize whirling-disk"))
            .await();

    assertThat(terminal.err()).contains("\r[====================] 3/3 runs done");
    assertThat(Ximax.start(folder, "optimize whirling-disk --evaluations 5").await().err())
        .contains("3/3 runs done", "finished already")
        .doesNotContain("\r");
  }
}
