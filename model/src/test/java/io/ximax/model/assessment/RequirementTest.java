package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.InputException;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a model requires, checked at fixed gains. The servo's margins are 4, 38.1044°, 0.865696 and
 * 0.603099, and its peak is 2.
 */
class RequirementTest {
  private static final String SERVO = "plant: 3/(s^3 + 4*s^2 + 3*s)\ncontroller: 1\n";

  private static RequirementCheck check(Model model) {
    Assessor assessor = Assessor.of(model);
    return assessor.requirements(assessor.verdict(), assessor.loops(assessor.verdict())).get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gainMargin: %s | 3.9999 | 4.001 | 4",
        "gainMargin: %s dB | 12.04 | 12.05 | 4",
        "phaseMargin: %s deg | 38.103 | 38.11 | 38.1044",
        "delayMargin: %s | 0.8656 | 0.866 | 0.865696",
        "diskMargin: %s | 0.60305 | 0.6032 | 0.603099",
        "peak: {from: u, to: u, below: %s} | 2.0002 | 1.999 | 2"
      })
  void oneIsMetUpToTheTruthAndNoFurther(
      String form, String within, String beyond, double truth, @TempDir Path folder)
      throws IOException {
    Model model =
        ModelFile.parse(SERVO + "require: {%s}".formatted(form.formatted(within))).compile();
    RequirementCheck met = check(model);
    assertThat(met.met()).contains(true);
    assertThat(met.proved()).isCloseTo(truth, withinPercentage(0.1));
    Evidence stored =
        CertificateFile.readEvidence(
            Files.writeString(
                folder.resolve("proof.json"),
                CertificateFile.toJson(met.certificate().orElseThrow())));
    assertThat(Verifier.verify(stored).verified()).isTrue();
    assertThat(ModelMatch.of(stored, model).difference()).isEmpty();
    assertThat(
            ModelMatch.of(stored, ModelFile.parse(SERVO.replace("3/", "3.1/")).compile())
                .difference())
        .isPresent();

    RequirementCheck missed =
        check(ModelFile.parse(SERVO + "require: {%s}".formatted(form.formatted(beyond))).compile());
    assertThat(missed.met()).contains(false);
    assertThat(missed.proved()).isCloseTo(truth, withinPercentage(0.1));
  }

  @Test
  void aGainMarginHoldsDownwardsTooAndForAllThatIsDeclared() {
    String loop =
        "uncertain: {a: {nominal: 1, min: 0.5, max: 2}}\n"
            + "plant: 1/(s - a)\n"
            + "controller: 6\n"
            + "require: {gainMargin: %s}";
    assertThat(check(ModelFile.parse(loop.formatted(2.99)).compile()).met()).contains(true);
    RequirementCheck missed = check(ModelFile.parse(loop.formatted(3.01)).compile());
    assertThat(missed.met()).contains(false);
    assertThat(missed.proved()).isBetween(2.97, 3.0);
  }

  @Test
  void aPeakMayBeBoundedByAFunctionOfFrequency() {
    // From u to y the loop is 1/(s + 3), and its ratio to the bound rises to 1/2 at infinity.
    RequirementCheck check =
        check(
            ModelFile.parse(
                    "plant: 1/(s + 1)\n"
                        + "controller: 2\n"
                        + "require: {peak: [{from: u, to: y, below: 2/(s + 1)}]}")
                .compile());
    assertThat(check.met()).contains(true);
    assertThat(check.proved()).isBetween(0.5, 0.505);
  }

  @Test
  void anUnstableLoopMeetsNone() {
    RequirementCheck check =
        check(
            ModelFile.parse("plant: 1/(s - 2)\ncontroller: 1\nrequire: {phaseMargin: 10}")
                .compile());
    assertThat(check.met()).contains(false);
    assertThat(check.certificate()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "require: {gainMargin: 0.5} | a factor above 1",
        "require: {gainMargin: -6 dB} | holds both ways",
        "require: {phaseMargin: 200} | in degrees",
        "require: {phasemargn: 20} | phaseMargin",
        "require: {diskMargin: } | has no value",
        "require: {delayMargin: 1}; dt: 0.1 | no delay margin in discrete time",
        "require: {phaseMargin: 30}; margins: [] | margins: [u]",
        "require: {peak: {from: w, to: y, below: 2}} | no equation defines w",
        "require: {peak: {from: u, to: yy, below: 2}} | unknown signal 'yy'",
        "require: {peak: {from: u, to: y, below: -3}} | not in dB",
        "require: {peak: {from: u, to: y, below: 2*s/(s + 1)}} | s + 1e-4",
        "require: {peak: {from: u, to: y, below: 2}}; uncertain: {e: {nominal: 1, percent: 5,"
            + " varying: true}} | varies in time"
      })
  void badInputNamesItsCause(String lines, String cause) {
    assertThatThrownBy(() -> ModelFile.parse(SERVO + lines.replace("; ", "\n")).compile())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
