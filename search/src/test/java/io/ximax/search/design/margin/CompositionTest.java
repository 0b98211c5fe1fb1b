package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a model may declare goes together, under the quadratic criterion and with certificates. */
class CompositionTest {
  @TempDir private Path folder;

  private static MarginDesign design(Model model, Criterion criterion, double decay) {
    return new MarginProblem(model, criterion, decay, true).searchedBy("auto").solve(1);
  }

  /** The best margin, whose certificate has been written, read and verified against the model. */
  private double certified(String text, Criterion criterion, double decay) throws IOException {
    Model model = ModelFile.parse(text).compile();
    Assessment best = design(model, criterion, decay).assess();
    Evidence stored =
        CertificateFile.readEvidence(
            Files.writeString(
                folder.resolve("c.json"),
                CertificateFile.toJson(best.certificate().value().orElseThrow())));
    double margin = best.margin().value().orElseThrow().value();
    assertThat(Verifier.verify(stored).verified()).isTrue();
    assertThat(ModelMatch.of(stored, model).difference()).isEmpty();
    assertThat(stored.end()).isBetween(0.999 * margin, margin);
    if (criterion.equals(Criteria.QUADRATIC)) {
      assertThat(best.upperBound().orElseThrow()).isBetween(margin, 1.002 * margin);
    }
    return margin;
  }

  private double certified(String text) throws IOException {
    return certified(text, Criteria.QUADRATIC, 0);
  }

  /** The plant is (z + 0.3)/(z² − 1.2 z + 0.72), and a decay rate shrinks the circle. */
  @ParameterizedTest
  @CsvSource({"quadratic,0", "quadratic,0.2", "full,0"})
  void oneConeInDiscreteTimeEndsAtItsPeakGain(String criterion, double decay) throws IOException {
    double peak =
        IntStream.rangeClosed(0, 20_000)
            .mapToObj(k -> ComplexUtils.polar2Complex(Math.exp(-0.5 * decay), Math.PI * k / 20_000))
            .mapToDouble(z -> z.add(0.3).divide(z.multiply(z.subtract(1.2)).add(0.72)).abs())
            .max()
            .orElseThrow();
    assertThat(
            certified(
                "dt: 0.5\nA: [0 1; -0.72 1.2]\ncones: {B: [[0], [1]], C: [[0.3, 1]], bound: 0.05}",
                Criteria.named(criterion),
                decay))
        .isCloseTo(1 / (0.05 * peak), withinPercentage(0.05));
  }

