package io.ximax.model.certificate.subject;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.algebra.Dyadic;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Boxes of couplings and parameters. */
class RegionTest {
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
