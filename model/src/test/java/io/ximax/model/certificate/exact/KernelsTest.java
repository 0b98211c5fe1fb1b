package io.ximax.model.certificate.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned routines for one constant matrix, against plain ones. */
class KernelsTest {
  private static ExactMatrix spread(int n, int bits, Random random) {
    double[][] rows = new double[n][n];
    for (double[] row : rows) {
      Arrays.setAll(
          row,
          j ->
              random.nextInt(9) == 0
                  ? 0
                  : Math.scalb(random.nextGaussian(), random.nextInt(bits) - bits / 2));
    }
    return ExactMatrix.of(rows);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 900})
  void productByLimbsIsThePlainProduct(int bits) {
    Random random = new Random(bits);
    int n = 24;
    ExactMatrix left = spread(n, bits, random);
    ExactMatrix right = spread(n, bits, random).times(spread(n, bits, random));
    ExactMatrix byLimbs = spread(n, bits, random);
    ExactMatrix plain = ExactMatrix.of(n, n, byLimbs::get);

    byLimbs.addProduct(left, right);
    plain.addProductPlainly(left, right);

    ExactMatrix difference = byLimbs.plus(Dyadic.MINUS_ONE, plain);

    assertThat(IntStream.range(0, n * n)).allMatch(k -> difference.get(k / n, k % n).signum() == 0);
  }

  /** The first is singular, and each entry may be a unit off, so even the next are not proved. */
  @ParameterizedTest
  @CsvSource({"0, false", "1, false", "-1000000, false", "100000, true"})
  void integerCholeskyCountsItsRoundingAgainstItself(long lead, boolean proved) {
    long one = 1L << IntegerCholesky.BITS;
    long[][] rows = {
      {one + lead, -one / 2, -one / 2}, {0, one + lead, -one / 2}, {0, 0, one + lead}
    };

    assertThat(IntegerCholesky.holds(rows)).isEqualTo(proved);
  }

  /**
   * A ring whose links are c times a rotation has the least eigenvalue 1 − 2c, as has its bound.
   */
  @ParameterizedTest
  @CsvSource({"0.4999999, true", "0.5, false", "0.5000001, false", "3, false"})
  void dominanceIsSharpOnARing(double size, boolean proved) {
    int count = 50;
    Graph graph =
        Graph.of(
                count,
                edges -> IntStream.range(0, count).forEach(i -> edges.add(i, (i + 1) % count)))
            .plus(Graph.diagonal(count))
            .undirected();
    BlockLayout layout = new BlockLayout(IntStream.range(0, count).map(i -> 2).toArray(), graph);
    long[] values = new long[layout.length()];
    layout.forEachEntry(
        (place, i, j) -> {
          double link = i % 2 == j % 2 ? 0.6 * (i % 2 == 0 ? 1 : -1) : 0.8;
          values[place] =
              IntegerCholesky.cut(Dyadic.of(i == j ? 1 : i / 2 == j / 2 ? 0 : size * link));
        });

    assertThat(Dominance.holds(layout, values)).isEqualTo(proved);
    assertThat(IntegerCholesky.holds(layout, Elimination.of(graph, layout.sizes()), values))
        .isEqualTo(proved);
  }

  @Test
  void shortcutAgreesWithTheExactLdlOnNearlySingularMatrices() {
    Random random = new Random(1);
    int definite = 0;
    for (int trial = 0; trial < 1000; trial++) {
      int n = 2 + random.nextInt(6);
      DMatrixRMaj factor = new DMatrixRMaj(n - 1, n);
      Arrays.setAll(factor.data, k -> random.nextInt(19) - 9);
      double shift = (random.nextInt(3) - 1) * Math.scalb(1.0, -random.nextInt(120));
      ExactMatrix matrix =
          ExactMatrix.of(Matrices.toRows(Matrices.gram(factor)))
              .plus(Dyadic.of(shift), ExactMatrix.of(Matrices.toRows(Matrices.identity(n))));

      assertThat(Definiteness.isPositive(matrix, true))
          .isEqualTo(Definiteness.hasPositivePivots(matrix))
          .isEqualTo(shift > 0);
      definite += shift > 0 ? 1 : 0;
    }
    assertThat(definite).isBetween(250, 420);
  }

  @Test
  void aMatrixIsShownRegularExactlyIfItIs() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      ExactMatrix m =
          ExactMatrix.of(
              3, 3, (i, j) -> Dyadic.of(random.nextInt(3) - 1).shifted(400 * i - 70 * j));

      assertThat(Regularity.isShown(m))
          .isEqualTo(Definiteness.hasPositivePivots(m.times(m.transposed())));
    }
  }
}
