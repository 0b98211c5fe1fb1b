package io.ximax.search.lmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * Mehrotra's predictor-corrector along the HKM direction, from an infeasible start. The slacks are
 * S = C + A(y), the duals satisfy ⟨A_k, X⟩ = −b_k, and the path is X S = μI.
 */
final class InteriorPoint {
  private static final int MOST_ITERATIONS = 80;
  private static final int PATIENCE = 4;
  private static final double FEASIBILITY = 1e-8;

  /** Duals whose image is this small beside their negative bound may prove infeasibility. */
  private static final double SUSPICION = 1e-3;

  private final double[] b;
  private final double[] y;

  /** The norm of each variable's coefficients, which makes residuals free of its unit. */
  private final double[] norms;

  private final List<LmiProblem.Constraint> constraints;
  private final List<Cone> cones = new ArrayList<>();
  private final DMatrixRMaj schur;
  private final double dualScale;
  private final int order;

  /** The share of the first residual C + A(y) − S that is left. */
  private double infeasibility = 1;

  /** The duality gap, plus what the duals' residual could hide of it. Infinite while infeasible. */
  private double error;

  /** The start lies this many times farther from the boundary than the data's own size suggests. */
  InteriorPoint(double[] b, List<LmiProblem.Constraint> constraints, double reach) {
    this.b = b;
    this.constraints = constraints;
    y = new double[b.length];
    norms = new double[b.length];
    schur = new DMatrixRMaj(b.length, b.length);
    double constantScale = 1;
    for (LmiProblem.Constraint constraint : constraints) {
      constraint
          .terms()
          .forEach((k, term) -> norms[k] += Arrays.stream(term.values()).map(v -> v * v).sum());
      constantScale = Math.max(constantScale, CommonOps_DDRM.elementMaxAbs(constraint.constant()));
    }
    double scale = 0;
    for (int k = 0; k < b.length; k++) {
      norms[k] = norms[k] == 0 ? 1 : Math.sqrt(norms[k]);
      scale = Math.max(scale, Math.abs(b[k]) / norms[k]);
    }
    dualScale = scale == 0 ? 1 : scale;
    for (LmiProblem.Constraint constraint : constraints) {
      cones.add(new Cone(constraint, reach * dualScale, reach * 2 * constantScale));
    }
    order = constraints.stream().mapToInt(LmiProblem.Constraint::order).sum();
  }

  LmiSolution solve(double relativeGap, double absoluteGap) {
    LmiSolution best = null;
    double leastError = Double.POSITIVE_INFINITY;
    int sinceBest = 0;
    for (int iteration = 0; ; iteration++) {
      double objective = 0;
      for (int k = 0; k < b.length; k++) {
        objective += b[k] * y[k];
      }
      double bound = 0;
      for (Cone cone : cones) {
        bound += cone.bound();
      }
      LmiSolution.Status status =
          status(objective, bound, absoluteGap + relativeGap * Math.abs(objective));
      // Rounding can keep the duals from ever looking clean, so each that is nearly so gets a try.
      List<DMatrixRMaj> proof =
          status == LmiSolution.Status.INFEASIBLE
              ? Refutation.of(b.length, constraints, cones.stream().map(Cone::dual).toList())
              : null;
      if (proof != null) {
        return new LmiSolution(status, y.clone(), objective, bound, proof);
      }
      status = status == LmiSolution.Status.INFEASIBLE ? LmiSolution.Status.STALLED : status;
      // Rounding makes late iterates worse again, so the best one is kept.
      sinceBest =
          error < 0.9 * leastError || error > 1e-4 * (dualScale + Math.abs(objective))
              ? 0
              : sinceBest + 1;
      if (best == null || status != LmiSolution.Status.STALLED || error <= leastError) {
        best =
            new LmiSolution(
                status, y.clone(), objective, bound, cones.stream().map(Cone::dual).toList());
        leastError = error;
      }
      if (status != LmiSolution.Status.STALLED
          || sinceBest == PATIENCE
          || iteration == MOST_ITERATIONS
          || !step()) {
        return best;
      }
    }
  }

  /** Whether the iterates have reached the constraints. */
  boolean isFeasible() {
    return infeasibility <= FEASIBILITY;
  }

