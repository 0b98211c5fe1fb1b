package io.ximax.model.frequency;

import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import io.ximax.sparse.Squares;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds the scalings for some frequencies of a band. It maximizes t with −He(p* X q) ⪰ tI at each,
 * He(X) ⪰ tI and a fixed trace, and ends as soon as the sign of t is sure.
 *
 * <p>This is Mehrotra's predictor and corrector along the direction of Helmberg, Kojima and
 * Monteiro. One thread's, for one use.
 */
final class ScalingLmi {
  private static final int MOST_ITERATIONS = 50;

  /** A positive t is good enough at this share of what more could be had. */
  private static final double ENOUGH = 0.5;

  /** How far off the optimum may lie, for what a dual residual can hide. G may dwarf D. */
  private static final double FARTHEST = 1e3;

  /** No t below this can be told from 0. */
  private static final double FINEST = 1e-11;

  /** Times the barrier's weight, it holds what drops out of every constraint, as G can. */
  private static final double RIDGE = 1e-4;

  /** A step is shortened by the first factor until it fits, and then by the second. */
  private static final double BACKTRACK = 0.8;

  private static final double INSIDE = 0.95;
  private static final double SHORTEST = 1e-3;

  /** The rows of an orthonormal basis of the kernel, at a share of the band. */
  record Sample(double share, Signals.Rows rows) {}

  /**
   * What it ended with.
   *
   * @param scalings X at each end
   * @param duals the multiplier of each sample
   * @param work its multiply-adds
   */
  record Solution(double t, List<ComplexMatrix> scalings, List<ComplexMatrix> duals, double work) {
    boolean holds() {
      return t > 0;
    }
  }

  /** A change of the unknowns, and of each constraint's matrix and multiplier. */
  private record Step(double[] unknowns, List<ComplexMatrix> slacks, List<ComplexMatrix> duals) {}

  private final int[] sizes;
  private final int samples;
  private final int ends;
  private final Ties ties;
  private final ScalingConstraint.Pattern pattern;
  private final List<ScalingConstraint> constraints = new ArrayList<>();

  /** The unknowns of X = I, which are also the gradient of the trace. */
  private final double[] identity;

  private final double[] unknowns;
  private final int order;
  private List<ComplexMatrix> slacks;
  private List<ComplexMatrix> duals;

  /** The share of the first dual residual that is left. */
  private double infeasibility = 1;

  /** A single sample gets a single scaling. */
  ScalingLmi(List<Shape> shapes, List<Sample> at) {
    sizes = Shape.sizes(shapes);
    samples = at.size();
    ends = Math.min(2, samples);
    ties = new Ties(shapes, ends);
    pattern = ScalingConstraint.Pattern.of(sizes);
    int entries = pattern.entries();
    at.forEach(
        sample ->
            constraints.add(
                new ScalingConstraint(sample.rows, pattern, 0, entries, weights(sample.share))));
    for (int end = 0; end < ends; end++) {
      int first = 0;
      for (int size : sizes) {
        constraints.add(positivity(ScalingConstraint.Pattern.of(new int[] {size}), first, end));
        first += size * size;
      }
    }
    order = constraints.stream().mapToInt(ScalingConstraint::order).sum();
    identity = new double[2 * entries * ends + 1];
    for (int k = 0; k < entries * ends; k++) {
      identity[2 * k] = pattern.rows()[k % entries] == pattern.columns()[k % entries] ? 1 : 0;
    }
    unknowns = identity.clone();
    // With orthonormal rows, no eigenvalue of He(p* q) is above 1.
    unknowns[unknowns.length - 1] = -1.5;
    slacks = each(k -> constraints.get(k).at(unknowns));
    List<ComplexMatrix> inverses = each(k -> ComplexFactors.inverse(slacks.get(k)));
    double trace = inverses.stream().mapToDouble(ComplexMatrix::trace).sum();
    duals = each(k -> inverses.get(k).times(1 / trace));
  }

  /** About the multiply-adds of an iteration. */
  static double work(int[] sizes, int samples) {
    double channels = Arrays.stream(sizes).sum();
    double entries = Arrays.stream(sizes).mapToDouble(size -> (double) size * size).sum();
    return Math.pow(2 * entries * Math.min(2, samples), 3) / 6
        + samples * (90 * Math.pow(channels + 4, 3) + 50 * entries * entries);
  }

  private double[] weights(double share) {
    return ends == 1 ? new double[] {1} : new double[] {1 - share, share};
  }

  private ScalingConstraint positivity(ScalingConstraint.Pattern blocks, int first, int end) {
    ComplexMatrix one = ComplexMatrix.identity(blocks.channels());
    return new ScalingConstraint(
        new Signals.Rows(one, one.times(-1)), blocks, first, pattern.entries(), weights(end));
  }

  private List<ComplexMatrix> each(IntFunction<ComplexMatrix> matrix) {
    List<ComplexMatrix> all = new ArrayList<>(constraints.size());
    for (int k = 0; k < constraints.size(); k++) {
      all.add(matrix.apply(k));
    }
    return all;
  }

