package io.ximax.model.robust;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.GrowingRanges;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Tiling;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.model.frequency.GroupBlocks;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;

/**
 * Covers the frequencies and the ranges of one group by cells: branch and bound on the bands first,
 * and on the real parameters where that does not help (as in Newlin and Young 1997). A cell that it
 * has closed serves every later call. One thread's.
 */
final class BandSearch {
  /** Extents are tried this many at a time, whatever the threads. */
  private static final int BATCH = 8;

  /** The numbers that its cells may put into a certificate. */
  private static final double STORAGE = 8e6;

  /** How a call ended. */
  sealed interface Result {}

  /** All is covered. */
  record Covered(List<FrequencyCertificate.Cell> cells, FrequencyInequality.Shared shared)
      implements Result {}

  /** Eigenvalues say that the group is unstable at a radial point. */
  record Unstable(double[] point, Complex_F64 mode) implements Result {}

  /** What varies in time, a disc, or the lack of an anchor allows no more than this coupling. */
  record Bounded(double coupling) implements Result {}

  /** The common scaling fails at an absolute point, which is followed by a frequency. */
  private record Violated(double[] point) implements Result {}

  /**
   * A box that the ranges meet from this coupling on cannot be closed, and is too small to split.
   */
  record Stuck(double coupling) implements Result {}

  /** The budget is spent. */
  record Spent() implements Result {}

  /** A closed extent, whose cell is null until it has been checked. */
  private record Known(
      Region extent, double[] scalings, FrequencyCertificate.@Nullable Cell cell) {}

  private final FrequencyProver prover;
  private final GroupBlocks blocks;
  private final Branching branching;

  /** There is one if the group has ports. Cells then serve one coupling, and one scaling. */
  private final Optional<CommonScaling> common;

  private FrequencyInequality.Shared shared = GroupBlocks.NO_PORTS;
  private final Uncertainty uncertainty;
  private final ProofJournal journal;
  private final int key;
  private final double cellWork;
  private final List<Known> known = new ArrayList<>();
  private final Deque<Branching.Node> open = new ArrayDeque<>();

  /** The coupling that the open extents were made for. */
  private double level = Double.NaN;

  BandSearch(
      StateGroup group,
      GroupBlocks blocks,
      FrequencyProver prover,
      Uncertainty uncertainty,
      ProofJournal journal,
      int key) {
    this.prover = prover;
    this.uncertainty = uncertainty;
    this.journal = journal;
    this.key = key;
    cellWork = group.cellWork();
    this.blocks = blocks;
    branching = new Branching(group, new Radial(uncertainty));
    common =
        Optional.of(blocks)
            .filter(own -> own.ports().count() > 0)
            .map(own -> new CommonScaling(own, uncertainty, branching.marks()));
    journal.of(key).stream()
        .filter(entry -> entry.extent().axes() == uncertainty.parameters().size() + 2)
        .forEach(entry -> known.add(new Known(entry.extent(), entry.scalings(), null)));
  }

  /**
   * Covers the couplings between two magnitudes.
   *
   * @param progress hears of the cells that are closed, and of the extents that are open
   */
  Result cover(double from, double to, WorkBudget budget, BiConsumer<Integer, Integer> progress) {
    GrowingRanges ranges = new GrowingRanges(uncertainty, from, to);
    while (true) {
      if (to != level && !begin(to)) {
        return new Bounded(common.orElseThrow().below(to));
      }
      if (open.isEmpty()) {
        Tiling tiling = tiling(ranges);
        List<Known> used = tiling.used().stream().mapToObj(known::get).toList();
        tiling.gaps().forEach(gap -> open.addAll(branching.start(gap)));
        if (open.isEmpty() && confirm(used)) {
          return new Covered(
              used.stream().map(own -> Objects.requireNonNull(own.cell)).toList(), shared);
        }
      } else if (budget.isSpent()
          || known.size() + BATCH
              > Math.min(RobustCertificate.MOST_CELLS, STORAGE / prover.numbers())) {
        return new Spent();
      } else {
        progress.accept(known.size(), open.size());
        Optional<Result> ending = attemptBatch(ranges, budget);
        if (ending.isPresent()) {
          open.clear();
          return ending.get();
        }
      }
    }
  }

