package io.ximax.model.boom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.control.LinearSystem;
import io.ximax.model.control.Tracker;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The tracker against Greene's printed figures, and the boom's responses against their formulas.
 */
class BoomTest {
  private static final double[] DRIFT = {1, -2};
  private static final Boom BOOM =
      new Boom(
          List.of(new Mode(1.07, 0.01, List.of(1.0, 0.1)), new Mode(7, 0.01, List.of(0.05, 0.5))),
          List.of(new Mode(12, 0.2, List.of(0.2, 1.0))));
  private static final Regulator REGULATOR =
      BOOM.regulator(new double[] {10, 10, 10, 10}, 1, new double[] {2});

  @ParameterizedTest
  @CsvSource({"3.7,14.4,159.5,2.911,-1.442", "3.96,15,168.8,3.408,-0.828"})
  void trackerOfTheReportsTransferFunctionFollowsAParabola(
      double m3, double m2, double m1, double alpha2, double alpha3) {
    LinearSystem steady =
        LinearSystem.transferFunction(
            new double[] {1, 4.74 - m3, 64.8 - m2, 157.6 - m1, 168.3 - 112.2},
            new double[] {1, 4.74, 64.8, 157.6, 168.3});
    Tracker tracker = Tracker.of(steady);
    double[][] errors = tracker.errors(steady, new double[] {1}, 1, 31);

    assertThat(
            new double[] {
              tracker.alpha1().get(0), tracker.alpha2().get(0), tracker.alpha3().get(0)
            })
        .containsExactly(new double[] {3, alpha2, alpha3}, within(5e-4));
    assertThat(errors[0][0]).isCloseTo(alpha3, within(5e-4));
    assertThat(errors[30][0]).isCloseTo(0, within(1e-8));
  }

  @Test
  void steadyErrorDiesOutAndTheTipKeepsItsStaticBend() {
    Tracker tracker = Tracker.of(BOOM.steadyState(REGULATOR));
    // Y_ss'' is the drift in the end, so each mode bends by b · drift / ω².
    double[] bend = {(1 - 0.2) / (1.07 * 1.07), (0.05 - 1) / 49 + (0.2 - 2) / 144};

    assertThat(tracker.errors(BOOM.steadyState(REGULATOR), DRIFT, 40, 2)[1])
        .containsExactly(new double[2], within(1e-7));
    assertThat(tracker.errors(BOOM.tipResponse(REGULATOR), DRIFT, 40, 2)[1])
        .containsExactly(bend, within(1e-6));
  }

  @Test
  void heavierSpilloverWeightLowersTheSpillover() {
    assertThat(BOOM.regulator(new double[] {10, 10, 10, 10}, 1, new double[] {200}).spillover())
        .isLessThan(0.5 * REGULATOR.spillover());
  }
}
