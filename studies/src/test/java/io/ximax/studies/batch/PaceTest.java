package io.ximax.studies.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** An estimate is given only where finished runs are a basis for one. */
class PaceTest {
  private static Pace after(double... seconds) {
    Pace pace = new Pace(2);
    Arrays.stream(seconds).forEach(pace::add);
    return pace;
  }

  @Test
  void likeRunsGiveAnEstimate() {
    assertThat(after(9, 11, 10, 10, 10, 10, 10, 10).secondsLeft(101, 5)).isEqualTo(500);
  }

  @Test
  void fewOrUnlikeOrOverdueOrLastRunsGiveNone() {
    assertThat(after(10, 10, 10).secondsLeft(100, 5)).isNaN();
    assertThat(after(1, 1, 1, 1, 1, 1, 1, 60).secondsLeft(100, 1)).isNaN();
    assertThat(after(1, 1, 1, 1, 1, 1, 1, 1).secondsLeft(100, 20)).isNaN();
    assertThat(after(1, 1, 1, 1, 1, 1, 1, 1).secondsLeft(2, 0)).isNaN();
  }
}
