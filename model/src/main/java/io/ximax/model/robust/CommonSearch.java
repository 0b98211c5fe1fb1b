package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Region;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/**
 * The longest interval of ξ from 0 over which one W serves, for all that a system declares.
 * Newton's method on the t of a {@link CommonLmi} closes a bracket, whose lower side is always an
 * exactly confirmed proof. One thread's, for one use.
 */
public final class CommonSearch {
  private static final int MOST_TRIALS = 80;

  /**
   * Only a trial that passes gives a proof, so each stops this share of its step short of the root.
   */
  private static final double UNDERSHOOT = 0.03;

  /**
   * Past the optimum a free W can keep t all but 0, which says nothing of the root. Steps then stop
   * this far short.
   */
  private static final double SILENT = 1e-6;

  private static final double WARY_UNDERSHOOT = 0.12;

  /**
   * The most by which a trial exceeds the last, with a root to aim at and without, and by which it
   * falls.
   */
  private static final double FARTHEST_REACH = 100;

  private static final double BLIND_REACH = 4;
  private static final double BLIND_FALL = 16;

  /** A solution with less than this t is too near to singular to be a reference. */
  private static final double REFERENCE_SLACK = 1e-3;

  /**
   * A failure may be the reference's fault, so a bracket that closes on a rising t is opened again
   * this often.
   */
  private static final int RESTARTS = 2;

  private final CommonForm form;
  private final CommonLmi lmi;
  private final boolean free;
  private final double tolerance;
  private Roots reference;
  private double proved;
  private double failed = Double.POSITIVE_INFINITY;
  private double undershoot = UNDERSHOOT;

  /** The least relative step past the best proof, which doubles while such steps pass. */
  private double stride;

  private int restarts;

  /** Without a proof or a root, trials fall by this factor, which is squared each time. */
  private double fall = 1.2;

  /**
   * Prepares a search.
   *
   * @param start a W that holds at ξ = 0
   * @param free whether W may change, or only its slacks and multipliers
   * @param tolerance the relative width at which the bracket is closed
   */
  public CommonSearch(CommonForm form, Roots start, boolean free, double tolerance) {
    this.form = form;
    this.free = free;
    this.tolerance = tolerance;
    lmi = new CommonLmi(form, Motion.NONE, free, new LongAdder());
    reference = start;
    stride = tolerance;
  }

  /**
   * Searches from a first trial up to a limit, and passes on each better proof. Returns the best,
   * if there is one.
   */
  public Optional<CommonProof> run(double first, double limit, Consumer<CommonProof> listener) {
    CommonProof best = null;
    double nominal = Math.abs(form.uncertainty().nominal());
    double trial = Math.min(limit, first);
    for (int round = 0; round < MOST_TRIALS && trial > proved; round++) {
      CommonLmi.Attempt attempt =
          lmi.attempt(reference, Region.of(form.uncertainty(), 0, trial, false));
      CommonProof proof = attempt.proof();
      if (proof != null) {
        best = proof;
        listener.accept(proof);
        reference = free && attempt.t() > REFERENCE_SLACK ? proof.w() : reference;
      }
      double next = proof == null ? afterFailure(trial, attempt) : afterSuccess(trial, attempt);
      // The nominal coupling is not left in the last gap.
      trial =
          Math.min(
              limit, failed > proved * (1 + tolerance) ? next : nominal < failed ? nominal : 0);
    }
    return Optional.ofNullable(best);
  }

  /**
   * A proof up to one coupling. Unless the first attempt settles that, it works its way there for
   * better references.
   */
  public Optional<CommonProof> upTo(double end) {
    CommonLmi.Attempt attempt =
        lmi.attempt(reference, Region.of(form.uncertainty(), 0, end, false));
    return attempt.proof() != null || attempt.t() < -REFERENCE_SLACK
        ? Optional.ofNullable(attempt.proof())
        : run(end / 2, end, proof -> {}).filter(proof -> proof.end() == end);
  }

  private static double root(double trial, CommonLmi.Attempt attempt) {
    return attempt.slope() < 0 ? trial - attempt.t() / attempt.slope() : Double.NaN;
  }

  private double afterSuccess(double trial, CommonLmi.Attempt attempt) {
    proved = trial;
    double root = root(trial, attempt);
    if (free
        && root > failed + 30 * (failed - trial)
        && failed < trial * (1 + 10 * tolerance)
        && restarts++ < RESTARTS) {
      failed = Double.POSITIVE_INFINITY;
    }
    double aim =
        Double.isNaN(root)
            ? BLIND_REACH * trial
            : Math.min(FARTHEST_REACH * trial, shortOf(root, trial));
    double least = trial * (1 + 0.99 * stride);
    stride = aim < least ? 2 * stride : tolerance;
    return within(Math.max(aim, least));
  }

  private double afterFailure(double trial, CommonLmi.Attempt attempt) {
    failed = trial;
    stride = tolerance;
    if (attempt.t() < (free ? -SILENT : 0)) {
      double aim = shortOf(root(trial, attempt), trial);
      return within(
          aim <= proved && aim > proved * (1 - tolerance) ? proved * (1 + 0.99 * tolerance) : aim);
    }
    undershoot = WARY_UNDERSHOOT;
    return within(
        proved == 0
            ? Double.NaN
            : trial < 2 * proved ? trial - 2 * WARY_UNDERSHOOT * (trial - proved) : Double.NaN);
  }

  private double shortOf(double root, double trial) {
    return root - Math.max(0.3 * tolerance * root, undershoot * Math.abs(root - trial));
  }

  private double within(double aim) {
    if (aim > proved && aim < failed) {
      return aim;
    }
    if (proved > 0) {
      return Math.sqrt(proved) * Math.sqrt(failed);
    }
    fall = Math.min(BLIND_FALL, fall * fall);
    return failed / fall;
  }
}
