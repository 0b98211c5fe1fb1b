package io.ximax.model.stability;

import io.ximax.model.certificate.CellCertificate;
import io.ximax.model.lyapunov.StabilityMarch;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * How far a whole system is stable from one ξ towards another: as far as all its loops are. What is
 * costly is worked out when it is first asked for.
 */
public final class Stretch {
  private final List<Loop> loops;
  private final double start;
  private final double end;
  private final List<StabilityMarch> marches = new ArrayList<>();
  private final Supplier<OptionalDouble> boundary = new Once<>(() -> firstOf(Loop::boundary));
  private double reached;

  private interface Locator {
    OptionalDouble locate(Loop loop, StabilityMarch march, double end);
  }

  Stretch(List<Loop> loops, double start, double end, double mark) {
    this.loops = loops;
    this.start = start;
    this.end = end;
    reached = end;
    for (Loop loop : loops) {
      marches.add(loop.march(start, end, mark));
      reached = nearer(reached, marches.get(marches.size() - 1).reached());
    }
  }

  private double nearer(double first, double second) {
    return end >= start ? Math.min(first, second) : Math.max(first, second);
  }

  /** Where the steps end that floating point proves. */
  public double reached() {
    return reached;
  }

  /** Whether they go all the way. */
  public boolean isComplete() {
    return reached == end;
  }

  /** A value just beyond the end of stability, at which that is exactly confirmed. */
  public OptionalDouble boundary() {
    return boundary.get();
  }

  /** Where eigenvalues alone say that stability ends. */
  public OptionalDouble estimatedBoundary() {
    return firstOf(Loop::estimateBoundary);
  }

  private OptionalDouble firstOf(Locator locator) {
    double first = Double.NaN;
    for (int k = 0; k < loops.size(); k++) {
      // Besides, steps that were cut short say nothing of where stability ends.
      Work.check();
      StabilityMarch march = marches.get(k);
      if (march.reached() != end
          && (Double.isNaN(first) || nearer(first, march.reached()) != first)) {
        double own = locator.locate(loops.get(k), march, end).orElse(first);
        first = Double.isNaN(first) ? own : nearer(first, own);
      }
    }
    return Double.isNaN(first) ? OptionalDouble.empty() : OptionalDouble.of(first);
  }

  /**
   * One loop's cells that the exact check confirms from the start on, in the order of rising |ξ|.
   */
  List<CellCertificate.Cell> verifiedCells(int loop) {
    List<StabilityMarch.Step> steps =
        marches.get(loop).steps().stream()
            .takeWhile(step -> nearer(step.from(), reached) != reached)
            .toList();
    List<CellCertificate.Cell> cells =
        steps.subList(0, loops.get(loop).countHolding(steps)).stream()
            .map(loops.get(loop)::cell)
            .collect(Collectors.toCollection(ArrayList::new));
    if (end < start) {
      Collections.reverse(cells);
    }
    return cells;
  }
}
