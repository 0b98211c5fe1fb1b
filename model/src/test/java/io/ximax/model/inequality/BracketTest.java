package io.ximax.model.inequality;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bracket on curves t(ξ) whose root is known. */
class BracketTest {
  private static final double TOLERANCE = 1e-6;

  private record Run(double best, int trials) {}

  private static Run run(double first, double mark, boolean costly, DoubleUnaryOperator t) {
    Bracket bracket = new Bracket(first, 100, mark, TOLERANCE, 1e-10, costly);
    double best = 0;
    int trials = 0;
    for (OptionalDouble next = bracket.next(best);
        next.isPresent() && trials < 200;
        next = bracket.next(best), trials++) {
      double xi = next.getAsDouble();
      double reached = t.applyAsDouble(xi) > 0 ? xi : 0;
      best = Math.max(best, reached);
      bracket.record(
          best,
          reached,
          t.applyAsDouble(xi),
          (t.applyAsDouble(xi * (1 + 1e-9)) - t.applyAsDouble(xi)) / (1e-9 * xi));
    }
    return new Run(best, trials);
  }

  @ParameterizedTest
  @CsvSource({"0.01, false", "50, false", "0.01, true", "50, true"})
  void newtonFindsASmoothRootFromEitherSide(double first, boolean costly) {
    Run run = run(first, 0, costly, xi -> 2 - xi * xi);
    assertThat(run.best).isBetween(Math.sqrt(2) * (1 - 2 * TOLERANCE), Math.sqrt(2));
    assertThat(run.trials).isLessThan(16);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCurveThatStaysAtZeroBeyondItsRootDoesNotMislead(boolean costly) {
    Run run = run(1, 0, costly, xi -> Math.max(1 - xi / 3e-5, -1e-12));
    assertThat(run.best).isBetween(3e-5 * (1 - 2 * TOLERANCE), 3e-5);
    assertThat(run.trials).isLessThan(25);
  }

  @Test
  void theMarkIsNotLeftInTheLastGap() {
    assertThat(run(0.5, 1, false, xi -> 1 + 1e-9 - xi).best).isEqualTo(1);
  }

  @Test
  void itEndsAtTheLimit() {
    assertThat(run(1, 0, false, xi -> 1).best).isEqualTo(100);
  }
}
