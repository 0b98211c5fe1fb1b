package io.ximax.search.design.margin.global;

import io.ximax.model.system.Model;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounds the classic margin over all G and the whole box of the gains. A box is closed once the
 * test fails all over it at a little more than the best margin, and is otherwise halved along the
 * side that helps most. A corner that beats the best margin takes its place.
 *
 * <p>Boxes are taken a fixed number at a time, in an order that their numbers alone decide. So
 * neither threads nor interruptions change the result.
 */
public final class BranchAndBound {
  /**
   * It aims this far above the best margin, which leaves room below 0.2% for that margin's last
   * digits.
   */
  static final double GAP = 1.9e-3;

  private static final int BATCH = 32;
  private static final int MOST_BOXES = 200_000;

  /**
   * Where no gains are stable, it shows the margin to be below this share of the coupling's limit.
   */
  private static final double NOTHING = 1e-15;

  /** A side is not halved below this share of its range. */
  private static final double SHORTEST = 1e-12;

  /** The longest side is halved, unless another raises the level more, and by this share of it. */
  private static final double HELP = 0.2;

  private static final double WORTH_SHARING = 1e8;

  /** An open box, with its level at the aim of its time. */
  private record Open(GainBox box, double level) {}

  /** The halves of a box that stay open, and a point that may beat the best one. */
  private record Split(List<Open> halves, Optional<double[]> candidate) {}

  private static final Comparator<Open> WORST_FIRST =
      Comparator.comparingDouble(Open::level)
          .thenComparing(open -> open.box.low(), Arrays::compare)
          .thenComparing(open -> open.box.high(), Arrays::compare);

  private final GainExpansion expansion;
  private final BoxBound bound;
  private final GainBox whole;
  private final double limit;
  private final UnaryOperator<double[]> climb;
  private final ToDoubleFunction<double[]> margin;
  private final TreeSet<Open> open = new TreeSet<>(WORST_FIRST);
  private double[] best;
  private double bestMargin;
  private double taken;
  private double[] numbers = new double[0];
  private boolean changed = true;

  /** Takes the way to a point's margin, and from a point to a better one near it. */
  public BranchAndBound(
      Model model,
      GainExpansion expansion,
      List<Variable> variables,
      ToDoubleFunction<double[]> margin,
      UnaryOperator<double[]> climb) {
    this.expansion = expansion;
    this.margin = margin;
    this.climb = climb;
    bound = new BoxBound(expansion, model.partition().count());
    whole = GainBox.of(variables);
    limit = model.coupling().limit();
    best = variables.stream().mapToDouble(Variable::start).toArray();
    open.add(new Open(whole, -BoxBound.EXTREME));
  }

  /**
   * Its state for a checkpoint: the count of boxes taken, the best margin and point, and each open
   * box with its level. The array changes only with the state.
   */
  public synchronized double[] numbers() {
    if (changed) {
      numbers =
          Stream.concat(
                  Stream.of(new double[] {taken, bestMargin}, best),
                  open.stream()
                      .flatMap(
                          own ->
                              Stream.of(own.box.low(), own.box.high(), new double[] {own.level})))
              .flatMapToDouble(Arrays::stream)
              .toArray();
      changed = false;
    }
    return numbers;
  }

  /** Numbers that do not fit the problem are ignored. */
  public synchronized void restore(double[] stored) {
    int n = best.length;
    if (stored.length > n + 1 && (stored.length - n - 2) % (2 * n + 1) == 0) {
      taken = stored[0];
      bestMargin = stored[1];
      best = Arrays.copyOfRange(stored, 2, n + 2);
      open.clear();
      for (int k = n + 2; k < stored.length; k += 2 * n + 1) {
        open.add(
            new Open(
                new GainBox(
                    Arrays.copyOfRange(stored, k, k + n),
                    Arrays.copyOfRange(stored, k + n, k + 2 * n)),
                stored[k + 2 * n]));
      }
      changed = true;
    }
  }

  public synchronized double[] best() {
    return best;
  }

  public synchronized boolean isClosed() {
    return open.isEmpty() || aim() >= limit;
  }

  /** It never falls, so what is closed stays so. */
  private synchronized double aim() {
    return Math.max(bestMargin * (1 + GAP), NOTHING * limit);
  }

