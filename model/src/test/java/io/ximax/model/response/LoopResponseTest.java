package io.ximax.model.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

/** The curves of loops that have closed forms. */
class LoopResponseTest {
  private static LoopResponse loop(String model) {
    return LoopResponse.of(ModelFile.parse(model).compile(), new double[0], "u");
  }

  @Test
  void theGainIsThatOfThePlantWithItsExactDelay() {
    LoopResponse loop = loop("plant: exp(-0.3*s)/(s*(s + 2))\ncontroller: 3");
    double[] frequencies = LoopResponse.frequencies(List.of(loop));
    List<Complex> gains = loop.gains(frequencies);
    assertThat(frequencies).hasSizeGreaterThan(50);
    for (int k = 0; k < frequencies.length; k++) {
      Complex s = new Complex(0, frequencies[k]);
      Complex expected = s.multiply(-0.3).exp().multiply(3).divide(s.multiply(s.add(2)));
      assertThat(gains.get(k).divide(expected).subtract(1).abs()).isLessThan(1e-8);
    }
  }

  @Test
  void theStepOfALoopOfSecondOrder() {
    LoopResponse loop = loop("plant: 1/(s*(s + 2))\ncontroller: 5");
    double[] times = loop.times();
    assertThat(loop.step(times))
        .containsExactly(
            Arrays.stream(times)
                .map(t -> 1 - Math.exp(-t) * (Math.cos(2 * t) + Math.sin(2 * t) / 2))
                .toArray(),
            within(2e-3));
  }

  @Test
  void theStepOfASampledLoop() {
    LoopResponse loop = loop("dt: 0.5\nplant: 1/(z - 1)\ncontroller: 0.25");
    double[] times = loop.times();
    assertThat(loop.step(times))
        .containsExactly(
            Arrays.stream(times).map(t -> 1 - Math.pow(0.75, t / 0.5)).toArray(), within(2e-3));
  }

  @Test
  void anUnstableLoopHasNoStep() {
    LoopResponse loop = loop("plant: 1/(s - 2)\ncontroller: 1");
    assertThat(loop.step(loop.times())).isEmpty();
  }

  @Test
  void theWorstLoopHasTheHighestGainAndTheSamplesLieInTheRange() {
    Model model =
        ModelFile.parse(
                "uncertain: {k: {nominal: 2, min: 1, max: 3}}\n"
                    + "plant: k/(s*(s + 1)^2)\n"
                    + "controller: 0.5")
            .compile();
    assertThat(
            LoopResponse.uncertain(model, new double[0], "u", 4).stream()
                .map(loop -> 4 * loop.gains(new double[] {1}).get(0).abs())
                .toList())
        .hasSize(5)
        .allSatisfy(k -> assertThat(k).isBetween(1.0, 3 + 1e-9))
        .first()
        .satisfies(k -> assertThat(k).isCloseTo(3, within(1e-6)));
  }
}
