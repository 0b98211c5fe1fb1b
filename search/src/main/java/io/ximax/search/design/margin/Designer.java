package io.ximax.search.design.margin;

import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Sensitivity;
import io.ximax.search.optimizer.Descent;
import io.ximax.search.optimizer.Guide;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import java.util.Optional;

/**
 * What a {@link GainSearch} asks of a method at fixed gains. Points hold the free gains. Any thread
 * may ask.
 */
interface Designer {
  /** The score of some gains, and whatever the method knows of its derivatives. */
  record Rating(double score, Sensitivity model) {}

  /** Which derivatives a rating has. */
  Guidance guidance();

  /** What {@code auto} searches with, given the way to those. */
  default Optimizer optimizer(Guide guide) {
    return guidance() == Guidance.NONE ? Optimizers.SURVEY : new Descent(guide);
  }

  /** The relative accuracy of a rating. */
  double tolerance();

  /** The share of a margin that the model's own gains may fall short by, and still be kept. */
  default double indifference() {
    return tolerance();
  }

  Rating rate(double[] point);

  /** The design to report for just these gains. */
  MarginDesign design(double[] point);

  /** The score of the one design that there is without a free gain. */
  double scoreOf(MarginDesign design);

  /** A point that the method knows by itself, and that may beat the search's. */
  default Optional<double[]> candidate(double[] point) {
    return Optional.empty();
  }

  /** The design at the gains near a point that have the fewest digits. */
  MarginDesign shortened(double[] point, FinalGains choice);

  /**
   * What is reported of a design: it or the baseline, with what the user should know of the search.
   */
  MarginDesign concluded(MarginDesign design, double[] point);

  /** What is reported once the time has run out. */
  MarginDesign unfinished(double[] point);

  /** What it keeps in a checkpoint. */
  default double[] progress() {
    return new double[0];
  }

  default void resume(double[] progress) {}
}
