package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.system.Model;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded loops against an oracle that reads their poles and zeros. */
class LoopSoundnessTest {
  private static final int FIRST = Integer.getInteger("ximax.firstLoop", 0);
  private static final int LOOPS = Integer.getInteger("ximax.loops", 14);

  /** A margin of the oracle above this counts as none, since the search ends there. */
  private static final double ENDLESS = 1e6;

  static IntStream seeds() {
    return IntStream.range(FIRST, FIRST + LOOPS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theVerdictIsTheOraclesAndEachMarginIsJustShortOfIts(int seed) {
    RandomLoop loop = new RandomLoop(seed);
    Model model = TestModels.of(loop.text());
    Assessor assessor = Assessor.of(model);
    assertThat(assessor.verdict())
        .as(loop.text())
        .isEqualTo(loop.isStable() ? Stability.STABLE : Stability.UNSTABLE);
    LoopMargins found = assessor.loops(assessor.verdict()).get(0);
    assertThat(found.nominal().isStable()).isEqualTo(loop.isStable());
    found
        .nominal()
        .margins()
        .forEach(
            (margin, proved) -> {
              double truth = loop.margin(margin);
              assertThat(Math.min(ENDLESS, proved.size()))
                  .as("%s of %s", margin, loop.text())
                  .isBetween(0.99 * Math.min(ENDLESS, truth), truth);
              Evidence certificate = proved.certificate().orElseThrow();
              assertThat(Verifier.verify(certificate).verified()).isTrue();
              assertThat(ModelMatch.of(certificate, model).difference()).isEmpty();
            });
    assertThat(found.crossovers().stream().mapToDouble(frequency -> frequency).toArray())
        .containsExactly(loop.isStable() ? loop.crossovers() : new double[0], within(1e-6));
  }
}
