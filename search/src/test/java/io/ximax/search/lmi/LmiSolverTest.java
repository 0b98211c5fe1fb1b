package io.ximax.search.lmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The solver on problems whose answers are known by other means. */
class LmiSolverTest {
  private static DMatrixRMaj scalar(double value) {
    return CommonOps_DDRM.diag(value);
  }

  @Test
  void findsTheLeastEigenvalueOverSeveralBlocks() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      LmiProblem problem = new LmiProblem();
      int t = problem.addVariable(1);
      double least = Double.POSITIVE_INFINITY;
      for (int block = 0; block <= trial % 4; block++) {
        DMatrixRMaj c = RandomMatrices_DDRM.symmetric(1 + random.nextInt(15), -5, 5, random);
        problem.addConstraint(c).add(t, Matrices.scaled(-1, Matrices.identity(c.numRows)));
        least = Math.min(least, Matrices.eigenvalues(c)[0]);
      }

      LmiSolution solution = problem.solve(1e-9, 1e-9);

      assertThat(solution.status()).isEqualTo(LmiSolution.Status.OPTIMAL);
      assertThat(solution.value(t)).isBetween(least - 1e-7, least + 1e-13);
      assertThat(solution.bound()).isBetween(least - 1e-8, least + 1e-7);
    }
  }

  @Test
  void randomSparseProblemsEndWithBothSidesFeasibleAndNoGap() {
    Random random = new Random(2);
    for (int trial = 0; trial < 100; trial++) {
      int n = 3 + random.nextInt(10);
      DMatrixRMaj interior = RandomMatrices_DDRM.symmetricPosDef(n, random);
      DMatrixRMaj slack = RandomMatrices_DDRM.symmetricPosDef(n, random);
      LmiProblem problem = new LmiProblem();
      var constraint = problem.addConstraint(slack);
      List<DMatrixRMaj> coefficients = new ArrayList<>();
      for (int k = 0; k < n; k++) {
        DMatrixRMaj a = new DMatrixRMaj(n, n);
        Arrays.setAll(a.data, place -> random.nextInt(n) < 2 ? random.nextGaussian() : 0);
        coefficients.add(
            Matrices.scaled(Math.pow(10, random.nextInt(7) - 3), Matrices.symmetricPart(a)));
        constraint.add(
            problem.addVariable(-inner(coefficients.get(k), interior)), coefficients.get(k));
      }

      LmiSolution solution = problem.solve(1e-8, 1e-8);

      assertThat(solution.status()).isEqualTo(LmiSolution.Status.OPTIMAL);
      DMatrixRMaj dual = solution.dual(constraint);
      for (int k = 0; k < n; k++) {
        CommonOps_DDRM.addEquals(slack, solution.value(k), coefficients.get(k));
        assertThat(inner(coefficients.get(k), dual))
            .isCloseTo(
                inner(coefficients.get(k), interior),
                within(1e-6 * Matrices.frobenius(coefficients.get(k))));
      }
      assertThat(Matrices.eigenvalues(slack)[0]).isGreaterThan(-1e-9);
      assertThat(Matrices.eigenvalues(dual)[0]).isGreaterThan(-1e-12);
      assertThat(inner(slack, dual)).isCloseTo(0, within(1e-7 * (1 + solution.objective())));
    }
  }

  private static double inner(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.trace(Matrices.times(a, b));
  }

  @Test
  void contradictionIsCertifiedInfeasible() {
    LmiProblem problem = new LmiProblem();
    int y = problem.addVariable(1);
    var above = problem.addConstraint(scalar(-2)).add(y, scalar(1));
    var below = problem.addConstraint(scalar(1)).add(y, scalar(-1));

    LmiSolution solution = problem.solve(1e-8, 1e-8);

    assertThat(solution.status()).isEqualTo(LmiSolution.Status.INFEASIBLE);
    assertThat(solution.dual(above).get(0))
        .isCloseTo(solution.dual(below).get(0), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e3, 1e6, 1e8})
  void farOptimumIsNotTakenForInfeasibility(double entry) {
    LmiProblem problem = new LmiProblem();
    int t = problem.addVariable(-1);
    problem
        .addConstraint(new DMatrixRMaj(2, 2, true, 0, entry, entry, 1))
        .add(t, CommonOps_DDRM.diag(1, 0));

    LmiSolution solution = problem.solve(1e-8, 0);

    assertThat(solution.status()).isEqualTo(LmiSolution.Status.OPTIMAL);
    assertThat(solution.value(t)).isCloseTo(entry * entry, withinPercentage(1e-5));
  }

  @Test
  void optimumOutOfReachIsNotCalledInfeasibleEither() {
    LmiProblem problem = new LmiProblem();
    problem
        .addConstraint(new DMatrixRMaj(2, 2, true, 0, 1e15, 1e15, 1))
        .add(problem.addVariable(-1), CommonOps_DDRM.diag(1, 0));

    assertThat(problem.solve(1e-8, 0).status())
        .isIn(LmiSolution.Status.OPTIMAL, LmiSolution.Status.STALLED);
  }

  @Test
  void randomContradictionsComeWithTheirProofInAnyUnits() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      int n = 2 + random.nextInt(6);
      DMatrixRMaj witness = RandomMatrices_DDRM.symmetricPosDef(n, random);
      LmiProblem problem = new LmiProblem();
      DMatrixRMaj constant = withInner(witness, -1, random);
      var constraint = problem.addConstraint(constant);
      List<DMatrixRMaj> coefficients = new ArrayList<>();
      for (int k = 0; k < n; k++) {
        coefficients.add(
            Matrices.scaled(Math.pow(10, random.nextInt(13) - 6), withInner(witness, 0, random)));
        constraint.add(problem.addVariable(0), coefficients.get(k));
      }
      var bystander = problem.addConstraint(scalar(1)).add(problem.addVariable(-1), scalar(1));

      LmiSolution solution = problem.solve(1e-8, 1e-8);

      assertThat(solution.status()).as("trial " + trial).isEqualTo(LmiSolution.Status.INFEASIBLE);
      DMatrixRMaj dual = solution.dual(constraint);
      assertThat(Matrices.leastEigenvalue(dual)).isNotNegative();
      assertThat(solution.dual(bystander).get(0)).isZero();
      assertThat(inner(constant, dual)).isNegative();
      assertThat(coefficients)
          .allMatch(
              a ->
                  Math.abs(inner(a, dual))
                      <= 1e-13 * Matrices.frobenius(a) * Matrices.frobenius(dual));
    }
  }

  /** A random symmetric matrix that has a given inner product with another. */
  private static DMatrixRMaj withInner(DMatrixRMaj other, double product, Random random) {
    DMatrixRMaj a = RandomMatrices_DDRM.symmetric(other.numRows, -1, 1, random);
    return Matrices.plus(a, (product - inner(a, other)) / inner(other, other), other);
  }

  @Test
  void rayIsUnbounded() {
    LmiProblem problem = new LmiProblem();
    problem.addConstraint(scalar(1)).add(problem.addVariable(1), scalar(1));

    assertThat(problem.solve(1e-8, 1e-8).status()).isEqualTo(LmiSolution.Status.UNBOUNDED);
  }

  @Test
  void sdpaTextNegatesTheObjectiveAndTheConstant() {
    LmiProblem problem = new LmiProblem();
    problem
        .addConstraint(CommonOps_DDRM.diag(1, 0))
        .add(problem.addVariable(2), new DMatrixRMaj(2, 2, true, 0, 3, 3, 0));

    assertThat(problem.toSdpa()).isEqualTo("1\n1\n2\n-2.0\n0 1 1 1 -1.0\n1 1 1 2 3.0\n");
  }
}
