package io.ximax.search.optimizer;

import io.ximax.Internal;
import java.util.List;

/**
 * An objective whose score is the least over endlessly many cases, and its relaxation to a list of
 * those. Each answer must depend on its arguments alone. Any thread may ask.
 */
@Internal
public interface Relaxation {
  /**
   * The best point for some cases.
   *
   * @param gain what it gains in score by those cases
   * @param length how far it has moved, in the units of a radius
   */
  record Plan(double[] point, double gain, double length) {}

  /** How many numbers {@link #cases} gives. */
  int caseNumbers();

  /** The worst cases at a point that has just been scored. */
  double[] cases(double[] point);

  /** Climbs from a point, no further than a radius. Takes what {@link #cases} gave, latest last. */
  Plan solve(double[] from, List<double[]> known, double radius);

  /** Where to begin, in place of the variables' own start. */
  double[] first();

  /** Another point to begin at. */
  double[] start(long seed);

  /** How many of those are worth their cost. */
  int explorers();

  /** Whether the cases of one point are those of all. */
  boolean isExact();

  /** Whether the relaxation may lie well below the score even with all its cases. */
  boolean isLoose();
}
