package io.ximax.model.criteria;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.CoupledSystem;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built-in models against independent reference values and the print of NASA CR-2196. */
class ReportFiguresTest {
  private static LyapunovFunctions baseline(String model) {
    return Analysis.of(ModelFile.builtIn(model).compile().system()).baseline();
  }

  /** The report ran in single precision and truncated to four decimals. */
  private static void assertPrinted(double[] computed, double... printed) {
    assertThat(computed).hasSameSizeAs(printed);
    for (int k = 0; k < printed.length; k++) {
      assertThat(computed[k]).isCloseTo(printed[k], within(Math.max(1e-4, 1e-4 * printed[k])));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "skylab-passive-1973,classic,3.801244e-7",
    "skylab-passive,classic,1.888935e-8",
    "skylab-passive,weighted,2.212088e-5",
    "skylab-passive,quadratic,1.023415e-6",
    "skylab-active,classic,4.117282e-7",
    "skylab-active,weighted,2.528059e-4",
    "skylab-active,quadratic,3.756154e-4",
    "whirling-disk,classic,5.146222e-2",
    "narrow-window,classic,0.6651841",
    "narrow-window,weighted,0.6651841"
  })
  void baselineMargins(String model, String criterion, double expected) {
    assertThat(Criteria.named(criterion).margin(baseline(model)).value())
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "skylab-passive,2.017813",
    "skylab-active,2.017813",
    "whirling-disk,1",
    "narrow-window,0.6651841"
  })
  void exactMargins(String model, double expected) {
    assertThat(ExactMargin.of(baseline(model).system()).orElseThrow())
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "skylab-passive-1973,0,10.0811,5162.7539,3.1750,71.8523,0.0069,1626.0258",
    "skylab-passive-1973,1,0.4176,436.3635,0.6462,20.8893,0.0239,675.2502",
    "skylab-active,0,0.4947,44.2273,0.7034,6.6503,0.0751,62.8749",
    "skylab-active,1,0.4176,427.5991,0.6462,20.6784,0.0241,661.6879"
  })
  void printedEigenvaluesAndEta(
      String model,
      int subsystem,
      double least,
      double greatest,
      double eta1,
      double eta2,
      double eta3,
      double eta4) {
    LyapunovFunctions functions = baseline(model);
    double[] values = Matrices.eigenvalues(functions.h().get(subsystem));

    assertPrinted(new double[] {values[0], values[values.length - 1]}, least, greatest);
    assertPrinted(functions.eta(subsystem), eta1, eta2, eta3, eta4);
  }

  /** The active c_11 is what the report's equations give. It prints 0.7897. */
  @ParameterizedTest
  @CsvSource({
    "skylab-passive-1973,0.3646,0.7766,1.8478,0.5491",
    "skylab-active,0.7855,314.5269,2.7088,222.4041"
  })
  void printedCouplingNorms(String model, double c11, double c12, double c21, double c22) {
    List<CouplingTerm> terms = CouplingTerm.of(baseline(model).system());

    assertThat(terms).extracting(CouplingTerm::power).containsExactly(2, 1, 1, 2);
    assertPrinted(terms.stream().mapToDouble(CouplingTerm::norm).toArray(), c11, c12, c21, c22);
  }

  @Test
  void diskAggregateAtItsNominalSpeed() {
    assertThat(Criteria.CLASSIC.aggregate(baseline("whirling-disk"), 0.04).orElseThrow().data)
        .containsExactly(new double[] {-0.272, 0.209, 0.209, -0.272}, within(5e-4));
  }

  @Test
  void unstableSubsystemIsNamedWithItsEigenvalue() {
    CoupledSystem disk = ModelFile.builtIn("whirling-disk").compile(Map.of("b", -1.0)).system();

    assertThatThrownBy(() -> Analysis.of(disk))
        .isInstanceOf(UnstableSubsystemException.class)
        .hasMessageContainingAll("radial", "0.5 +/- 0.8660254i");
    assertThatThrownBy(() -> Analysis.of(baseline("whirling-disk").system().withDecay(0.5)))
        .hasMessageContainingAll("required rate 0.5", "eigenvalue -0.5");
  }
}
