package io.ximax.model.robust;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.system.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which cells the full criterion takes, and where it takes none. */
class CoverChoiceTest {
  /** Each parameter stands in every entry, to some power. */
  private static Model dense(int parameters, int states, int power) {
    Random random = new Random(1);
    List<String> names = IntStream.range(0, parameters).mapToObj(k -> "p" + k).toList();
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < states; i++) {
      rows.add(new ArrayList<>());
      for (int j = 0; j < states; j++) {
        String terms =
            names.stream()
                .map(name -> " + %s*%s^%s".formatted(random.nextGaussian() / states, name, power))
                .collect(Collectors.joining());
        rows.get(i).add((i == j ? -2 : 0) + terms);
      }
    }
    return TestModels.of(
        "uncertain: {%s}\nA: %s"
            .formatted(
                names.stream()
                    .map("%s: {nominal: 0, min: -1, max: 1}"::formatted)
                    .collect(Collectors.joining(", ")),
                rows));
  }

  private static Evidence proof(Model model) {
    return RobustSystem.of(model.system()).fromZero().certificate().orElseThrow();
  }

  @Test
  void eachMethodIsTakenWhereItIsCheaper() {
    assertThat(proof(dense(1, 12, 1))).isInstanceOf(RobustCertificate.class);
    assertThat(proof(TestModels.of(Plants.HUB))).isInstanceOf(FrequencyCertificate.class);
  }

  @Test
  void whatNoCellCanAffordIsSkipped() {
    Model model = dense(20, 12, 2);
    for (Criterion criterion : List.of(Criteria.FULL, Criteria.QUADRATIC)) {
      assertThat(Method.of(criterion, model).obstacle(new SizeGates(false)).orElseThrow().text())
          .contains("limit");
    }
  }

  @Test
  void aParameterThatVariesNeverGetsAProofOverFrequency() {
    Model model =
        TestModels.of(
            "uncertain: {k: {nominal: 1, percent: 10, varying: true}}\nA: [[0, 1], [-k, -0.01]]");
    assertThat(proof(model)).isInstanceOf(RobustCertificate.class);
    assertThat(proof(model).end()).isLessThan(1);
  }
}
