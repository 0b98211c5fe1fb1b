package io.ximax.model.lyapunov;

import io.ximax.model.Limits;
import io.ximax.model.linalg.Matrices;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Follows a system along ξ from a stable point, for as long as it can be proved stable.
 *
 * <p>A sweep of eigenvalues could step over a narrow unstable window. So each step is proved by a
 * full Lyapunov matrix W that moves linearly from one end's solution to the other's.
 *
 * @param reached where the proved steps end, which is the start if there are none
 * @param unstable a point beyond that whose eigenvalues are unstable, or NaN if none was met
 */
public record StabilityMarch(List<Step> steps, double reached, double unstable) {
  /** The first step, as a share of the whole way. */
  private static final double FIRST_STEP = 1.0 / 128;

  private static final double GROWTH = 1.6;
  private static final double SHRINKAGE = 2;

  /** After a failure, the growth begins this far above 1, and each success doubles that. */
  private static final double CAUTION = 0.04;

  /** The first failure after a success is most likely a narrow one. */
  private static final double MILD_SHRINKAGE = 1.35;

  /** Until one step is proved the scale of ξ is not known, so the width falls faster. */
  private static final double FIRST_SHRINKAGE = 8;

  /** The share of the way to an unstable point that one step may take. */
  private static final double APPROACH = 0.75;

  /** Relative to the point reached: a step this short has stalled. */
  private static final double SHORTEST_STEP = 1e-9;

  /** Keeps the steps from 0 out of the subnormal numbers. */
  private static final double LEAST_WIDTH = 1e-290;

  /** Relative to the point reached: an unstable point this near is left to bisection. */
  private static final double NEAR_ENOUGH = 2e-5;

  /** On the way down, this share of the start is as good as 0. */
  private static final double NEAR_ZERO = 1e-6;

  /** Steps times states cubed, so that large systems get fewer of their costly steps. */
  private static final double WORK = 5e8;

  /** Steps times states squared, which keeps a certificate of them near 100 MB at worst. */
  private static final double STORAGE = 2e6;

  private static final int FEWEST_STEPS = 300;
  private static final int MOST_STEPS = 5000;

  /** Relative to its end: a step this short is all but a point. */
  private static final double PINCH = 1e-5;

  /** A later step this many times wider shows that such a one was passed. */
  private static final double RECOVERY = 10;

  /** How often a step is halved to prove it, before a shorter one is tried. */
  private static final int HALVINGS = 2;

  /** One proved step, with W at its ends in the model's own units. */
  public record Step(double from, double to, double[][] first, double[][] last) {
    public boolean isFinite() {
      return Stream.of(first, last)
          .flatMap(Arrays::stream)
          .flatMapToDouble(Arrays::stream)
          .allMatch(Double::isFinite);
    }
  }

  /** The steps that are all but points, and that far wider ones follow. */
  public List<Step> pinched() {
    Deque<Step> pinched = new ArrayDeque<>();
    double widestLater = 0;
    for (int k = steps.size() - 1; k >= 0; k--) {
      double width = Math.abs(steps.get(k).to - steps.get(k).from);
      if (width < PINCH * steps.get(k).to && RECOVERY * width < widestLater) {
        pinched.addFirst(steps.get(k));
      }
      widestLater = Math.max(widestLater, width);
    }
    return List.copyOf(pinched);
  }

  public StabilityMarch endingBefore(Step step) {
    return new StabilityMarch(steps.subList(0, steps.indexOf(step)), step.from, unstable);
  }