  /** What can be said now, which is STALLED until something better can. INFEASIBLE is a guess. */
  private LmiSolution.Status status(double objective, double bound, double gap) {
    double[] image = new double[b.length];
    for (Cone cone : cones) {
      cone.addImageOfDual(image);
    }
    double residual = 0;
    double size = 0;
    double shift = 0;
    for (int k = 0; k < b.length; k++) {
      residual = Math.max(residual, Math.abs(image[k] + b[k]) / norms[k]);
      size = Math.max(size, Math.abs(image[k]) / norms[k]);
      shift += Math.abs((image[k] + b[k]) * y[k]);
    }
    boolean feasible = isFeasible();
    error = feasible ? Math.abs(bound - objective) + shift : Double.POSITIVE_INFINITY;
    if (infeasibility <= 1e-14 && residual <= 10 * FEASIBILITY * dualScale && error <= gap) {
      return LmiSolution.Status.OPTIMAL;
    }
    if (!feasible && size < -SUSPICION * bound) {
      return LmiSolution.Status.INFEASIBLE;
    }
    return feasible && objective > 1e12 * dualScale && objective > 1e3 * Math.abs(bound)
        ? LmiSolution.Status.UNBOUNDED
        : LmiSolution.Status.STALLED;
  }

  private boolean step() {
    schur.zero();
    double gap = 0;
    for (Cone cone : cones) {
      if (!cone.prepare(infeasibility)) {
        return false;
      }
      cone.addSchurComplement(schur);
      gap += cone.gapAfter(0, 0);
    }
    var solver = LinearSolverFactory_DDRM.chol(b.length);
    for (double ridge = 0; !solver.setA(withRidge(ridge)); ridge = Math.max(1e-14, 100 * ridge)) {
      if (ridge > 1e-7) {
        return false;
      }
    }
    DMatrixRMaj dy = new DMatrixRMaj(b.length, 1);
    double[] lengths = {0, 0};
    double target = 0;
    for (boolean corrector : new boolean[] {false, true}) {
      DMatrixRMaj right = new DMatrixRMaj(b);
      for (Cone cone : cones) {
        cone.aim(target, corrector, right.data);
      }
      solver.solve(right, dy);
      if (MatrixFeatures_DDRM.hasUncountable(dy)) {
        return false;
      }
      cones.forEach(cone -> cone.complete(dy.data));
      if (corrector && error < 1e-5 * dualScale) {
        // Late Schur complements are ill-conditioned: refine dy by the residual that it leaves.
        DMatrixRMaj left = new DMatrixRMaj(b);
        cones.forEach(cone -> cone.addImageOfNextDual(left.data));
        solver.solve(left, right);
        CommonOps_DDRM.addEquals(dy, right);
        cones.forEach(cone -> cone.complete(dy.data));
      }
      lengths = stepLengths();
      target = corrector ? target : centring(gap, lengths) * gap / order;
    }
    for (Cone cone : cones) {
      cone.advance(lengths[0], lengths[1]);
    }
    for (int k = 0; k < b.length; k++) {
      y[k] += lengths[1] * dy.data[k];
    }
    infeasibility *= 1 - lengths[1];
    return lengths[0] + lengths[1] > 0;
  }

  /** The step lengths of the duals and of the slacks. */
  private double[] stepLengths() {
    int dual = 0;
    int slack = 0;
    for (Cone cone : cones) {
      dual = cone.dualRung(dual);
      slack = cone.slackRung(slack);
    }
    return new double[] {StepLadder.length(dual), StepLadder.length(slack)};
  }

  /** Mehrotra's rule: aim lower the more the predictor gains, but centre after a short step. */
  private double centring(double gap, double[] lengths) {
    double predicted = 0;
    for (Cone cone : cones) {
      predicted += cone.gapAfter(lengths[0], lengths[1]);
    }
    double ratio = Math.min(1, predicted / gap);
    return Math.min(lengths[0], lengths[1]) > 0.3 ? ratio * ratio : ratio;
  }

  private DMatrixRMaj withRidge(double ridge) {
    DMatrixRMaj matrix = schur.copy();
    for (int k = 0; k < b.length; k++) {
      double diagonal = matrix.get(k, k);
      matrix.set(k, k, diagonal == 0 ? 1e-20 : diagonal * (1 + ridge));
    }
    return matrix;
  }
}
