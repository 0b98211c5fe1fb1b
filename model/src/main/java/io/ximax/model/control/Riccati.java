package io.ximax.model.control;

import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import org.ejml.data.DMatrixRMaj;

/**
 * The stabilizing solution of AᵀX + XA − X B R⁻¹ Bᵀ X + Q = 0, with its gain K = R⁻¹BᵀX.
 *
 * @param x the solution
 * @param gain K, for the control u = −K x
 * @param decayRate the distance of A − BK's rightmost eigenvalue from the imaginary axis
 */
public record Riccati(DMatrixRMaj x, DMatrixRMaj gain, double decayRate) {
  private static final double ACCEPTED_RESIDUAL = 1e-9;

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
      DMatrixRMaj reach = Matrices.gram(input);
      DMatrixRMaj x = refine(a, input, stateWeight, HamiltonianSign.solve(a, reach, stateWeight));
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

  /** Kleinman's iteration, in which each correction solves a Lyapunov equation of the loop. */
  private static DMatrixRMaj refine(
      DMatrixRMaj a, DMatrixRMaj input, DMatrixRMaj q, DMatrixRMaj start) {
    DMatrixRMaj x = start;
    for (int step = 0; step < 30; step++) {
      DMatrixRMaj effort = Matrices.times(input, x);
      DMatrixRMaj quadratic = Matrices.gram(effort);
      DMatrixRMaj residual =
          Matrices.plus(Matrices.plus(q, -1, Matrices.dissipation(a, x)), -1, quadratic);
      double terms =
          Matrices.frobenius(q)
              + 2 * Matrices.frobenius(a) * Matrices.frobenius(x)
              + Matrices.frobenius(quadratic);
      if (Matrices.frobenius(residual) <= (step < 3 ? 1e-14 : ACCEPTED_RESIDUAL) * terms) {
        return x;
      }
      DMatrixRMaj loop = Matrices.plus(a, -1, Matrices.times(Matrices.transpose(input), effort));
      x = Matrices.plus(x, 1, Schur.of(loop).solveLyapunov(residual));
    }
    throw new ArithmeticException(
        "the Riccati equation is too ill-conditioned: its residual stays large");
  }
}
