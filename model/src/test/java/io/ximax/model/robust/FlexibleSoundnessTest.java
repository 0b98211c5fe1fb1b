package io.ximax.model.robust;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.declared.Uncertainty;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties of the full criterion on lightly damped plants. */
class FlexibleSoundnessTest {
  private static final int FIRST = Integer.getInteger("ximax.firstPlant", 0);
  private static final int PLANTS = Integer.getInteger("ximax.plants", 12);
  private static final int SAMPLES = 200;

  static IntStream seeds() {
    return IntStream.range(FIRST, FIRST + PLANTS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noPointWithinTheMarginIsUnstable(int seed) {
    FlexiblePlant plant = new FlexiblePlant(seed);
    Assessment found = Assessor.of(plant.model).withDecay(plant.decay).baseline(Criteria.FULL);
    Evidence certificate = found.certificate().value().orElseThrow();
    double margin = found.margin().value().orElseThrow().value();
    assertThat(Verifier.verify(certificate).verified()).isTrue();
    assertThat(ModelMatch.of(certificate, plant.model).difference()).isEmpty();
    assertThat(certificate.end()).isEqualTo(margin);
    Random random = new Random(seed);
    for (int k = 0; k < SAMPLES; k++) {
      double xi = margin * (k % 2 == 0 ? 1 : random.nextDouble());
      Map<String, Double> values = new HashMap<>();
      for (Uncertainty.Parameter p : plant.model.uncertainty().parameters()) {
        double share = random.nextInt(4) > 0 ? random.nextInt(2) : random.nextDouble();
        values.put(p.name(), p.scaled(p.min() + share * (p.max() - p.min()), xi));
      }
      assertThat(plant.growth(xi, values)).isLessThan(-plant.decay);
    }
    WorstCase worst = found.worstCase().value().orElse(null);
    if (worst != null) {
      assertThat(worst.margin()).isGreaterThan(margin);
      assertThat(plant.growth(worst.margin(), worst.parameters()))
          .isGreaterThan(-plant.decay - 1e-12);
    }
    if (worst == null || margin < 0.999 * worst.margin()) {
      assertThat(found.notes())
          .extracting(Note::code)
          .containsAnyOf(Note.Code.GAP_OPEN, Note.Code.AT_LIMIT, Note.Code.WORST_CASE_NOT_KNOWN);
    }
  }
}
