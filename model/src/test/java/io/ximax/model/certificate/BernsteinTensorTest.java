package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.Dyadic;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The exact test of a matrix polynomial in several variables. */
class BernsteinTensorTest {
  /**
   * [[s + gap, c], [c, 1]] for s = c² + Σ (t_k − centre_k)², whose determinant is least at the
   * centre, with rows of some sizes.
   */
  private static boolean holds(double[] centre, double gap, int exponent) {
    Multinomial cross =
        Multinomial.line(0, Dyadic.of(0.3), Dyadic.of(-2))
            .times(Multinomial.line(centre.length - 1, Dyadic.ONE, Dyadic.ONE));
    PolynomialMatrix matrix = new PolynomialMatrix();
    matrix.at(0, 0).addProduct(cross, cross);
    matrix.at(0, 0).add(Dyadic.of(gap), Multinomial.of(Dyadic.ONE));
    for (int k = 0; k < centre.length; k++) {
      Multinomial offset = Multinomial.line(k, Dyadic.of(-centre[k]), Dyadic.ONE);
      matrix.at(0, 0).addProduct(offset, offset);
    }
    matrix.at(0, 1).add(Dyadic.ONE.shifted(exponent), cross);
    matrix.at(1, 0).add(Dyadic.ONE.shifted(exponent), cross);
    matrix.at(1, 1).add(Dyadic.ONE.shifted(2 * exponent), Multinomial.of(Dyadic.ONE));
    return new BernsteinTensor(matrix, new int[] {0, 1}).doubt(Patience.full()) == null;
  }

  @Test
  void aDipBelowZeroIsNeverMissedAndOneAboveItIsProved() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      double[] centre = random.doubles(1 + trial % 3).toArray();
      int exponent = random.nextInt(2001) - 1000;
      assertThat(holds(centre, 1e-7, exponent)).isTrue();
      assertThat(holds(centre, 0, exponent)).isFalse();
      assertThat(holds(centre, -Math.pow(10, -20 * random.nextDouble()), exponent)).isFalse();
    }
  }

  @Test
  void boxesTileOnlyWithoutGapsAndOverlaps() {
    Region whole = new Region(new double[] {0, -1, 2}, new double[] {1, 1, 2});
    Region left = whole.with(0, 0, 0.3);
    assertThat(whole.isTiledBy(List.of(left, whole.with(0, 0.3, 7), whole.with(0, 8, 9)))).isTrue();
    assertThat(whole.isTiledBy(List.of(left, whole.with(0, Math.nextUp(0.3), 1)))).isFalse();
    assertThat(whole.isTiledBy(List.of(whole.with(0, 0, 0.5), whole.with(0, 0, 0.5)))).isFalse();
    assertThat(whole.isTiledBy(List.of(whole.with(2, 3, 3)))).isFalse();
  }

  @Test
  void aQuotientIsRoundedUpToTheNextDouble() {
    assertThat(Dyadic.ONE.quotientAbove(3)).isEqualTo(Math.nextUp(1.0 / 3));
    assertThat(Dyadic.ONE.quotientAbove(4)).isEqualTo(0.25);
    assertThat(Dyadic.ZERO.quotientAbove(3)).isZero();
  }
}
