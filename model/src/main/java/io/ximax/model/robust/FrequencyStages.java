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

  private final FrequencyCover cover;
  private final Aim aim;
  private final double budget;
  private final LongAdder spent = new LongAdder();

  /** The coupling from which a box is known that cannot be closed, less a gap. */
  private double barrier = Double.POSITIVE_INFINITY;

  private boolean exhausted;

  FrequencyStages(FrequencyCover cover, Aim aim, double budget) {
    this.cover = cover;
    this.aim = aim;
    this.budget = budget;
  }

  /** Whether the budget ended it. */
  boolean isSpent() {
    return exhausted;
  }

  void climb() {
    if (Work.secondsLeft() < Double.POSITIVE_INFINITY) {
      layFloor();
    }
    if (Work.forShare(FIRST_TRY, () -> reach(1, FIRST_TRY * budget))) {
      return;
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
          level > Math.max(cover.reached(), NEGLIGIBLE * aim.target());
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
              (1 - gap) * Math.min(level, stuck.coupling() > 0 ? stuck.coupling() : level / 2);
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
        "covering the frequencies up to a coupling of %s, with %s proved: "
            .formatted(Numbers.format(level, 4), Numbers.format(cover.reached(), 4));
    return count -> Work.current().phases().accept(start + count);
  }
}
