package io.ximax.model.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.pencil.GainPencil;
import io.ximax.model.pencil.GainScales;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The figures that gains are tuned for, beside closed forms, and their derivatives beside
 * differences.
 */
class MeasureTest {
  private static final String GAINS =
      "gains: {p: {value: 2, min: -9, max: 9}, d: {value: 1.5, min: -9, max: 9}}\n";

  private static Model model(String text) {
    return ModelFile.parse(GAINS + text).compile();
  }

  static Stream<String> models() {
    return Stream.of(
        "uncertain: {m: {nominal: 1, percent: 20}, k: {nominal: 1, percent: 30}}\n"
            + "equations: [\"m*x''' + 3*x'' + (k + d)*x' + p*x = 0\"]",
        "uncertain: {T: {nominal: 0.1, min: 0, max: 0.2}}\n"
            + "plant: exp(-T*s)/(s*(s + 1))\n"
            + "controller: (p + d*s)/(0.05*s + 1)",
        "uncertain: {e: {dynamic: 0.3*s/(s + 5)}}\n"
            + "plant: (1 + e)*exp(-0.05*s)/(s^2 + 0.2*s + 1)\n"
            + "controller: (p + d*s)/(0.05*s + 1)",
        "dt: 0.2\n"
            + "uncertain: {g: {nominal: 1, percent: 40}}\n"
            + "plant: 0.1*g/((z - 0.9)*(z - 0.5))\n"
            + "controller: (p*z - d)/z",
        "subsystems: [2]\n"
            + "A: [[0, 1], [-p, -d]]\n"
            + "cones: [{B: [1 0.5; 0.2 1], C: [1 0; 0.3 2], bound: 0.1}]",
        "subsystems: [2]\ndt: 1\nA: [[0.1*p, 0.5], [-0.2*d, 0.3]]\ncones: [{bound: 0.1}]",
        "uncertain: {e: {nominal: 1, min: 0.7, max: 1.1, varying: true}, m: {nominal: 1, percent:"
            + " 10}}\n"
            + "equations: [\"m*x'' + x' + x = v(t - 0.1)\", v = e*u, u = -(p + d*s)/(1 +"
            + " 0.05*s)*x]",
        "coupling: {name: c, nominal: -0.5}\n"
            + "subsystems: [1, 1]\n"
            + "A: [[-sqrt(p)*exp(0.1*d), c], [c*tanh(d)/p, -p^d - abs(cos(p))*log(1 + d)]]");
  }

  @ParameterizedTest
  @MethodSource("models")
  void aListHasTheFigureOfItsSearchAndTheSlopesOfDifferences(String text) {
    Model model = model(text);
    double[] gains = Gain.values(model.gains());
    for (Measure measure :
        List.of(
            new MarginMeasure(model, 0.02),
            new DecayMeasure(model, Math.abs(model.coupling().nominal())))) {
      Measure.Worst worst = measure.worst(gains);
      double[] scalings = measure.bestScalings(gains, worst.cases());
      Measure.Level level = measure.least(gains, scalings, worst.cases(), measure.top());
      assertThat(level.value()).isLessThan(measure.top()).isCloseTo(worst.value(), within(1e-4));
      for (int k = 0; k < gains.length; k++) {
        double[] sides = new double[2];
        for (int side = 0; side < 2; side++) {
          double[] moved = gains.clone();
          moved[k] += side == 0 ? -1e-4 : 1e-4;
          sides[side] = measure.least(moved, scalings, worst.cases(), measure.top()).value();
        }
        assertThat(level.gradient().get()[k]).isCloseTo((sides[1] - sides[0]) / 2e-4, within(1e-4));
      }
    }
  }

  @Test
  void theMarginOfOneConeIsOneOverItsPeakGain() {
    Model model =
        model(
            "subsystems: [2]\n"
                + "A: [[0, 1], [-p, -0.01*d]]\n"
                + "cones: [{B: [0; 1], C: [1 0], bound: 1}]");
    double damping = 0.015 / (2 * Math.sqrt(2));
    assertThat(Math.exp(new MarginMeasure(model, 0).worst(new double[] {2, 1.5}).value()))
        .isCloseTo(2 * 2 * damping * Math.sqrt(1 - damping * damping), withinPercentage(1e-6));
  }

  @Test
  void aConeTakesItsBoundFromTheDecayRateOfAScalar() {
    Model model = model("A: [[-p - d]]\ncones: [{bound: 0.5}]");
    assertThat(new DecayMeasure(model, 1).worst(new double[] {2, 1.5}).value())
        .isCloseTo(3, within(1e-8));
    assertThat(new DecayMeasure(model, 1).worst(new double[] {-2, 1.5}).value())
        .isCloseTo(-1, within(1e-8));
  }

  @Test
  void theSizeOfAGainIsThatWhichGivesALoopGainOfOneInAnyUnits() {
    for (double unit : new double[] {1e-8, 1, 1e8}) {
      Model model =
          ModelFile.parse(
                  "subsystems: [2]\nA: [[-1, %s], [0, -4]]\nB: [0; %s]\nC: [5 0]\nK: {pattern: full, limit: 1}"
                      .formatted(unit, 1 / unit))
              .compile();
      GainScales scales = new GainScales(GainPencil.of(model), new double[1]);
      assertThat(scales.typical()).isCloseTo(2, within(1e-9));
      assertThat(scales.slopes(1)[0]).isCloseTo(-0.5, within(1e-9));
    }
  }
}