  /** Turns to another coupling, unless that has no common scaling. */
  private boolean begin(double to) {
    open.clear();
    level = Double.NaN;
    if (common.isPresent()) {
      known.clear();
      Optional<FrequencyInequality.Shared> found = common.get().at(to);
      if (found.isEmpty()) {
        return false;
      }
      shared = found.get();
    }
    level = to;
    return true;
  }

  /** Whether the cells that it knows leave no gap. */
  boolean isTiled(double from, double to) {
    return common.isEmpty() && tiling(new GrowingRanges(uncertainty, from, to)).gaps().isEmpty();
  }

  private Tiling tiling(GrowingRanges ranges) {
    return Tiling.of(ranges, known.stream().map(Known::extent).toList());
  }

  /** Checks those that have no cell yet, and returns whether there were none. */
  private boolean confirm(List<Known> used) {
    List<Known> stored = used.stream().filter(own -> own.cell == null).toList();
    inParallel(
        stored,
        own -> prover.restore(own.extent, own.scalings),
        (own, closed) -> {
          known.remove(own);
          closed.ifPresent(found -> known.add(new Known(own.extent, own.scalings, found.cell())));
        });
    return stored.isEmpty();
  }

  /** What is finished is taken in order, even if the work is stopped meanwhile. */
  private <T, R> void inParallel(List<T> tasks, Function<T, R> work, BiConsumer<T, R> take) {
    Map<Integer, R> results = new ConcurrentSkipListMap<>();
    try {
      Work.check();
      Parallel.forEach(
          tasks.size(), cellWork * tasks.size(), k -> results.put(k, work.apply(tasks.get(k))));
    } finally {
      results.forEach((k, result) -> take.accept(tasks.get(k), result));
    }
  }

  private Optional<Result> attemptBatch(GrowingRanges ranges, WorkBudget budget) {
    List<Result> endings = new ArrayList<>();
    inParallel(
        open.stream().limit(BATCH).toList(),
        node -> attempt(node, budget),
        (node, step) -> {
          open.remove(node);
          if (step instanceof Branching.Close close) {
            FrequencyProver.Closed closed = close.closed();
            known.add(new Known(closed.cell().extent(), closed.scalings(), closed.cell()));
            if (common.isEmpty()) {
              journal.add(new ProofJournal.Entry(key, closed.cell().extent(), closed.scalings()));
            }
          } else if (step instanceof Branching.Split split) {
            split.parts().forEach(part -> part.within(ranges).ifPresent(open::push));
          } else if (step instanceof Branching.End end) {
            open.push(node);
            endings.add(end.result());
          }
        });
    List<double[]> violations =
        endings.stream()
            .flatMap(
                result ->
                    result instanceof Violated violated
                        ? Stream.of(violated.point)
                        : Stream.empty())
            .toList();
    if (!violations.isEmpty()) {
      common.orElseThrow().add(violations, level);
      level = Double.NaN;
      return Optional.empty();
    }
    return endings.stream()
        .min(
            Comparator.comparingInt(
                result -> result instanceof Unstable ? 0 : result instanceof Stuck ? 2 : 1));
  }

  private Branching.Step attempt(Branching.Node node, WorkBudget budget) {
    FrequencyProver.Outcome outcome =
        prover.attempt(node.extent(), node.hard(), shared, budget.spent());
    if (common.isPresent() && outcome instanceof FrequencyProver.Open failure) {
      double[] point =
          DoubleStream.concat(Arrays.stream(failure.suspect()), DoubleStream.of(failure.hard()[0]))
              .toArray();
      if (blocks.failsAt(point, shared)) {
        return new Branching.End(new Violated(point));
      }
    }
    return outcome instanceof FrequencyProver.Open failure
        ? branching.after(
            node, failure, level, point -> prover.discsFail(point, failure.hard()[0], shared))
        : new Branching.Close((FrequencyProver.Closed) outcome);
  }
}
