package io.ximax.model.robust;

import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric matrix that is linear in some numbered unknowns, each a symmetric matrix.
 *
 * @param products its terms L Y Rᵀ + R Y Lᵀ
 * @param multiples its terms y M, for unknowns that are numbers
 */
record Affine(int order, List<Product> products, Map<Integer, DMatrixRMaj> multiples) {
  record Product(DMatrixRMaj left, int unknown, DMatrixRMaj right) {}

  Affine(int order) {
    this(order, new ArrayList<>(), new TreeMap<>());
  }

  /** Rows of some matrices, from a row on, as rows of this one. */
  DMatrixRMaj padded(DMatrixRMaj rows, int first) {
    DMatrixRMaj padded = new DMatrixRMaj(order, rows.numCols);
    CommonOps_DDRM.insert(rows, padded, first, 0);
    return padded;
  }

  /** Adds factor · T Y Tᵀ. A Y that is a number stands for that multiple of I. */
  void addCongruence(double factor, DMatrixRMaj t, int unknown, boolean number) {
    if (number) {
      multiples.merge(
          unknown,
          Matrices.scaled(factor, Matrices.gram(Matrices.transpose(t))),
          (x, y) -> Matrices.plus(x, 1, y));
    } else {
      products.add(new Product(Matrices.scaled(0.5 * factor, t), unknown, t));
    }
  }

  /** Its value. An unknown whose value is null counts as 0. */
  DMatrixRMaj at(IntFunction<@Nullable DMatrixRMaj> values) {
    DMatrixRMaj sum = new DMatrixRMaj(order, order);
    for (Product product : products) {
      DMatrixRMaj value = values.apply(product.unknown);
      if (value != null) {
        CommonOps_DDRM.multAddTransB(2, Matrices.times(product.left, value), product.right, sum);
      }
    }
    multiples.forEach(
        (unknown, matrix) -> {
          DMatrixRMaj value = values.apply(unknown);
          CommonOps_DDRM.addEquals(sum, value == null ? 0 : value.get(0), matrix);
        });
    return Matrices.symmetricPart(sum);
  }
}
