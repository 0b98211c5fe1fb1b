package io.ximax.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Work stops on every thread that shares it, and nowhere else. */
class WorkTest {
  private static final Work OVER = new Work(() -> true, phase -> {});

  @Test
  void termsHoldWithinTheirTaskAlone() {
    assertThatThrownBy(() -> OVER.run(Work::check)).isInstanceOf(Stopped.class);
    assertThat(Work.isOver()).isFalse();
    assertThat(OVER.get(() -> Work.regardless(Work::isOver))).isFalse();
    assertThat(OVER.get(() -> Work.allowing(1000, Work::isOver))).isFalse();
    assertThat(OVER.get(() -> Work.allowing(-1, Work::isOver))).isTrue();
    assertThat(Work.allowing(-1, Work::isOver)).isFalse();
  }

  @Test
  void sharedLoopStopsBetweenRounds() {
    AtomicInteger rounds = new AtomicInteger();
    Work terms = new Work(() -> rounds.get() > 10, phase -> {});

    assertThatThrownBy(
            () -> terms.run(() -> Parallel.forEach(6400, 1e9, k -> rounds.incrementAndGet())))
        .isInstanceOf(Stopped.class);
    assertThat(rounds.get()).isLessThan(6400);
  }

  @Test
  void firstFailureIsThrownWhateverTheThreads() {
    for (int trial = 0; trial < 100; trial++) {
      assertThatThrownBy(
              () ->
                  Parallel.forEach(
                      50,
                      1e9,
                      k -> {
                        if (k >= 20) {
                          throw new ArithmeticException("round " + k);
                        }
                      }))
          .hasMessage("round 20");
    }
  }
}
