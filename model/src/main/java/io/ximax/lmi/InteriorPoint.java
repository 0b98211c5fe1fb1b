package io.ximax.lmi;

import io.ximax.sparse.Squares;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The predictor-corrector of Mehrotra (1992) along the direction of Helmberg, Rendl, Vanderbei and
 * Wolkowicz (1996), from an infeasible start. The slacks are S = C + A(y), the duals satisfy ⟨A_k,
 * X⟩ = −b_k, and the path is X S = μI. With a balance aᵀy = 0, the duals may miss that by any
 * multiple of a.
 */
final class InteriorPoint {
  private static final int MOST_ITERATIONS = 80;
  private static final int PATIENCE = 4;
  static final int FEW_VARIABLES = 200;

  /** About the multiply-adds that setting up a small block is worth. */
  static final double SET_UP = 2e3;

  private static final double FEASIBILITY = 1e-8;

  /** Duals whose image is this small beside their negative bound may prove infeasibility. */
  private static final double SUSPICION = 1e-3;

  private final double[] b;
  private final @Nullable Balance balance;
  private final double[] y;

  /** The norm of each variable's coefficients, which makes residuals free of its unit. */
  private final double[] norms;

  private final List<Sdp.Constraint> constraints;
  private final SemidefiniteBlocks blocks;
  private final SchurComplement schur;
  private final double dualScale;
  private final int order;

  /** The share of the first residual C + A(y) − S that is left. */
  private double infeasibility = 1;

  /** The duality gap, plus what the duals' residual could hide of it. Infinite while infeasible. */
  private double error;

  private @Nullable SdpSolution best;

  /** The start lies this many times farther from the boundary than the data's own size suggests. */
  InteriorPoint(
      double[] b,
      @Nullable Balance balance,
      List<Sdp.Constraint> constraints,
      List<Coefficients> maps,
      double reach) {
    this.b = b;
    this.balance = balance;
    this.constraints = constraints;
    y = new double[b.length];
    norms = new double[b.length];

    maps.forEach(map -> map.addSquares(norms));
    schur = new SchurComplement(b.length, maps);
    double scale = 0;
    for (int k = 0; k < b.length; k++) {
      norms[k] = norms[k] == 0 ? 1 : Math.sqrt(norms[k]);
      scale = Math.max(scale, Math.abs(b[k]) / norms[k]);
    }
    dualScale = scale == 0 ? 1 : scale;
    double constantScale =
        constraints.stream()
            .mapToDouble(constraint -> CommonOps_DDRM.elementMaxAbs(constraint.constant()))
            .reduce(1, Math::max);
    blocks =
        new SemidefiniteBlocks(
            Parallel.map(
                maps.size(),
                SET_UP * maps.size(),
                j ->
                    new SemidefiniteBlock(
                        constraints.get(j).constant(),
                        maps.get(j),
                        reach * dualScale,
                        reach * 2 * constantScale)));
    order = constraints.stream().mapToInt(Sdp.Constraint::order).sum();
  }

  SdpSolution solve(double relativeGap, double absoluteGap) {
    double leastError = Double.POSITIVE_INFINITY;
    int sinceBest = 0;
    for (int iteration = 0; ; iteration++) {
      double objective = Squares.dot(b, y);
      double bound = blocks.sum(SemidefiniteBlock::bound);
      SdpSolution.Status status =
          status(objective, bound, absoluteGap + relativeGap * Math.abs(objective));
      // Rounding can keep the duals from ever looking clean, so each that is nearly so gets a try.
      List<DMatrixRMaj> proof =
          status == SdpSolution.Status.INFEASIBLE
              ? Refutation.of(b.length, constraints, blocks.duals())
              : null;
      if (proof != null) {
        return new SdpSolution(status, y.clone(), objective, bound, proof);
      }
      status = status == SdpSolution.Status.INFEASIBLE ? SdpSolution.Status.STALLED : status;
      // Rounding makes late iterates worse again, so the best one is kept.
      // A small problem can afford to wait for a relapse to pass.
      double distance = b.length > FEW_VARIABLES ? leastError : error;
      sinceBest =
          error < 0.9 * leastError || distance > 1e-4 * (dualScale + Math.abs(objective))
              ? 0
              : sinceBest + 1;
      SdpSolution kept = best;
      if (kept == null || status != SdpSolution.Status.STALLED || error <= leastError) {
        kept = new SdpSolution(status, y.clone(), objective, bound, blocks.duals());
        best = kept;
        leastError = error;
      }
      if (status != SdpSolution.Status.STALLED
          || sinceBest == PATIENCE
          || iteration == MOST_ITERATIONS
          || !step()) {
        return kept;
      }
    }
  }

