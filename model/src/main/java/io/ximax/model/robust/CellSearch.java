package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;

/**
 * Covers a system's couplings and ranges by cells, halving those that fail (as in Balakrishnan,
 * Boyd and Balemi 1991). It always takes the cells nearest to ξ = 0 first, so whenever it stops,
 * all that lies before the first open one is proved. One thread's, for one use.
 */
final class CellSearch {
  /** The numbers that its cells may put into a certificate. */
  private static final double STORAGE = 3e6;

  /** Boxes are tried this many at a time, whatever the threads. */
  private static final int BATCH = 4;

  private static final double WORTH_SHARING = 1e8;

  /**
   * A side that is this share of its first length, or of the coupling that it lies at, is not
   * halved again.
   */
  private static final double SHORTEST = 1e-9;

  private record Open(Region box, double distance, int number) {}

  private final CellProver prover;
  private final Uncertainty uncertainty;
  private final boolean absolute;
  private final Radial radial;
  private final double from;
  private final double finest;
  private final List<RobustCertificate.Cell> cells = new ArrayList<>();
  private final Queue<Open> open =
      new PriorityQueue<>(
          Comparator.comparingDouble(Open::distance).thenComparing(own -> -own.number));
  private final LongAdder work;
  private double target;
  private int opened;
  private boolean spent;

  /**
   * Takes the magnitudes of ξ to cover, and the relative length below which an interval of those is
   * not halved. What it spends is added to the work.
   */
  CellSearch(
      CellProver prover,
      Uncertainty uncertainty,
      boolean absolute,
      double from,
      double to,
      double finest,
      LongAdder work) {
    this.work = work;
    this.prover = prover;
    this.uncertainty = uncertainty;
    this.absolute = absolute;
    this.from = from;
    this.finest = finest;
    target = to;
    radial = new Radial(uncertainty);
    add(region());
  }

  private Region region() {
    return Region.of(uncertainty, from, target, absolute);
  }

  private void add(Region box) {
    open.add(new Open(box, absolute ? radial.distance(box) : box.low()[0], opened++));
  }

  /**
   * Searches, and returns the coupling up to which all is proved, or NaN if that is not even so
   * where it begins.
   *
   * @param budget the work at which it ends. No clock enters that
   * @param onUnstable hears of each unstable point, and gives a lower coupling to aim for
   */
  double run(double budget, ToDoubleFunction<double[]> onUnstable) {

    double stuck = Double.POSITIVE_INFINITY;
    while (!open.isEmpty() && open.element().distance < stuck && target >= from) {
      spent =
          work.sum() > budget
              || cells.size() + BATCH >= RobustCertificate.MOST_CELLS
              || cells.size() * prover.numbers() > STORAGE;
      List<Open> batch = spent ? List.of() : nextBatch();
      List<CellProver.Outcome> outcomes = attempt(batch);
      if (spent || outcomes.size() < batch.size()) {
        open.addAll(batch);
        break;
      }

      for (int k = 0; k < batch.size(); k++) {
        stuck =
            take(batch.get(k), outcomes.get(k), onUnstable)
                ? stuck
                : Math.min(stuck, batch.get(k).distance);
      }
    }
    return reached(stuck);
  }

  private double reached(double stuck) {
    Region region = target >= from ? region() : null;
    double first =
        open.stream()
            .filter(own -> region != null && region.clip(own.box) != null)
            .mapToDouble(Open::distance)
            .reduce(stuck, Math::min);
    if (first >= target && first > from) {
      return target >= from ? target : Double.NaN;
    }
    // In absolute coordinates the distance is rounded, and the open cell must lie outside what is
    // claimed.
    return first > from ? first * (absolute ? 1 - SHORTEST : 1) : Double.NaN;
  }

  private List<Open> nextBatch() {
    Region region = region();
    List<Open> batch = new ArrayList<>();
    while (batch.size() < BATCH && !open.isEmpty()) {
      Open next = open.remove();
      Region box = region.clip(next.box);
      if (box != null) {
        batch.add(new Open(box, next.distance, next.number));
      }
    }
    return batch;
  }

  /** There are no outcomes if the work is stopped. */
  private List<CellProver.Outcome> attempt(List<Open> batch) {
    try {
      Work.check();
      return Parallel.map(batch.size(), WORTH_SHARING, k -> prover.attempt(batch.get(k).box, work));
    } catch (Stopped stopped) {
      return List.of();
    }
  }

  /** Returns false if nothing more can be done about the box. */
  private boolean take(
      Open tried, CellProver.Outcome outcome, ToDoubleFunction<double[]> onUnstable) {
    Region box = tried.box;
    if (outcome instanceof CellProver.Proved proved) {
      cells.add(proved.cell());
    } else if (outcome instanceof CellProver.Unstable unstable) {
      double[] found = unstable.point();
      double[] point = absolute ? radial.at(found, Math.max(from, radial.reach(found))) : found;
      double before = target;
      target =
          point[0] > target * (1 + SHORTEST)
              ? target
              : Math.min(target, Work.regardless(() -> onUnstable.applyAsDouble(point)));
      open.add(tried);
      return target < before || point[0] > target * (1 + SHORTEST);
    } else if (outcome instanceof CellProver.Halve halve && canHalve(box, halve.axis())) {
      double middle = box.centre()[halve.axis()];
      add(box.with(halve.axis(), box.low()[halve.axis()], middle));
      add(box.with(halve.axis(), middle, box.high()[halve.axis()]));
    } else {
      return false;
    }
    return true;
  }

  private boolean canHalve(Region box, int axis) {
    double length = box.high()[axis] - box.low()[axis];
    Region region = region();
    return length > SHORTEST * (region.high()[axis] - region.low()[axis])
        && (axis > 0 || length > finest * box.high()[0]);
  }

  List<RobustCertificate.Cell> cells() {
    return cells;
  }

  /** Whether its budget ended it. */
  boolean isSpent() {
    return spent;
  }
}