  /**
   * The loop through x⁺ = 0.5 x + 0.2 y and y⁺ = −0.6 y + 0.1 x has the product of their peak
   * gains, since each link may reverse at each step.
   */
  @ParameterizedTest
  @CsvSource({"classic,0", "weighted,0", "quadratic,0", "weighted,0.1", "quadratic,0.1"})
  void linksInDiscreteTimeEndAtTheirSmallGain(String criterion, double decay) throws IOException {
    double radius = Math.exp(-decay);
    assertThat(
            certified(
                "dt: 1\nlinks: independent\nsubsystems: [1, 1]\nA: [0.5 0.2; 0.1 -0.6]",
                Criteria.named(criterion),
                decay))
        .isCloseTo(Math.sqrt((radius - 0.5) * (radius - 0.6) / 0.02), withinPercentage(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted"})
  void anAggregateTakesAConeInDiscreteTime(String criterion) throws IOException {
    assertThat(
            certified(
                "dt: 1\n"
                    + "subsystems: [1, 1]\n"
                    + "A: [0.5 0.2; 0 0.6]\n"
                    + "cones: {into: 2, from: 1, bound: 0.1}",
                Criteria.named(criterion),
                0.1))
        .isCloseTo(
            Math.sqrt((Math.exp(-0.1) - 0.5) * (Math.exp(-0.1) - 0.6) / 0.02),
            withinPercentage(0.05));
  }

  /**
   * With k up to 1 + ξ/2, stability ends where ξ² (1 + ξ/2) is 1, whatever the mass. One multiplier
   * for all masses may lose a little of that.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[[-1, k], [1, -1]] | 1e-5", "[[-1/m, k/m], [1, -1]] | 2e-3"})
  void aLinkGrowsWithItsParameter(String a, double loss) throws IOException {
    String text =
        "links: independent\n"
            + "uncertain: {k: {nominal: 1, percent: 50}, m: {nominal: 2, percent: 10}}\n"
            + "subsystems: [1, 1]\n"
            + "A: "
            + a;
    double root = new BrentSolver(1e-12).solve(100, xi -> xi * xi * (1 + xi / 2) - 1, 0, 1);
    assertThat(certified(text)).isBetween((1 - loss) * root, root);
    Assessment found = Assessor.of(ModelFile.parse(text).compile()).baseline(Criteria.QUADRATIC);
    assertThat(found.verdict()).isEqualTo(Stability.UNSTABLE);
    assertThat(found.worstCase().value().orElseThrow().margin())
        .isCloseTo(root, withinPercentage(1e-4));
  }

  @Test
  void linksWithParametersKeepTheSubsystemsThatAreFound() {
    assertThat(
            ModelFile.parse(
                    "links: independent\n"
                        + "uncertain: {k: {nominal: 0.1, percent: 50}}\n"
                        + "A: [[-1, k], [0.1, -1]]")
                .compile()
                .system()
                .links())
        .hasSize(2);
  }

  /** The difference d of the two states obeys d' = −3 d + h, with |h| up to ξ |d|/2. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "A: [-1 1; 2 -2]\ncones: {into: 1, C: [[1, -1]], bound: 0.5}",
        "A: [-1 1; 2 -2]\ncones: {B: [[0], [1]], C: [[1, -1]], bound: 0.5}"
      })
  void aConeMayReadDifferencesOfANeutralMode(String text) throws IOException {
    assertThat(certified("neutral: 1\n" + text)).isCloseTo(6, withinPercentage(0.01));
  }

  /** With x + y = 0, x' = −3 x + h and |h| is up to ξ |x|/2. */
  @Test
  void aConeMayMoveWhatIsConserved() throws IOException {
    assertThat(
            certified("neutral: 1\nA: [-1 2; 1 -2]\ncones: {B: [[1], [-1]], from: 2, bound: 0.5}"))
        .isCloseTo(6, withinPercentage(0.01));
  }

  /**
   * Two masses with a stiffening spring between them: d'' + d'/r + 2 d/r = h/r for the reduced mass
   * r.
   */
  @Test
  void aConeANeutralModeAndAnUncertainMassGoTogether() throws IOException {
    String cone = "cones: {B: %s, C: %s, bound: 0.2}\nuncertain: {m: {nominal: 2, percent: 10}}\n";
    double reduced =
        certified(
            cone.formatted("[[0], [1 + m]]", "[[1, 0]]")
                + "E: [[1, 0], [0, m]]\nA: [[0, 1], [-2*(1 + m), -(1 + m)]]");
    assertThat(
            certified(
                cone.formatted("[[0], [1], [0], [-1]]", "[[1, 0, -1, 0]]")
                    + "neutral: 2\n"
                    + "E: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, m]]\n"
                    + "A: [0 1 0 0; -2 -1 2 1; 0 0 0 1; 2 1 -2 -1]"))
        .isCloseTo(reduced, withinPercentage(0.01));
  }

  @Test
  void gainsThatMakeAConeReadTheNeutralModeAreRefused() {
    Model model =
        ModelFile.parse(
                "neutral: 1\n"
                    + "gains: {k: {value: 1, min: 0, max: 2}}\n"
                    + "A: [-1 1; 2 -2]\n"
                    + "cones: {into: 1, C: [[1, -k]], bound: 0.5}")
            .compile();
    assertThatThrownBy(() -> model.system(new double[] {0.5}))
        .hasMessageContaining("do not stay at rest with these gains");
  }

  @Test
  void aNegligibleConeLeavesAChainItsMarginAndItsCliques() throws IOException {
    MarginDesign plain = design(Networks.chain(60).compile(folder, ""), Criteria.QUADRATIC, 0);
    MarginDesign withCone =
        design(
            Networks.chain(60).compile(folder, "cones: {into: 62, from: 59, bound: 1e-9}"),
            Criteria.QUADRATIC,
            0);
    assertThat(withCone.margin().value()).isCloseTo(plain.margin().value(), withinPercentage(0.01));
    assertThat(withCone.decomposition()).contains("cliques");
  }
}