  Solution solve() {
    int iterations = 0;
    while (iterations < MOST_ITERATIONS && !isDecided() && iterate()) {
      iterations++;
    }
    return new Solution(
        t(),
        IntStream.range(0, ends)
            .mapToObj(end -> positivity(pattern, 0, end).scaling(unknowns))
            .toList(),
        duals.subList(0, samples),
        (iterations + 1) * work(sizes, samples));
  }

  private double t() {
    return unknowns[unknowns.length - 1];
  }

  private boolean isDecided() {
    double gap = gap(slacks, duals);
    double open = gap + FARTHEST * infeasibility;
    return t() > ENOUGH * (gap + infeasibility) || t() + open < 0 || open < FINEST;
  }

  private static double gap(List<ComplexMatrix> slacks, List<ComplexMatrix> duals) {
    double sum = 0;
    for (int k = 0; k < slacks.size(); k++) {
      sum += slacks.get(k).dot(duals.get(k));
    }
    return sum;
  }

  /** Returns false if rounding leaves no step to take. */
  private boolean iterate() {
    List<ComplexMatrix> inverses =
        each(k -> ComplexFactors.inverse(slacks.get(k)).plusAdjoint(0.5));
    double gap = gap(slacks, duals);
    double ridge = RIDGE * gap / order;
    double[][] schur = new double[unknowns.length][unknowns.length];
    for (int k = 0; k < constraints.size(); k++) {
      Work.check();
      constraints.get(k).addSchur(duals.get(k), inverses.get(k), schur);
    }
    for (int i = 0; i < schur.length - 1; i++) {
      schur[i][i] += ridge + Matrices.EPSILON * schur.length * schur[i][i];
    }
    double[][] factor = ties.reduced(schur);
    if (!Squares.factor(factor)) {
      return false;
    }
    Step predictor = step(factor, ridge, inverses, List.of());
    double left =
        gap(
                moved(slacks, predictor.slacks, length(slacks, predictor.slacks)),
                moved(duals, predictor.duals, length(duals, predictor.duals)))
            / gap;
    double target = left * left * gap / order;
    List<ComplexMatrix> aims =
        each(
            k ->
                predictor
                    .duals
                    .get(k)
                    .times(predictor.slacks.get(k))
                    .shifted(-target)
                    .times(inverses.get(k))
                    .plusAdjoint(-0.5));
    Step corrector = step(factor, ridge, inverses, aims);
    double primal = length(slacks, corrector.slacks);
    double dual = length(duals, corrector.duals);
    Squares.addMultiple(unknowns, primal, corrector.unknowns, 0, unknowns.length);
    slacks = moved(slacks, corrector.slacks, primal);
    duals = moved(duals, corrector.duals, dual);
    infeasibility *= 1 - dual;
    return primal + dual > 0;
  }

  /** Newton's step, towards some multipliers or towards 0. */
  private Step step(
      double[][] schur, double ridge, List<ComplexMatrix> inverses, List<ComplexMatrix> aims) {
    Work.check();
    double[] right = new double[unknowns.length];
    Squares.addMultiple(right, -ridge, unknowns, 0, right.length - 1);
    right[right.length - 1] = 1;
    for (int k = 0; k < aims.size(); k++) {
      constraints.get(k).addGradient(aims.get(k), right);
    }
    double[] change = ties.solve(schur, right);
    double[] across = ties.solve(schur, identity);
    double excess = Squares.dot(identity, change) / Squares.dot(identity, across);
    Squares.addMultiple(change, -excess, across, 0, change.length);
    List<ComplexMatrix> ofSlacks = each(k -> constraints.get(k).at(change));
    List<ComplexMatrix> ofDuals =
        each(
            k -> {
              ComplexMatrix own =
                  duals
                      .get(k)
                      .times(ofSlacks.get(k))
                      .times(inverses.get(k))
                      .plusAdjoint(-0.5)
                      .plus(-1, duals.get(k));
              return aims.isEmpty() ? own : own.plus(1, aims.get(k));
            });
    return new Step(change, ofSlacks, ofDuals);
  }

  private List<ComplexMatrix> moved(
      List<ComplexMatrix> matrices, List<ComplexMatrix> changes, double length) {
    return length == 0 ? matrices : each(k -> matrices.get(k).plus(length, changes.get(k)));
  }

  /** How much of a step keeps some matrices well inside their cones. The small ones come first. */
  private static double length(List<ComplexMatrix> matrices, List<ComplexMatrix> changes) {
    double length = 1;
    for (int k = matrices.size() - 1; k >= 0; k--) {
      while (length > 0
          && ComplexFactors.cholesky(matrices.get(k).plus(length / INSIDE, changes.get(k)))
              == null) {
        length = length < SHORTEST ? 0 : length * BACKTRACK;
      }
    }
    return length;
  }
}
