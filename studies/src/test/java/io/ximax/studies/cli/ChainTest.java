package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Chain;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chains from sparse files, from where everything runs to where dense work is skipped. */
class ChainTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "10,classic,0.02850617",
    "10,weighted,0.1531520",
    "10,quadratic,0.3876875",
    "30,quadratic,0.3765157",
    "1000,classic,0.02752305",
    "1000,weighted,0.1470014"
  })
  void baselines(int count, String criterion, double expected) throws IOException {
    assertThat(
            Ximax.run("analyze", Chain.write(folder, count), "--json --criterion", criterion)
                .json()
                .at("/0/margin")
                .asDouble())
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"10,classic,0.02850617", "10,quadratic,0.604584", "30,quadratic,0.582695"})
  void optima(int count, String criterion, double expected) throws IOException {
    JsonNode run =
        Ximax.run(
                "optimize",
                Chain.write(folder, count),
                "--json --criterion",
                criterion,
                "--out",
                folder.resolve("out"))
            .json()
            .get(0);

    assertThat(run.at("/optimized/margin").asDouble())
        .isCloseTo(expected, withinPercentage(1e-3))
        .isLessThan(run.get("upperBound").asDouble());
    assertThat(run.get("verified").asBoolean()).isTrue();
  }

  @Test
  void exactMarginIsSkippedAboveItsSizeUnlessForced() throws IOException {
    Path large = Chain.write(folder, 76);
    Ximax.Result skipped = Ximax.run("analyze", large, "--json --criterion classic");

    assertThat(
            Ximax.run("analyze", Chain.write(folder, 10), "--json")
                .json()
                .at("/0/exactMargin")
                .asDouble())
        .isCloseTo(2.098849, withinPercentage(1e-4));
    assertThat(skipped.err()).contains("the exact margin is skipped", "--force");
    assertThat(skipped.json().at("/0/exactMargin").isNull()).isTrue();
    assertThat(
            Ximax.run("analyze", large, "--json --criterion classic --force")
                .json()
                .at("/0/exactMargin")
                .asDouble())
        .isBetween(2.0, 2.098849);
  }

  @Test
  void largeModelIsCertifiedUnderEveryCriterion() throws IOException {
    Path model = Chain.write(folder, 1000);
    Path out = folder.resolve("out");

    JsonNode runs = Ximax.run("optimize", model, "--json --out", out).json();

    assertThat(runs)
        .hasSize(3)
        .allSatisfy(
            run ->
                assertThat(
                        Ximax.run(
                                "verify",
                                out.resolve(run.get("certificate").asText()),
                                "--model",
                                model)
                            .out())
                    .contains("Verified"));
    assertThat(runs.at("/2/optimized/margin").asDouble())
        .isBetween(0.579728, runs.at("/2/upperBound").asDouble());
    assertThat(runs.at("/2/decomposition").asText()).isEqualTo("cliques");
    assertThat(runs.at("/2/optimized/exponents")).hasSize(1000);
    assertThat(
            Ximax.run("optimize", model, "--optimizer cma-es --out", folder.resolve("other")).err())
        .contains("3000 variables", "use auto");
  }

  @Test
  void analyzePrintsEachFindingAsItComes() throws IOException {
    List<String> shown = new ArrayList<>();
    StringWriter out =
        new StringWriter() {
          @Override
          public void flush() {
            shown.add(toString());
          }
        };

    Main.execute(
        new String[] {"analyze", Chain.write(folder, 10).toString()},
        new PrintWriter(out),
        new PrintWriter(new StringWriter()));

    assertThat(shown)
        .anyMatch(text -> text.contains("20 states") && !text.contains("Verdict"))
        .anyMatch(text -> text.contains("Verdict: stable") && !text.contains("classic"))
        .anyMatch(text -> text.contains("classic") && !text.contains("weighted"));
  }

  @Test
  void runThatTimeStopsIsCertifiedAndGoesOnWithMore() throws IOException {
    Path model = Chain.write(folder, 100);
    String flags = "--json --criterion quadratic --time";

    JsonNode cut =
        Ximax.run("optimize", model, flags, "0.001s --out", folder.resolve("out")).json().get(0);
    JsonNode whole =
        Ximax.run("optimize", model, flags, "1h --out", folder.resolve("out")).json().get(0);

    assertThat(cut.get("stopReason").asText()).isEqualTo("time");
    assertThat(cut.get("verified").asBoolean()).isTrue();
    assertThat(cut.get("noteCodes").toString()).contains("out-of-time");
    assertThat(whole.get("stopReason").asText()).isEqualTo("converged");
    assertThat(whole.at("/optimized/margin").asDouble()).isCloseTo(0.580009, within(1e-6));
  }

  @Test
  void modelThatWouldExhaustTheHeapIsRefusedWithOneThatDoes() throws Exception {
    Path model = Chain.write(folder, 12_000);
    Function<String, List<String>> analyze =
        heap -> Ximax.java(heap, Main.class.getName(), "analyze", model, "--criterion", "weighted");

    Ximax.Result refused = Ximax.launch(folder, analyze.apply("-Xmx48m")).await();
    String advised = refused.err().replaceAll("(?s).*XIMAX_OPTS=(-Xmx\\d+m).*", "$1");

    assertThat(refused.code()).isEqualTo(2);
    assertThat(Ximax.launch(folder, analyze.apply(advised)).await().out())
        .contains("links up to 0.147 times as strong");
  }
}
