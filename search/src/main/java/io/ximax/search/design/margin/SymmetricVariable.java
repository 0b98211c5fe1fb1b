package io.ximax.search.design.margin;

import io.ximax.search.lmi.LmiProblem;
import io.ximax.search.lmi.LmiSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A symmetric matrix of unknowns in an {@link LmiProblem}, one for each entry of a triangle. */
final class SymmetricVariable {
  private final List<DMatrixRMaj> basis;
  private final int[] variables;

  SymmetricVariable(LmiProblem problem, int order) {
    basis = basis(order);
    variables = new int[basis.size()];
    Arrays.setAll(variables, k -> problem.addVariable(0));
  }

  /** The symmetric matrices with ones at a single entry and its mirror image, by rows. */
  static List<DMatrixRMaj> basis(int order) {
    List<DMatrixRMaj> basis = new ArrayList<>();
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        DMatrixRMaj unit = new DMatrixRMaj(order, order);
        unit.set(i, j, 1);
        unit.set(j, i, 1);
        basis.add(unit);
      }
    }
    return basis;
  }

  /** Adds a linear function of the matrix to a constraint. */
  void addTo(LmiProblem.Constraint constraint, UnaryOperator<DMatrixRMaj> linear) {
    for (int k = 0; k < variables.length; k++) {
      constraint.add(variables[k], linear.apply(basis.get(k)));
    }
  }

  DMatrixRMaj valueIn(LmiSolution solution) {
    DMatrixRMaj value = basis.get(0).createLike();
    for (int k = 0; k < variables.length; k++) {
      CommonOps_DDRM.addEquals(value, solution.value(variables[k]), basis.get(k));
    }
    return value;
  }
}
