package io.ximax.search.design;

import io.ximax.Internal;

/**
 * The scale that all design problems score on: the logarithm of the merit if a design is feasible,
 * and a lower shelf that slopes towards feasibility if it is not.
 */
@Internal
public final class Scores {
  /** For a design that cannot even be evaluated. */
  public static final double HOPELESS = -2000;

  /** Below the logarithm of every positive double. */
  private static final double SHELF = -1000;

  /**
   * Between that shelf and those logarithms, with room on either side for this range of figures.
   */
  private static final double WITHOUT_MERIT = -880;

  private static final double SMALLEST = 1e-20;
  private static final double LARGEST = 1e20;

  private Scores() {}

  public static double maximizing(double merit) {
    return StrictMath.log(Math.max(merit, Double.MIN_VALUE));
  }

  public static double minimizing(double merit) {
    return -maximizing(merit);
  }

  public static double infeasible(double violation) {
    return SHELF - StrictMath.log1p(violation);
  }

  /**
   * For a feasible design whose merit is 0: below all that have one, and ranked by another figure.
   */
  public static double withoutMerit(double figure) {
    double logarithm =
        Math.signum(figure) * StrictMath.log1p(Math.min(Math.abs(figure), LARGEST) / SMALLEST);
    return WITHOUT_MERIT + logarithm;
  }

  static boolean isFeasible(double score) {
    return score > SHELF;
  }

  /** The inverse of {@link #maximizing} for sign 1, and of {@link #minimizing} for sign −1. */
  public static double merit(double score, int sign) {
    double merit = isFeasible(score) ? StrictMath.exp(sign * score) : Double.NaN;
    return merit < Double.MIN_NORMAL ? 0 : merit;
  }
}