  /**
   * Marches between two magnitudes of ξ, in either direction. Work that is to stop ends with the
   * steps that it has.
   *
   * @param mark a value that must not be left in the last gap before a boundary
   */
  public static StabilityMarch of(Pencil pencil, double start, double end, double mark) {
    Work terms = Work.current();
    // A step at the usual sizes is short, and the first is what gives a stopped run any margin.
    if (pencil.a().coefficient(0).numRows <= Limits.EXACT_MARGIN_STATES) {
      return Work.regardless(() -> of(pencil, start, end, mark, terms.mustStop()));
    }
    try {
      return of(pencil, start, end, mark, terms.mustStop());
    } catch (Stopped stopped) {
      return new StabilityMarch(List.of(), start, Double.NaN);
    }
  }

  private static StabilityMarch of(
      Pencil pencil, double start, double end, double mark, BooleanSupplier mustStop) {
    WorkingUnits working = WorkingUnits.at(pencil, start, mark > 0 ? mark : FIRST_STEP * end);
    Pencil.Point origin = working == null ? null : working.pencil().at(start);
    if (working == null || origin == null || !(origin.schur().abscissa() < 0)) {
      return new StabilityMarch(List.of(), start, start);
    }
    DMatrixRMaj w = working.evenOut(start, origin, origin.w());
    return Matrices.cholesky(w) == null
        ? new StabilityMarch(List.of(), start, Double.NaN)
        : new Walker(working, w, start, end).walk(mark, mustStop);
  }

  private static final class Walker {
    private final WorkingUnits working;
    private final double start;
    private final double end;
    private final List<Step> steps = new ArrayList<>();
    private DMatrixRMaj w;
    private double reached;
    private double unstable = Double.NaN;
    private double width;
    private double growth = GROWTH;
    private boolean failed;

    Walker(WorkingUnits working, DMatrixRMaj w, double start, double end) {
      this.working = working;
      this.w = w;
      this.start = start;
      this.end = end;
      reached = start;
      width = FIRST_STEP * Math.abs(end - start);
    }

    StabilityMarch walk(double mark, BooleanSupplier mustStop) {
      double affordable = Math.min(WORK / w.numRows, STORAGE) / w.getNumElements();
      double most = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, affordable));
      for (int tries = 0; tries < most && !isOver(mark); tries++) {
        if (!steps.isEmpty() && mustStop.getAsBoolean()) {
          break;
        }
        try {
          tryStep(end > start ? Math.min(end, reached + width) : Math.max(end, reached - width));
        } catch (Stopped stopped) {
          break;
        }
      }
      return new StabilityMarch(steps, reached, unstable);
    }

    private boolean isOver(double mark) {
      boolean markIsAhead = (mark - reached) * (unstable - mark) > 0;
      return reached == end
          || width <= SHORTEST_STEP * reached + LEAST_WIDTH
          || (Math.abs(unstable - reached) < NEAR_ENOUGH * reached && !markIsAhead)
          || reached < NEAR_ZERO * start;
    }

    private void tryStep(double to) {
      Pencil.Point next = working.pencil().at(to);
      DMatrixRMaj last = next == null || !(next.schur().abscissa() < 0) ? null : next.w();
      unstable = last == null ? to : unstable;
      if (next == null || last == null || !joins(to, last)) {
        width =
            Math.abs(to - reached)
                / (steps.isEmpty()
                    ? FIRST_SHRINKAGE
                    : failed || last == null ? SHRINKAGE : MILD_SHRINKAGE);
        growth = steps.isEmpty() ? GROWTH : 1 + CAUTION;
        failed = true;
        return;
      }
      failed = false;
      steps.add(new Step(reached, to, working.restored(w), working.restored(last)));
      reached = to;
      w = working.evenOut(to, next, last);
      width =
          Double.isNaN(unstable)
              ? growth * width
              : Math.min(growth * width, APPROACH * Math.abs(unstable - reached));
      growth = Math.min(GROWTH, 2 * growth - 1);
    }

    private boolean joins(double to, DMatrixRMaj last) {
      return Matrices.cholesky(last) != null
          && Matrices.cholesky(w) != null
          && working.pencil().dissipation(reached, w, to, last).holdsOn(0, 1, HALVINGS);
    }
  }
}