  /** Keeps a point if it is the best so far. */
  public synchronized void offer(double[] point, double value) {
    if (value > bestMargin || bestMargin == 0) {
      best = point;
      bestMargin = value;
      changed = true;
    }
  }

  /**
   * Goes on until all is closed, the work is stopped, or the boxes are too many or too small.
   * Returns whether it was stopped.
   */
  public boolean run() {
    try {
      for (List<Open> batch = next(); !batch.isEmpty() && step(batch); batch = next()) {
        Work.check();
      }
      return false;
    } catch (Stopped stopped) {
      return true;
    }
  }

  private synchronized List<Open> next() {
    return isClosed() || taken >= MOST_BOXES ? List.of() : open.stream().limit(BATCH).toList();
  }

  private boolean step(List<Open> batch) {
    List<GainPolynomial> links = expansion.links(aim());
    if (links == null) {
      return false;
    }
    List<Optional<Split>> splits =
        Parallel.map(batch.size(), WORTH_SHARING, k -> split(batch.get(k).box, links));
    if (splits.stream().anyMatch(Optional::isEmpty)) {
      return false;
    }
    Optional<double[]> better =
        splits.stream()
            .flatMap(split -> split.orElseThrow().candidate.stream())
            .filter(point -> margin.applyAsDouble(point) > aim() / (1 + GAP))
            .findFirst()
            .map(climb);
    double value = better.map(margin::applyAsDouble).orElse(0.0);
    Work.check();
    synchronized (this) {
      better.ifPresent(point -> offer(point, value));
      batch.forEach(open::remove);
      taken += batch.size();
      splits.forEach(split -> open.addAll(split.orElseThrow().halves));
      changed = true;
    }
    return true;
  }

  /** Nothing, if the box is too small to halve. */
  private Optional<Split> split(GainBox box, List<GainPolynomial> links) {
    double level = bound.level(box, links);
    if (level > 0) {
      return Optional.of(new Split(List.of(), Optional.empty()));
    }
    int[] degrees = expansion.degrees();
    double[] shares =
        IntStream.range(0, degrees.length)
            .mapToDouble(
                k ->
                    degrees[k] == 0
                        ? 0
                        : (box.high()[k] - box.low()[k]) / (whole.high()[k] - whole.low()[k]))
            .toArray();

    List<Open> chosen = null;
    double highest = Double.NEGATIVE_INFINITY;
    for (int axis :
        IntStream.range(0, shares.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -shares[k]))
            .toList()) {
      if (shares[axis] > SHORTEST) {
        List<Open> halves =
            Stream.of(false, true)
                .map(upper -> box.half(axis, upper))
                .map(half -> new Open(half, bound.level(half, links)))
                .toList();
        double sum = halves.stream().mapToDouble(half -> Math.min(0, half.level)).sum();
        chosen =
            chosen == null || sum > Math.max(highest, 2 * level * (1 - HELP)) ? halves : chosen;
        highest = Math.max(highest, sum);
      }
    }
    return Optional.ofNullable(chosen)
        .map(
            halves ->
                new Split(
                    halves.stream().filter(half -> half.level <= 0).toList(),
                    candidate(box, links)));
  }

  private Optional<double[]> candidate(GainBox box, List<GainPolynomial> links) {
    return IntStream.range(0, 1 << box.low().length)
        .filter(corner -> bound.levelAt(box, corner, links) < 0.5 * GAP)
        .mapToObj(box::corner)
        .findFirst();
  }

  /**
   * A margin that no G and no gains in the box can pass, which is the coupling's limit if nothing
   * less is shown.
   */
  public double bound() {
    List<Open> left;
    synchronized (this) {
      left = isClosed() ? List.of() : List.copyOf(open);
    }
    double xi = aim();
    List<GainPolynomial> links = expansion.links(xi);
    // A box that fails at some ξ has its margin below that, and so needs no second look as that
    // rises.
    for (Open own : left) {
      for (int tries = 1; xi < limit; tries++) {
        double level = links == null ? -GAP : bound.level(own.box, links);
        if (level > 0) {
          break;
        }
        xi *= StrictMath.exp(tries * (GAP / 10 - level));
        links = xi < limit ? expansion.links(xi) : null;
      }
    }
    return Math.min(xi, limit);
  }
}
