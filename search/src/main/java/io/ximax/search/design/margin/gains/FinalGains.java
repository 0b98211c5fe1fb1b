package io.ximax.search.design.margin.gains;

import io.ximax.model.system.Coupling;
import io.ximax.model.system.Gain;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the gains to report for the best point of a search: the model's own if they do as well,
 * and otherwise the point's with the fewest digits that do. They are chosen before the proof, which
 * is then about the very gains that are printed.
 */
public final class FinalGains {
  /** What rounding may cost of a score, which is the logarithm of a margin. */
  public static final double LOSS = 1e-5;

  /** More digits than this are no shorter than a double's own. */
  private static final int MOST_DIGITS = 15;

  private final GainSpace gains;
  private final double[] point;
  private final Supplier<Boolean> stable;

  public FinalGains(GainSpace gains, double[] point) {
    this.gains = gains;
    this.point = point;
    stable = new Once<>(() -> gains.isStable(gains.gains(point)));
  }

  /** The point with the model's own gains, if that scores as well to within an accuracy. */
  public Optional<double[]> own(ToDoubleFunction<double[]> score, double accuracy) {
    double[] own = gains.with(point, Gain.values(gains.model().gains()));
    return Optional.of(own)
        .filter(
            start ->
                Arrays.equals(start, point)
                    || keeps(start, score, score.applyAsDouble(point), accuracy));
  }

  /** The point with the fewest significant digits that keep its score, and its loop stable. */
  public double[] shortened(ToDoubleFunction<double[]> score) {
    return shortened(score, LOSS);
  }

  /** The same, where some other loss is allowed. */
  public double[] shortened(ToDoubleFunction<double[]> score, double loss) {
    double best = score.applyAsDouble(point);
    return IntStream.rangeClosed(1, MOST_DIGITS)
        .mapToObj(this::rounded)
        .filter(other -> Arrays.equals(other, point) || keeps(other, score, best, loss))
        .findFirst()
        .orElse(point);
  }

  /** The one, or else the other. */
  public double[] by(ToDoubleFunction<double[]> score, double accuracy) {
    return own(score, accuracy).orElseGet(() -> shortened(score));
  }

  /** However little is lost, a margin stays past the nominal coupling, and at the limit. */
  private boolean keeps(
      double[] other, ToDoubleFunction<double[]> score, double best, double loss) {
    Coupling coupling = gains.model().coupling();
    double least =
        DoubleStream.of(Math.abs(coupling.nominal()), coupling.limit())
            .filter(mark -> mark > 0)
            .map(Scores::maximizing)
            .filter(mark -> mark <= best)
            .reduce(best - loss, Math::max);
    return score.applyAsDouble(other) >= least
        && (gains.isStable(gains.gains(other)) || !stable.get());
  }

  /** A gain that the search has not moved stays, and one at a bound is rounded inwards. */
  private double[] rounded(int digits) {
    double[] rounded = point.clone();
    for (int k = 0; k < gains.variables().size(); k++) {
      Variable gain = gains.variables().get(k);
      BigDecimal value = new BigDecimal(point[k]);
      rounded[k] =
          Stream.of(RoundingMode.HALF_EVEN, RoundingMode.FLOOR, RoundingMode.CEILING)
              .mapToDouble(mode -> value.round(new MathContext(digits, mode)).doubleValue())
              .filter(
                  near ->
                      near >= gain.lower()
                          && near <= gain.upper()
                          && value.doubleValue() != gain.start())
              .findFirst()
              .orElse(point[k]);
    }
    return rounded;
  }
}
