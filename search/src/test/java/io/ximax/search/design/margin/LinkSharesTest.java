package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LinkShares;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each link's share in a margin, against what weakening that link does to the optimum. */
class LinkSharesTest {
  private static final List<int[]> LINKS =
      List.of(new int[] {0, 1}, new int[] {1, 2}, new int[] {2, 3}, new int[] {1, 4});

  /** A tree of five unlike oscillators, one of whose links has a factor. */
  private static Model tree(double period, String declared, int changed, double factor) {
    Random random = new Random(5);
    double[][] a = new double[10][10];
    for (int i = 0; i < 5; i++) {
      a[2 * i][2 * i + 1] = 1;
      a[2 * i + 1][2 * i] = -1 - random.nextDouble();
      a[2 * i + 1][2 * i + 1] = -1 - random.nextDouble();
    }
    for (int k = 0; k < 2 * LINKS.size(); k++) {
      int[] ends = LINKS.get(k / 2);
      for (int column = 0; column < 2; column++) {
        a[2 * ends[k % 2] + 1][2 * ends[1 - k % 2] + column] =
            (k / 2 == changed ? factor : 1)
                * (0.3 + 0.3 * random.nextDouble())
                * (column == 0 ? 1 : 2);
      }
    }
    for (int k = 0; period > 0 && k < 100; k++) {
      a[k / 10][k % 10] = period * a[k / 10][k % 10] + (k / 10 == k % 10 ? 1 : 0);
    }
    return ModelFile.parse(
            "%s%s\nsubsystems: 5 x 2\nA: %s"
                .formatted(
                    period > 0 ? "dt: " + period + "\n" : "",
                    declared,
                    Arrays.deepToString(a)
                        .replaceFirst("1\\.0", declared.contains("uncertain") ? "k" : "1")))
        .compile();
  }

  private static MarginDesign best(Model model, Criterion criterion) {
    return new MarginProblem(model, criterion, 0, true).searchedBy("auto").solve(1);
  }

  private static List<LinkShares.Link> tightest(MarginDesign design, Criterion criterion) {
    return LinkShares.of(
            criterion, design.system(), design.functions().orElse(null), design.margin().value())
        .orElseThrow()
        .tightest(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "classic|0|0.02|''",
        "weighted|0|0.02|''",
        "quadratic|0|0.1|''",
        "quadratic|0.2|0.1|''",
        "full|0|0.02|''",
        "full|0.2|0.02|''",
        "quadratic|0|0.1|links: independent",
        "quadratic|0.2|0.1|links: independent",
        "quadratic|0|0.1|uncertain: {k: {nominal: 1, percent: 0.1}}",
        "quadratic|0|0.1|cones: {into: 4, from: 3, bound: 0.001}"
      })
  void aShareIsWhatAWeakerLinkGains(String name, double period, double tolerance, String declared) {
    Criterion criterion = Criteria.named(name);
    MarginDesign design = best(tree(period, declared, -1, 1), criterion);
    List<LinkShares.Link> shares = tightest(design, criterion);

    assertThat(shares).hasSize(LINKS.size());
    for (LinkShares.Link link : shares) {
      int k =
          IntStream.range(0, LINKS.size())
              .filter(own -> Arrays.equals(LINKS.get(own), new int[] {link.first(), link.second()}))
              .findFirst()
              .orElseThrow();
      double gain =
          Math.log(
              best(tree(period, declared, k, 0.98), criterion).margin().value()
                  / best(tree(period, declared, k, 1 / 0.98), criterion).margin().value());
      assertThat(link.share())
          .as(link.toString())
          .isCloseTo(gain / (-2 * Math.log(0.98)), within(tolerance));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted", "quadratic"})
  void oneStrongLinkOfALongChainIsFound(String name) {
    double[][] a = new double[300][300];
    for (int i = 0; i < a.length; i++) {
      a[i][i] = -3;
      if (i > 0) {
        a[i][i - 1] = i == 200 ? 3 : 1.2;
        a[i - 1][i] = 0.8;
      }
    }
    Criterion criterion = Criteria.named(name);
    MarginDesign design =
        best(
            ModelFile.parse("subsystems: 300 x 1\nA: " + Arrays.deepToString(a)).compile(),
            criterion);

    assertThat(tightest(design, criterion).get(0))
        .matches(link -> link.first() == 199 && link.second() == 200 && link.share() > 0.3);
  }
}
