package io.ximax.model.inequality;

import java.util.OptionalDouble;

/**
 * Chooses the values of ξ at which an LMI is tried: by Newton's method on the slack t, between the
 * best margin and the least trial that failed.
 *
 * <p>Beyond the optimum of a large system t is often all but 0, and says nothing. So where trials
 * are costly, the method is made to come from below.
 */
final class Bracket {
  /** The farthest that Newton's method may aim, as a multiple of the best margin. */
  private static final double FARTHEST_REACH = 8;

  /** The same where it has no root to offer, and no trial has failed yet. */
  private static final double BLIND_REACH = 1.5;

  /**
   * Only a feasible trial gives a design, so each stops this share of its step short of the root.
   */
  private static final double UNDERSHOOT = 0.03;

  /** A root is believed if the trial that predicts it lies within this many tolerances. */
  private static final double TRUSTED_STEP = 100;

  /** Newton's method creeps if so many of its trials in a row pass without its steps halving. */
  private static final int CREEPING = 3;

  /**
   * At a multiple root the steps shrink by a fixed ratio. Where that is this far from 0 and from 1,
   * a trial takes this share of all those to come (Aitken 1926).
   */
  private static final double LINEAR = 0.25;

  private static final double EXTRAPOLATED = 0.8;

  /** The least costly step past a solution's margin, as a share of its lead on its trial. */
  private static final double LEAD = 0.1;

  /**
   * Without a margin or a root, trials fall by a factor that begins at this, and is squared up to
   * that.
   */
  private static final double FIRST_FALL = 1.2;

  private static final double DEEPEST_FALL = 16;

  /**
   * A failed trial whose t is within so many of the solver's gaps from 0 has no tangent worth
   * following.
   */
  private static final double SILENT = 30;

  /** The next trial then goes this share of the way to it. */
  private static final double SILENT_SHARE = 0.25;

  private final double limit;
  private final double mark;
  private final double gap;
  private final double tolerance;
  private final boolean costly;
  private double trial;
  private double tooFar = Double.POSITIVE_INFINITY;
  private boolean first = true;
  private boolean converged;
  private double lastStep;
  private double fallOfT;
  private int creeping;
  private double fall = FIRST_FALL;

  /**
   * Takes the first trial.
   *
   * @param mark a value that is not left in the last gap
   * @param tolerance the relative width at which the bracket is closed
   * @param gap how near to 0 the solver resolves t
   */
  Bracket(double trial, double limit, double mark, double tolerance, double gap, boolean costly) {
    this.trial = Math.min(limit, trial);
    this.limit = limit;
    this.mark = mark;
    this.tolerance = tolerance;
    this.gap = gap;
    this.costly = costly;
  }

  /** The next trial, unless the bracket is closed around the best margin. */
  OptionalDouble next(double best) {
    if (best >= limit) {
      return OptionalDouble.empty();
    }
    if (converged || tooFar <= best * (1 + tolerance)) {
      boolean near = best < mark && mark < Math.min(tooFar, best * (1 + 2 * tolerance));
      trial = mark;
      return near ? OptionalDouble.of(mark) : OptionalDouble.empty();
    }
    return OptionalDouble.of(trial);
  }

  /** Whether t fell so fast at the last trial that the solver would see it below 0 just beyond. */
  boolean isSteep() {
    return fallOfT * tolerance > SILENT * gap;
  }

  /** Whether Newton's method has ended, and not just trials that failed. */
  boolean hasConverged() {
    return converged;
  }

  /**
   * Takes what the trial gave.
   *
   * @param reached its solution's true margin, or 0
   * @param slope the derivative of its t by ξ
   */
  void record(double best, double reached, double t, double slope) {
    boolean passed = reached >= trial;
    tooFar = passed ? tooFar : trial;
    double root = slope < 0 ? trial - t / slope : Double.POSITIVE_INFINITY;
    fallOfT = -slope * trial;
    boolean silent = !passed && t > -SILENT * gap;
    if (best == 0) {
      fall = Math.min(DEEPEST_FALL, fall * fall);
      double aim = root - UNDERSHOOT * (trial - root) - tolerance * trial;
      trial = !silent && aim > 0 && aim < trial ? aim : trial / fall;
    } else if (silent || (costly && first && !passed)) {
      trial =
          costly && first
              ? best * (1 - 0.5 * TRUSTED_STEP * tolerance)
              : best + SILENT_SHARE * (trial - best);
    } else {
      // A solution that outruns the tangent's root sets the next step by its own lead.
      double least =
          costly && passed
              ? Math.max(reached + LEAD * (reached - trial), best * (1 + tolerance))
              : 0;
      follow(root, best, passed, least);
    }
    first = false;
  }

  private void follow(double root, double best, boolean passed, double least) {
    converged |=
        root < best * (1 + tolerance) && Math.abs(root - trial) < TRUSTED_STEP * tolerance * trial;
    double shortfall =
        Math.max(0.5 * tolerance * trial, UNDERSHOOT * Math.abs(Math.min(root, limit) - trial));
    double step = root / trial - 1;
    creeping = passed && step > 0.5 * lastStep ? creeping + 1 : 0;
    double ratio = passed && lastStep > 0 ? step / lastStep : 0;
    lastStep = step;
    double aim =
        creeping > CREEPING
            ? Math.max(root, trial * (1 + creeping * step))
            : root
                + (ratio > LINEAR && ratio < 1 - LINEAR
                    ? EXTRAPOLATED * ratio / (1 - ratio) * (root - trial)
                    : 0);
    double wanted = Math.min(Math.max(aim - shortfall, least), FARTHEST_REACH * best);
    double otherwise = Double.isFinite(tooFar) ? Math.sqrt(best * tooFar) : BLIND_REACH * best;
    trial = Math.min(limit, wanted > best && wanted < tooFar ? wanted : otherwise);
  }
}
