package io.ximax.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnBasisTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 4})
  void theRankIsFoundInAnyUnits(int rank) {
    Random random = new Random(rank);
    DMatrixRMaj matrix = new DMatrixRMaj(5, 4);
    for (int k = 0; k < rank; k++) {
      CommonOps_DDRM.multAdd(
          RandomMatrices_DDRM.rectangle(5, 1, random),
          RandomMatrices_DDRM.rectangle(1, 4, random),
          matrix);
    }
    CommonOps_DDRM.multRows(new double[] {1e-9, 1, 1e6, 1e3, 1}, matrix);
    CommonOps_DDRM.multCols(matrix, new double[] {1e-7, 1e8, 1, 1e-2});

    ColumnBasis basis = ColumnBasis.of(matrix);

    assertThat(basis.columns()).hasSize(rank);
    for (int k = 0; k < matrix.getNumElements(); k++) {
      int row = k / 4;
      int column = k % 4;
      assertThat(
              IntStream.range(0, rank)
                  .mapToDouble(
                      j -> matrix.get(row, basis.columns()[j]) * basis.weights().get(j, column))
                  .sum())
          .isCloseTo(matrix.get(k), withinPercentage(1e-9));
    }
  }
}
