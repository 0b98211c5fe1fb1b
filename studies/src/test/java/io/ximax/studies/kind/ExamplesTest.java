package io.ximax.studies.kind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Csv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example files end where the manual says. */
class ExamplesTest {
  @TempDir private Path folder;

  private JsonNode run(String example, String... changes) throws IOException {
    String text = Files.readString(Ximax.EXAMPLES.resolve(example));
    for (int k = 0; k < changes.length; k += 2) {
      assertThat(text).contains(changes[k]);
      text = text.replace(changes[k], changes[k + 1]);
    }
    return Ximax.run(
            "run",
            Files.writeString(folder.resolve(example), text),
            "--json --out",
            folder.resolve("out"))
        .json();
  }

  @Test
  void pointMassesSettleFastestAtTheBreakingLimit() throws IOException {
    JsonNode run = run("tether.yaml").get(0);
    Path trajectory = Ximax.find(folder, "trajectory-optimized.csv").get(0);

    assertThat(run.at("/baseline/settlingTime").asDouble()).isCloseTo(19.554, within(5e-4));
    assertThat(run.at("/optimized/settlingTime").asDouble()).isCloseTo(1.1406, within(1e-4));
    assertThat(run.at("/optimized/gains/alpha").asDouble())
        .as("0.36049, rounded to the side that holds")
        .isEqualTo(0.3605);
    assertThat(run.at("/optimized/peakElongation").asDouble()).isLessThanOrEqualTo(0.01);
    assertThat(Files.readAllLines(trajectory))
        .hasSize(6002)
        .first()
        .isEqualTo("t,r,r',cableLength,elongation,V");
    assertThat(trajectory.resolveSibling("trajectory-baseline.csv")).exists();
  }

  @Test
  @Tag("long")
  void rigidBodiesImproveWithoutBreakingTheCable() throws IOException {
    JsonNode run =
        run("tether-rigid.yaml", "kind: tether", "kind: tether\nbudget: {evaluations: 40}").get(0);

    assertThat(run.get("improvement").asDouble()).isGreaterThan(10);
    assertThat(run.at("/optimized/peakElongation").asDouble()).isLessThanOrEqualTo(0.01);
  }

  @Test
  @Tag("long")
  void tetherSweepsUnderEveryOptimizerAndSaysWhereNothingIsFeasible() throws IOException {
    JsonNode runs =
        run(
            "tether.yaml",
            "horizon: 60",
            "horizon: 5",
            "max: 20",
            "max: 3",
            "value: 10",
            "value: 0.1",
            "kind: tether",
            "KIND: Tether\n"
                + "optimizers: [cma-es, bobyqa, nelder-mead, genetic]\n"
                + "sweep: {elongation: [0.001, 0.01]}\n"
                + "budget: {evaluations: 200}");

    assertThat(runs)
        .hasSize(8)
        .allSatisfy(
            run -> {
              boolean possible = run.at("/parameters/elongation").asDouble() == 0.01;
              assertThat(run.get("status").asText()).isEqualTo(possible ? "done" : "infeasible");
              assertThat(
                      possible
                          ? run.at("/optimized/peakElongation").asDouble() <= 0.01
                          : run.at("/optimized/settlingTime").isNull())
                  .isTrue();
            });
  }

  @Test
  @Tag("long")
  void boomSpilloverFallsTenfoldAtTheRequiredDecay() throws IOException {
    JsonNode run = run("boom.yaml").get(0);
    List<double[]> error =
        Csv.points(Ximax.find(folder, "tracking-optimized.csv").get(0), "t", "steadyError");

    assertThat(run.at("/baseline/spillover").asDouble()).isCloseTo(1.591387, within(1e-6));
    assertThat(run.at("/baseline/decayRate").asDouble()).isCloseTo(0.726458, within(1e-6));
    assertThat(run.at("/optimized/spillover").asDouble()).isLessThan(0.15);
    assertThat(run.at("/optimized/decayRate").asDouble()).isGreaterThanOrEqualTo(0.7);
    assertThat(error.get(1000)[1]).isLessThan(1e-5 * error.get(0)[1]);
  }

  @Test
  void boomMatchesScipyAtAHeavyWeightAndSaysWhereNothingIsFeasible() throws IOException {
    JsonNode run =
        run(
                "boom.yaml",
                "Rs: {value: 0,",
                "Rs: {value: 100,",
                "limits: {decay: 0.7}",
                "limits: {decay: 50}\nbudget: {evaluations: 50}")
            .get(0);

    assertThat(run.at("/baseline/spillover").asDouble()).isCloseTo(0.309947, within(1e-6));
    assertThat(run.at("/baseline/decayRate").asDouble()).isCloseTo(0.701364, within(1e-6));
    assertThat(run.get("status").asText()).isEqualTo("infeasible");
  }

  @Test
  void fallingPendulumsEndWithTheirCouplingCertified() throws IOException {
    JsonNode run =
        Ximax.run(
                "optimize",
                Ximax.EXAMPLES.resolve("pendulums.yaml"),
                "--criterion quadratic --json --out",
                folder)
            .json()
            .get(0);

    assertThat(run.at("/baseline/margin").doubleValue()).isZero();
    assertThat(run.get("nominalCertified").asBoolean()).isTrue();
    assertThat(run.at("/optimized/K/1/3")).isEqualTo(run.at("/optimized/gains/K_2_4"));
    assertThat(run.at("/optimized/K/1/0").doubleValue()).isZero();
    assertThat(Ximax.run("verify", folder.resolve(run.get("certificate").asText())).code())
        .isZero();
  }

  @Test
  void theFailingLinksNeedTheirGains() throws IOException {
    JsonNode run =
        Ximax.run(
                "optimize",
                Ximax.EXAMPLES.resolve("failing-links.yaml"),
                "--criterion quadratic --decay 0.1 --evaluations 20 --json --out",
                folder.resolve("out"))
            .json()
            .get(0);

    assertThat(run.at("/baseline/margin").asDouble()).isLessThan(1);
    assertThat(run.get("nominalCertified").asBoolean()).isTrue();
  }
}
