package io.ximax.climb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoublePredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BisectionTest {
  @ParameterizedTest
  @CsvSource({"0, 2", "2, 0"})
  void eachSideKeepsItsAnswer(double passing, double failing) {
    DoublePredicate test = x -> (x * x < 2) == (passing < failing);
    Bisection narrow = new Bisection(passing, failing).narrowed(test, 1e-9, 0);
    assertThat(test.test(narrow.passing())).isTrue();
    assertThat(test.test(narrow.failing())).isFalse();
    assertThat(narrow.failing()).isCloseTo(narrow.passing(), withinPercentage(1e-7));
  }

  @Test
  void itEndsAtNeighbouringDoubles() {
    assertThat(new Bisection(0, 1).narrowed(x -> x <= 0.3, 0, 0))
        .isEqualTo(new Bisection(0.3, Math.nextUp(0.3)));
  }
}
