package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.Note;
import io.ximax.model.declared.Probe;
import io.ximax.model.modelfile.LoopModels;
import io.ximax.model.modelfile.TestModels;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gain, phase, delay and disk margins against known values. */
class LoopMarginsTest {
  private static final double NONE = Double.NaN;
  private static final double[] SERVO = {0, 4, 38.1044, 0.865696, 0.603099};

  private static List<LoopMargins> loops(String text) {
    Assessor assessor = Assessor.of(TestModels.of(text.replace('~', '\n')));
    return assessor.loops(assessor.verdict());
  }

  /** Takes the lower and the upper gain, the phase, the delay and the disk. */
  private static void assertJustShortOf(LoopMargins.Figures found, double... truth) {
    assertShortOf(found, 0.001, truth);
  }

  private static void assertShortOf(LoopMargins.Figures found, double share, double... truth) {
    List<Probe.Margin> order =
        List.of(
            Probe.Margin.LOWER_GAIN,
            Probe.Margin.UPPER_GAIN,
            Probe.Margin.PHASE,
            Probe.Margin.DELAY,
            Probe.Margin.DISK);
    for (int k = 0; k < truth.length; k++) {
      double value = found.value(order.get(k));
      if (Double.isNaN(truth[k])) {
        assertThat(value).as("%s", order.get(k)).isNaN();
      } else {
        assertThat(value)
            .as("%s", order.get(k))
            .isBetween(truth[k] * (k == 0 ? 1 : 1 - share), truth[k] * (k == 0 ? 1 + share : 1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LoopModels.SERVO,
        "plant: {A: [0 1 0; 0 0 1; 0 -3 -4], B: [0; 0; 3], C: [1 0 0]}~controller: 1",
        "A: [0 1 0; 0 0 1; 0 -3 -4]~B: [0; 0; 3]~K: [-1 0 0]~margins: u",
        "equations: [y' = v, v'' + 4*v' + 3*v = 3*u, u = -y]~margins: [u]",
        "equations: [y = 3/(s*(s + 1))*v, v = u/(s + 3), u = -y]~margins: [v]",
        "subsystems: [[y], [v, u]]~equations: [y' = v, v'' + 4*v' + 3*v = 3*u, u = -y]~margins:"
            + " [u]",
        "coupling: {name: k, nominal: 3}~equations: [y' = v, v'' + 4*v' + 3*v = k*u, u ="
            + " -y]~margins: [u]"
      })
  void oneLoopHasTheSameMarginsHoweverItIsWritten(String text) {
    LoopMargins found = loops(text).get(0);
    assertJustShortOf(found.nominal(), SERVO);
    assertThat(found.crossovers())
        .singleElement()
        .satisfies(
            frequency ->
                assertThat(frequency).isCloseTo(Math.toRadians(SERVO[2]) / SERVO[3], within(1e-5)));
    assertThat(found.worst()).isEmpty();
  }

  @Test
  void aSampledLoopHasNoDelayMargin() {
    assertJustShortOf(
        loops(LoopModels.SAMPLED).get(0).nominal(), 0, 10.169463, 35.1012, NONE, 0.594100);
  }

  @Test
  void goodMarginsAtOneInputSayNothingOfBothAtOnce() {
    List<LoopMargins> found = loops(LoopModels.SPINNING);
    assertJustShortOf(found.get(0).nominal(), 0, NONE, 90, Math.PI / 2, 2);
    assertJustShortOf(found.get(1).nominal(), NONE, NONE, NONE, NONE, 0.099751);
  }

  @Test
  void aNarrowResonanceSetsTheGainMargin() {
    assertJustShortOf(
        loops(LoopModels.RESONANCE.replace("k: 1", "k: 0.1")).get(0).nominal(),
        0,
        1.781046,
        180,
        NONE);
    assertThat(loops(LoopModels.RESONANCE).get(0).nominal().isStable()).isFalse();
  }

  @Test
  void theSatelliteHasWorseMarginsOverItsRanges() {
    LoopMargins found = loops(LoopModels.SATELLITE).get(0);
    assertJustShortOf(found.nominal(), 0.129568, 49.47386, 54.9623, 0.239712, 0.916563);
    assertShortOf(
        found.worst().orElseThrow(), 0.01, 0.155489, 36.2809, 50.7683, 0.128919, 0.831717);
    assertThat(found.crossovers()).hasSize(3);
  }

  @Test
  void aGainAboveOneAtInfinityLeavesNoDelayMargin() {
    assertThat(
            loops("plant: (2*s + 1)/(s + 3)~controller: 1")
                .get(0)
                .nominal()
                .value(Probe.Margin.DELAY))
        .isZero();
  }

  /** Any gain from 1 to 2 in L = 2k/(s − 1) obeys the circle criterion down to a factor of 1/2. */
  @Test
  void whatVariesKeepsItsStatedSize() {
    LoopMargins found =
        loops(
                "uncertain: {e: {nominal: 2, min: 1, max: 2, varying: true}}~equations: [x' = x +"
                    + " v, v = e*u, u = -2*x]~margins: [u]")
            .get(0);
    assertJustShortOf(found.nominal(), 0.25, NONE);
    assertShortOf(found.worst().orElseThrow(), 0.01, 0.5, NONE);
  }

  @Test
  void aMarginThatCannotBeSoughtSaysWhy() {
    LoopMargins found =
        loops(
                "subsystems: 2 x 1~links: independent~A: [-1 0.1; 0.1 -1]~B: [1; 0]~K: [-1"
                    + " 0]~margins: u")
            .get(0);
    assertThat(found.nominal().isStable()).isTrue();
    assertThat(found.worst().orElseThrow().skipped()).isTrue();
    assertThat(found.notes()).extracting(Note::code).containsExactly(Note.Code.LOOP_SKIPPED);
  }

  /**
   * Without a filter the loop's gain is 0.3 at infinite frequency, where the delay turns it through
   * every phase.
   */
  @Test
  void aPidWithADelayIsBoundedAtInfinity() {
    assertJustShortOf(
        loops("plant: exp(-s)/(s + 1)~controller: 0.4 + 0.4/s + 0.3*s").get(0).nominal(),
        0,
        1 / 0.3);
  }

  @Test
  void aSignalInNoLoopHasTheMarginsOfAGainOfZero() {
    assertJustShortOf(
        loops("equations: [y = 1/(s + 1)^2*u, v = u, u = -4*y]~margins: [v]").get(0).nominal(),
        0,
        NONE,
        180,
        NONE,
        2);
  }

  /** Its input moves its output by 4e-14 in one step. */
  @Test
  void aFastSampledLoopHasTheMarginsOfTheContinuousOne() {
    LoopMargins.Figures sampled =
        loops("dt: 0.001~plant: 1/(s + 1)^4~controller: 1 + 0.0003*z/(z - 1)").get(0).nominal();
    LoopMargins.Figures continuous =
        loops("plant: 1/(s + 1)^4~controller: 1 + 0.3/s").get(0).nominal();
    for (Probe.Margin margin : sampled.margins().keySet()) {
      assertThat(sampled.value(margin)).isCloseTo(continuous.value(margin), withinPercentage(0.2));
    }
  }
}
