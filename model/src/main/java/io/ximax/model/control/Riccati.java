package io.ximax.model.control;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The stabilizing solution of AᵀX + XA − X B R⁻¹ Bᵀ X + Q = 0, with its gain K = R⁻¹BᵀX.
 *
 * @param x the solution
 * @param gain K, for the control u = −K x
 * @param decayRate the distance of A − BK's rightmost eigenvalue from the imaginary axis
 */
public record Riccati(DMatrixRMaj x, DMatrixRMaj gain, double decayRate) {
  private static final double ACCEPTED_RESIDUAL = 1e-9;
  private static final double TIGHT_RESIDUAL = 1e-14;

  /** The shares of Q that are tried for a start. */
  private static final double SHARE_STEP = 1e-6;

  private static final double LEAST_SHARE = 1e-31;

  /** From a poor start, each of the first steps only halves the error. */
  private static final int MOST_STEPS = 150;

  /**
   * Solves the equation by the sign function of its Hamiltonian, refines by Newton's method, and
   * checks both the residual and that A − BK is stable.
   *
   * @throws InputException if sizes disagree, a weight is not symmetric up to rounding, Q is not
   *     semidefinite, R is not definite, or no gain stabilizes the plant
   * @throws ArithmeticException if the equation is too ill-conditioned
   */
  public static Riccati solve(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj q, DMatrixRMaj r) {
    int n = a.numRows;
    if (a.numCols != n || b.numRows != n || !Matrices.isFinite(a) || !Matrices.isFinite(b)) {
      throw new InputException(
          "A must be square, B must have a row for each state, and both must be finite");
    }
    DMatrixRMaj stateWeight = weight(q, "Q", n);
    DMatrixRMaj factor = Matrices.cholesky(weight(r, "R", b.numCols));
    if (factor == null || Matrices.leastEigenvalue(stateWeight) < -1e-12 * Matrices.frobenius(q)) {
      throw new InputException(
          factor == null ? "R must be positive definite" : "Q must be positive semidefinite");
    }
    DMatrixRMaj inverseFactor = Matrices.invertUpper(factor);
    DMatrixRMaj input = Matrices.transpose(Matrices.times(b, inverseFactor));
    try {
      DMatrixRMaj x = solution(a, input, stateWeight);
      DMatrixRMaj gain = Matrices.times(inverseFactor, input, x);
      Schur loop = Schur.of(Matrices.plus(a, -1, Matrices.times(b, gain)));
      if (!loop.isStable()) {
        throw new ArithmeticException(
            "the Riccati equation's solution does not stabilize the loop");
      }
      return new Riccati(x, gain, -loop.abscissa());
    } catch (ArithmeticException failure) {
      HiddenModes.explain(a, b, stateWeight);
      throw failure;
    }
  }

  private static DMatrixRMaj weight(DMatrixRMaj matrix, String name, int order) {
    if (matrix.numRows != order || matrix.numCols != order || !Matrices.isFinite(matrix)) {
      throw new InputException(name + " must be a finite " + order + " x " + order + " matrix");
    }
    DMatrixRMaj symmetric = Matrices.symmetricPart(matrix);
    if (Matrices.frobenius(Matrices.plus(matrix, -1, symmetric))
        > 1e-10 * Matrices.frobenius(matrix)) {
      throw new InputException(name + " must be symmetric");
    }
    return symmetric;
  }

  /** Solves in the units that balance the Hamiltonian. */
  private static DMatrixRMaj solution(DMatrixRMaj a, DMatrixRMaj input, DMatrixRMaj q) {
    double[] units = HamiltonianSign.units(a, Matrices.gram(input), q);
    DMatrixRMaj forth = CommonOps_DDRM.diag(units);
    DMatrixRMaj back = CommonOps_DDRM.diag(Arrays.stream(units).map(unit -> 1 / unit).toArray());
    DMatrixRMaj ownA = Balancing.similar(a, units);
    DMatrixRMaj ownInput = Matrices.times(input, back);
    DMatrixRMaj ownQ = Matrices.congruence(q, forth);
    return Matrices.congruence(
        refine(ownA, ownInput, ownQ, start(ownA, Matrices.gram(ownInput), ownQ)), back);
  }

  /**
   * Any stabilizing start will do. Where the loop's time scales are too far apart for the sign
   * function, a dearer control brings them together, and its solution stabilizes too.
   */
  private static DMatrixRMaj start(DMatrixRMaj a, DMatrixRMaj reach, DMatrixRMaj q) {
    ArithmeticException failure =
        new ArithmeticException("the Riccati equation has no stabilizing solution");
    for (double share = 1; share > LEAST_SHARE; share *= SHARE_STEP) {
      try {
        DMatrixRMaj x = HamiltonianSign.solve(a, reach, Matrices.scaled(share, q));
        if (Schur.of(Matrices.plus(a, -1, Matrices.times(reach, x))).isStable()) {
          return x;
        }
      } catch (ArithmeticException e) {
        failure = e;
      }
    }
    throw failure;
  }

  /** Kleinman's iteration, in which each correction solves a Lyapunov equation of the loop. */
  private static DMatrixRMaj refine(
      DMatrixRMaj a, DMatrixRMaj input, DMatrixRMaj q, DMatrixRMaj start) {
    DMatrixRMaj x = start;
    double before = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      DMatrixRMaj effort = Matrices.times(input, x);
      DMatrixRMaj quadratic = Matrices.gram(effort);
      DMatrixRMaj residual =
          Matrices.plus(Matrices.plus(q, -1, Matrices.dissipation(a, x)), -1, quadratic);
      DMatrixRMaj terms =
          Matrices.plus(
              Matrices.plus(
                  Matrices.abs(q), -1, Matrices.dissipation(Matrices.abs(a), Matrices.abs(x))),
              2,
              Matrices.symmetricPart(
                  Matrices.times(
                      Matrices.transpose(Matrices.abs(effort)),
                      Matrices.abs(input),
                      Matrices.abs(x))));
      double size = relativeSize(residual, terms);
      if (size <= TIGHT_RESIDUAL || (size <= ACCEPTED_RESIDUAL && size > 0.5 * before)) {
        return x;
      }
      before = size;
      DMatrixRMaj loop = Matrices.plus(a, -1, Matrices.times(Matrices.transpose(input), effort));
      x = Matrices.plus(x, 1, Schur.of(loop).solveLyapunov(residual));
    }
    throw new ArithmeticException(
        "the Riccati equation is too ill-conditioned: its residual stays large");
  }

  /**
   * Each entry of the residual against the terms that it is the sum of, or those of its row and its
   * column. A norm would see only the fastest state. What is lost beside the largest is let go.
   */
  private static double relativeSize(DMatrixRMaj residual, DMatrixRMaj terms) {
    double negligible =
        Matrices.EPSILON * Matrices.EPSILON * CommonOps_DDRM.elementMaxAbs(terms)
            + Double.MIN_NORMAL;
    double worst = 0;
    for (int i = 0; i < terms.numRows; i++) {
      for (int j = 0; j <= i; j++) {
        double scale =
            terms.get(i, j) + Math.sqrt(terms.get(i, i)) * Math.sqrt(terms.get(j, j)) + negligible;
        worst = Math.max(worst, Math.abs(residual.get(i, j)) / scale);
      }
    }
    return worst;
  }
}
