package io.ximax.lmi;

import io.ximax.sparse.Squares;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A symmetric matrix of unknowns in an {@link Sdp}: a combination of a basis. */
public final class MatrixVariable {
  /** Up to this order, each entry is given a coefficient of its own. */
  private static final int SMALL = 6;

  private final int first;
  private final int order;
  private final List<DMatrixRMaj> basis;

  /** An empty basis stands for the entries of the lower triangle, by rows. */
  MatrixVariable(int first, int order, List<DMatrixRMaj> basis) {
    this.first = first;
    this.order = order;
    this.basis = basis;
  }

  /** The symmetric matrices with ones at a single entry and its mirror image, by rows. */
  public static List<DMatrixRMaj> units(int order) {
    List<DMatrixRMaj> units = new ArrayList<>();
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        DMatrixRMaj unit = new DMatrixRMaj(order, order);
        unit.set(i, j, 1);
        unit.set(j, i, 1);
        units.add(unit);
      }
    }
    return units;
  }

  /** The number of its first variable. */
  int first() {
    return first;
  }

  int order() {
    return order;
  }

  int count() {
    return order * (order + 1) / 2;
  }

  /** Whether its terms are kept as products of whole matrices. */
  boolean isKronecker() {
    return basis.isEmpty() && order > SMALL;
  }

  /** Takes the width of the factors beside it. */
  List<DMatrixRMaj> basis(int width) {
    List<DMatrixRMaj> own = basis.isEmpty() ? units(order) : basis;
    if (width == order) {
      return own;
    }
    DMatrixRMaj multiple = CommonOps_DDRM.identity(width);
    CommonOps_DDRM.scale(own.get(0).get(0), multiple);
    return List.of(multiple);
  }

  /** The value that it has among all the variables. */
  DMatrixRMaj valueIn(double[] y) {
    DMatrixRMaj value = new DMatrixRMaj(order, order);
    int k = 0;
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++, k++) {
        if (basis.isEmpty()) {
          value.set(i, j, y[first + k]);
          value.set(j, i, y[first + k]);
        } else {
          CommonOps_DDRM.addEquals(value, y[first + k], basis.get(k));
        }
      }
    }
    return value;
  }

  /** Adds to each of its variables' weights what that variable adds to ⟨C, Y⟩. */
  void addWeights(DMatrixRMaj c, double[] weights) {
    int k = 0;
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++, k++) {
        weights[first + k] +=
            basis.isEmpty()
                ? c.get(i, j) + (i == j ? 0 : c.get(j, i))
                : Squares.dot(basis.get(k).data, c.data);
      }
    }
  }
}
