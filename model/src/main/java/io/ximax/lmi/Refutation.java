package io.ximax.lmi;

import io.ximax.sparse.Squares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.ops.DConvertArrays;
import org.jspecify.annotations.Nullable;

/**
 * Multipliers that prove constraints infeasible: X_j ⪰ 0 with Σ ⟨A_jk, X_j⟩ = 0 for every variable,
 * and Σ ⟨C_j, X_j⟩ < 0.
 *
 * <p>A sum counts as 0 only where its own terms cancel to rounding. Being small beside the other
 * data would not do, since a variable in large units makes up for that.
 */
final class Refutation {
  private static final double CANCELLATION = 1e-14;

  /** The constant's terms must be this far from cancelling. */
  private static final double CLEAR = 1e-10;

  /** Lets variables be linearly dependent. */
  private static final double RIDGE = 1e-14;

  private Refutation() {}

  /**
   * Makes a proof of an iterate's duals, or returns null, as it does where {@link Products} hide
   * the terms. Rows that have no part in a contradiction never quite reach 0 in an iterate, so they
   * are cleared, which keeps a matrix semidefinite.
   */
  static @Nullable List<DMatrixRMaj> of(
      int variables, List<Sdp.Constraint> constraints, List<DMatrixRMaj> duals) {
    if (constraints.stream().anyMatch(Sdp.Constraint::hasProducts)) {
      return null;
    }
    List<DMatrixRMaj> corrected = corrected(variables, constraints, duals);
    return isProof(variables, constraints, duals)
        ? duals
        : isProof(variables, constraints, corrected) ? corrected : null;
  }

  /** X − X A(w) X, with the w that takes the solver's residual out of every sum. */
  private static List<DMatrixRMaj> corrected(
      int variables, List<Sdp.Constraint> constraints, List<DMatrixRMaj> duals) {
    List<Coefficients> maps = constraints.stream().map(Sdp.Constraint::coefficients).toList();
    SchurComplement gram = new SchurComplement(variables, maps);
    double[] sums = new double[variables];
    for (int j = 0; j < maps.size(); j++) {
      double[][] rows = DConvertArrays.convert(duals.get(j));
      int[] own = maps.get(j).variables();
      double[] image = new double[own.length];
      gram.form(j, rows, rows);
      maps.get(j).image(rows, image, 0);
      IntStream.range(0, own.length).forEach(k -> sums[own[k]] += image[k]);
    }
    double[] w = gram.factor(RIDGE, Double.MIN_NORMAL) ? gram.solve(sums) : sums;
    List<DMatrixRMaj> corrected = new ArrayList<>();
    for (int j = 0; j < maps.size(); j++) {
      DMatrixRMaj x = duals.get(j).copy();
      double[][] change = new double[x.numRows][x.numRows];
      maps.get(j).addTo(change, w);
      CommonOps_DDRM.multAdd(
          -1, duals.get(j), CommonOps_DDRM.mult(new DMatrixRMaj(change), duals.get(j), null), x);
      CommonOps_DDRM.symmLowerToFull(x);
      corrected.add(x);
    }
    return corrected;
  }

  /** Whether a matrix is positive definite apart from its rows of zeros. */
  private static boolean isSemidefinite(DMatrixRMaj dual) {
    double[][] rows = DConvertArrays.convert(dual);
    for (int i = 0; i < rows.length; i++) {
      rows[i][i] = Arrays.stream(rows[i]).allMatch(entry -> entry == 0) ? 1 : rows[i][i];
    }
    return Squares.factor(rows);
  }

  /** Clears rows in place. */
  private static boolean isProof(
      int variables, List<Sdp.Constraint> constraints, List<DMatrixRMaj> duals) {
    if (duals.stream().anyMatch(MatrixFeatures_DDRM::hasUncountable)) {
      return false;
    }
    for (int pass = 0; clearUnbalancedRows(variables, constraints, duals); pass++) {
      if (pass > variables) {
        return false;
      }
    }
    double sum = 0;
    double size = 0;
    for (Sdp.Constraint constraint : constraints) {
      int n = constraint.order();
      for (int place = 0; place < n * n; place++) {
        double term =
            place % n > place / n
                ? 0
                : term(constraint.constant().data[place], duals.get(constraint.index()), place);
        sum += term;
        size += Math.abs(term);
      }
    }
    return sum < -CLEAR * size && duals.stream().allMatch(Refutation::isSemidefinite);
  }

  private static double term(double coefficient, DMatrixRMaj dual, int place) {
    return (place / dual.numCols == place % dual.numCols ? 1 : 2) * coefficient * dual.data[place];
  }

  /** Clears the lesser row of each term in a sum that does not cancel. False if all sums do. */
  private static boolean clearUnbalancedRows(
      int variables, List<Sdp.Constraint> constraints, List<DMatrixRMaj> duals) {
    double[] sums = new double[variables];
    double[] sizes = new double[variables];
    forEachTerm(
        constraints,
        duals,
        (k, dual, place, term) -> {
          sums[k] += term;
          sizes[k] += Math.abs(term);
        });
    IntPredicate unbalanced = k -> !(Math.abs(sums[k]) <= CANCELLATION * sizes[k]);
    forEachTerm(
        constraints,
        duals,
        (k, dual, place, term) -> {
          if (term != 0 && unbalanced.test(k)) {
            int i = place / dual.numCols;
            int j = place % dual.numCols;
            int row = dual.get(i, i) < dual.get(j, j) ? i : j;
            for (int other = 0; other < dual.numCols; other++) {
              dual.set(row, other, 0);
              dual.set(other, row, 0);
            }
          }
        });
    return IntStream.range(0, variables).anyMatch(unbalanced);
  }

  private interface Visitor {
    void visit(int variable, DMatrixRMaj dual, int place, double term);
  }

  private static void forEachTerm(
      List<Sdp.Constraint> constraints, List<DMatrixRMaj> duals, Visitor visitor) {
    for (Sdp.Constraint constraint : constraints) {
      DMatrixRMaj dual = duals.get(constraint.index());
      constraint
          .terms()
          .forEach(
              (k, entries) -> {
                for (int e = 0; e < entries.places().length; e++) {
                  visitor.visit(
                      k,
                      dual,
                      entries.places()[e],
                      term(entries.values()[e], dual, entries.places()[e]));
                }
              });
    }
  }
}