  /** The best iterate so far, if there has been one. */
  @Nullable SdpSolution best() {
    return best;
  }

  /** Whether the iterates have reached the constraints. */
  boolean isFeasible() {
    return infeasibility <= FEASIBILITY;
  }

  /** What can be said now, which is STALLED until something better can. INFEASIBLE is a guess. */
  private SdpSolution.Status status(double objective, double bound, double gap) {
    double[] left = residual(SemidefiniteBlock::dual);
    double residual = 0;
    double size = 0;
    double shift = 0;
    for (int k = 0; k < b.length; k++) {
      residual = Math.max(residual, Math.abs(left[k]) / norms[k]);
      size = Math.max(size, Math.abs(left[k] - b[k]) / norms[k]);
      shift += Math.abs(left[k] * y[k]);
    }
    boolean feasible = isFeasible();
    error = feasible ? Math.abs(bound - objective) + shift : Double.POSITIVE_INFINITY;
    if (infeasibility <= 1e-14 && residual <= 10 * FEASIBILITY * dualScale && error <= gap) {
      return SdpSolution.Status.OPTIMAL;
    }
    if (!feasible && balance == null && size < -SUSPICION * bound) {
      return SdpSolution.Status.INFEASIBLE;
    }
    return feasible && objective > 1e12 * dualScale && objective > 1e3 * Math.abs(bound)
        ? SdpSolution.Status.UNBOUNDED
        : SdpSolution.Status.STALLED;
  }

  /**
   * b plus the image of a matrix of each block, less the multiple of the balance that fits best.
   */
  private double[] residual(Function<SemidefiniteBlock, double[][]> matrix) {
    double[] left = new double[b.length];
    blocks.addImage(matrix, left);
    Squares.addMultiple(left, 1, b, 0, b.length);
    if (balance != null) {
      balance.absorb(left, norms);
    }
    return left;
  }

  private boolean step() {
    Work.check();
    double gap = prepare();
    UnaryOperator<double[]> solver = Double.isNaN(gap) ? null : solver();
    if (solver == null) {
      return false;
    }

    direction(solver, 0, /* corrector= */ false);
    double target = centring(gap, stepLengths()) * gap / order;
    double[] dy = direction(solver, target, /* corrector= */ true);
    if (!Double.isFinite(Squares.dot(dy, norms))) {
      return false;
    }
    if (error < 1e-5 * dualScale) {
      // Late Schur complements are ill-conditioned: refine dy by the residual that it leaves.
      Squares.addMultiple(dy, 1, solver.apply(residual(SemidefiniteBlock::nextDual)), 0, dy.length);
      blocks.forEach(block -> block.complete(dy));
    }
    double[] lengths = stepLengths();
    blocks.forEach(block -> block.advance(lengths[0], lengths[1]));
    Squares.addMultiple(y, lengths[1], dy, 0, y.length);
    infeasibility *= 1 - lengths[1];
    return lengths[0] + lengths[1] > 0;
  }

  /** Forms the Schur complement, and returns ⟨X, S⟩, or NaN if a slack is not definite. */
  private double prepare() {
    return Arrays.stream(
            blocks.fold(
                (gap, block, index) -> {
                  if (!block.prepare(infeasibility)) {
                    return Double.NaN;
                  }
                  schur.form(index, block.dual(), block.inverseSlack());
                  return gap + block.gapAfter(0, 0);
                }))
        .sum();
  }

  /** Factors the Schur complement, or returns null if that fails. */
  private @Nullable UnaryOperator<double[]> solver() {
    if (balance != null) {
      return balance.solver(schur);
    }
    return schur.factor() ? schur::solve : null;
  }

  private double[] direction(UnaryOperator<double[]> solver, double target, boolean corrector) {
    double[] dy = solver.apply(residual(block -> block.aim(target, corrector)));
    blocks.forEach(block -> block.complete(dy));
    return dy;
  }

  /** The step lengths of the duals and of the slacks. */
  private double[] stepLengths() {
    return new double[] {
      StepLadder.length(blocks.lowestRung(SemidefiniteBlock::dualRung)),
      StepLadder.length(blocks.lowestRung(SemidefiniteBlock::slackRung))
    };
  }

  /** Mehrotra's rule: aim lower the more the predictor gains, but centre after a short step. */
  private double centring(double gap, double[] lengths) {
    double ratio = Math.min(1, blocks.sum(block -> block.gapAfter(lengths[0], lengths[1])) / gap);
    return Math.min(lengths[0], lengths[1]) > 0.3 ? ratio * ratio : ratio;
  }
}
