package io.ximax.model.assessment;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a method says stands in its way is what an assessment is skipped for. */
class MethodTest {
  private static final String PAIR = "subsystems: [1, 1]\nA: [[-2, k], [1, -2]]\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "parameters: {k: 1} | classic weighted quadratic full",
        "parameters: {k: 1}~cones: {bound: 0.1} | classic weighted quadratic full",
        "parameters: {k: 1}~links: independent | classic weighted quadratic",
        "uncertain: {k: {nominal: 1, percent: 5}} | quadratic full",
        "uncertain: {k: {nominal: 1, percent: 5}}~links: independent | quadratic"
      })
  void justTheApplicableCriteriaGiveAMargin(String declared, String names) {
    Model model = ModelFile.parse(PAIR + declared.replace('~', '\n')).compile();
    List<Criterion> applicable = Method.applicable(model, new SizeGates(false));
    assertThat(applicable).extracting(Criterion::name).containsExactly(names.split(" ", -1));
    for (String name : Criteria.choices()) {
      assertThat(Assessor.of(model).baseline(Criteria.named(name)).margin().value().isPresent())
          .isEqualTo(applicable.contains(Criteria.named(name)));
    }
  }

  /** Its 2,016 unknowns are factored once, however many points the inequality is imposed at. */
  @Test
  void aDenseSystemWithTwoParametersIsWithinReach() {
    String a =
        IntStream.range(0, 63)
            .mapToObj(
                i ->
                    IntStream.range(0, 63)
                        .mapToObj(j -> i == j ? "-70*" + (i % 2 == 0 ? "p" : "q") : "1")
                        .toList())
            .toList()
            .toString();
    Model model =
        ModelFile.parse(
                "uncertain: {p: {nominal: 1, percent: 5}, q: {nominal: 1, percent: 5}}\nA: " + a)
            .compile();
    assertThat(Method.of(Criteria.QUADRATIC, model).obstacle(new SizeGates(false))).isEmpty();
  }

  @Test
  void forceRaisesWhatAMethodMayCost() {
    double[][] ring = new double[151][151];
    for (int k = 0; k < ring.length; k++) {
      ring[k][k] = -2;
      ring[k][(k + 1) % ring.length] = 1;
    }
    Method full =
        Method.of(
            Criteria.FULL,
            ModelFile.parse("subsystems: 151 x 1\nA: " + Arrays.deepToString(ring)).compile());
    assertThat(full.obstacle(new SizeGates(false)).orElseThrow().text())
        .contains("151 states", "--force");
    assertThat(full.obstacle(new SizeGates(true))).isEmpty();
  }
}
