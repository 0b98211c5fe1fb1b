package io.ximax.model.robust;

import io.ximax.model.document.Numbers;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/**
 * Takes a {@link FrequencyCover} from ξ = 0 to its aim. Half a cover proves nothing, so where the
 * budget or the clock cuts that short, it covers smaller ranges, whose cells are fewer. One
 * thread's.
 */
final class FrequencyStages {
  /** As shares of the aim: what a stopped run proves at least, and the stages from there on. */
  private static final double[] FLOORS = {1.0 / 64, 1.0 / 4096};

  private static final double[] STAGES = {0.5, 0.75, 0.9, 0.98};

  /** A coupling below this share of the aim is not worth a cover. */
  static final double NEGLIGIBLE = 1e-12;

  /** The share of the budget, and of the time, that the first try gets. */
  private static final double FIRST_TRY = 0.6;

  /**
   * An aim this far beyond the nominal coupling gets a shorter first try, and then stages in this
   * ratio.
   */
  private static final double FAR = 1000;

  private static final double LADDER = 4;

  private final FrequencyCover cover;
  private final Aim aim;
  private final double budget;
  private final double negligible;
  private final LongAdder spent = new LongAdder();

  /** The coupling from which a box is known that cannot be closed, less a gap. */
  private double barrier = Double.POSITIVE_INFINITY;

  /** What the coupling is multiplied by if a box around the nominal values cannot be closed. */
  private double retreat = 0.5;

  private boolean exhausted;

  FrequencyStages(FrequencyCover cover, Aim aim, double budget) {
    this.cover = cover;
    this.aim = aim;
    this.budget = budget;
    negligible = NEGLIGIBLE * Math.min(aim.nominal(), aim.target());
  }

  /** Whether the budget ended it. */
  boolean isSpent() {
    return exhausted;
  }

  void climb() {
    if (Work.secondsLeft() < Double.POSITIVE_INFINITY) {
      layFloor();
    }
    boolean far = aim.target() > FAR * aim.nominal();
    double first = far ? FIRST_TRY / 4 : FIRST_TRY;
    if (Work.forShare(first, () -> reach(1, first * budget))) {
      return;
    }
    for (double level = aim.nominal() / LADDER;
        far && level < STAGES[0] * aim.target() && reach(level / aim.target(), budget); ) {
      level *= LADDER;
    }
    layFloor();
    if (Arrays.stream(STAGES).allMatch(stage -> reach(stage, budget))) {
      reach(1, budget);
    }
  }

  /**
   * A margin above 0 is worth a few cells, whatever the clock and the budget say. So is one that an
   * earlier run has reached.
   */
  private void layFloor() {
    boolean before = exhausted;
    DoubleStream earlier =
        DoubleStream.concat(Arrays.stream(STAGES), DoubleStream.of(1))
            .filter(stage -> cover.isTiled(level(stage)))
            .max()
            .stream();
    for (double share : DoubleStream.concat(earlier, Arrays.stream(FLOORS)).toArray()) {
      if (cover.reached() == 0) {
        Work.regardless(() -> reach(share, (double) spent.sum() + (1 - FIRST_TRY) / 4 * budget));
      }
    }
    exhausted |= before;
  }

  /** Covers a share of the aim, which may come down meanwhile. Returns whether it does. */
  private boolean reach(double share, double limit) {
    try {
      for (double level = level(share);
          level > Math.max(cover.reached(), negligible);
          level = level(share)) {
        BandSearch.Result obstacle =
            cover.cover(level, new WorkBudget(spent, limit), progress(level)).orElse(null);
        exhausted = obstacle instanceof BandSearch.Spent;

        if (obstacle instanceof BandSearch.Unstable unstable) {
          double before = level;
          double target = Work.regardless(() -> aim.heedNear(unstable.point()));
          barrier = share * target < before ? barrier : (1 - Aim.GAP) * unstable.point()[0];
        } else if (obstacle instanceof BandSearch.Stuck stuck) {
          // Each such box widens the gap, so that a wall of them is soon left behind.
          double gap = Math.min(0.5, Math.max(Aim.GAP, 1 - level / (share * aim.target())));
          barrier =
              (1 - gap)
                  * Math.min(level, stuck.coupling() > 0 ? stuck.coupling() : level * retreat);
          retreat *= stuck.coupling() > 0 ? 1 : retreat;
        } else if (obstacle instanceof BandSearch.Bounded bounded) {
          barrier = bounded.coupling();
        } else if (exhausted) {
          return false;
        }
      }
      return true;
    } catch (Stopped stopped) {
      return false;
    }
  }

  private double level(double share) {
    return Math.min(barrier, share * aim.target());
  }

  private Consumer<String> progress(double level) {
    String start =
        "covering the frequencies up to a margin of %s, with %s proved: "
            .formatted(Numbers.format(level, 4), Numbers.format(cover.reached(), 4));
    return count -> Work.current().phases().accept(start + count);
  }
}
