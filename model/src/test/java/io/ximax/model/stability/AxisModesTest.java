package io.ximax.model.stability;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Roots on the imaginary axis are counted only where all the others are stable. */
class AxisModesTest {
  /** Coefficients go from the lowest power up, and -1 stands for no count. */
  @ParameterizedTest
  @CsvSource({
    "50 1 50 1, 2",
    "0 1 1, 1",
    "0 0 1, 2",
    "1 0 2 0 1, 4",
    "4 4 5 5 1 1, 4",
    "-1 0 1, -1",
    "1 0 0 0 1, -1",
    "-1 1 -1 1, -1"
  })
  void countsThemExactly(String coefficients, int count) {
    assertThat(
            AxisModes.of(
                    Stream.of(coefficients.split(" "))
                        .map(BigInteger::new)
                        .toArray(BigInteger[]::new))
                .orElse(-1))
        .isEqualTo(count);
  }
}
