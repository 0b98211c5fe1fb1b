package io.ximax.model.inequality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.graph.BlockLayout;
import io.ximax.lmi.AffineMatrix;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.FrozenSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.Point;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The affine matrix is its formula, as dense matrices give that. */
class LyapunovInequalityTest {
  private static final String MODEL =
      """
      subsystems: [2, 1]
      E: [2 0.5 0; 0 1 0; 0 0 3]
      A: [0.1 1 0.2; -0.5 -0.3 0.4; 0.5 0.25 -0.6]
      cones: {B: [[0], [1], [3]], C: [[1, 0, -2]], bound: 0.1}
      """;

  private static final double XI = 0.7;
  private static final double Z = 0.3;

  private final List<DMatrixRMaj> blocks =
      List.of(new DMatrixRMaj(2, 2, true, 2, 0.5, 0.5, 1), new DMatrixRMaj(1, 1, true, 3));
  private final Model model = ModelFile.parse(MODEL).compile();
  private final FrozenSystem system = model.system().family().at(new Point(XI, new double[0]));
  private final RealMatrix w =
      MatrixUtils.createRealMatrix(Matrices.toRows(Matrices.blockDiagonal(blocks)));

  /** E, A or B with a row for the cone's output, which comes after the first subsystem. */
  private static RealMatrix tall(DMatrixRMaj matrix, double... output) {
    double[][] rows = Matrices.toRows(matrix);
    return MatrixUtils.createRealMatrix(new double[][] {rows[0], rows[1], output, rows[2]});
  }

  private double[] formula(boolean discrete) {
    RealMatrix e = tall(model.matrices(new double[0], XI).get(0), 0, 0, 0);
    RealMatrix a = tall(model.matrices(new double[0], XI).get(1), 0.1 * XI, 0, -0.2 * XI);
    RealMatrix b = tall(new DMatrixRMaj(new double[] {0, 1, 3}), 0);
    BinaryOperator<RealMatrix> around =
        (left, right) -> left.multiply(w).multiply(right.transpose());
    RealMatrix dynamics =
        discrete
            ? around.apply(e, e).subtract(around.apply(a, a))
            : around.apply(a, e).add(around.apply(e, a)).scalarMultiply(-1);
    RealMatrix multiplier =
        MatrixUtils.createRealDiagonalMatrix(new double[] {0, 0, 1, 0})
            .subtract(b.multiply(b.transpose()));
    return new DMatrixRMaj(dynamics.add(multiplier.scalarMultiply(Z)).getData()).data;
  }

  private DMatrixRMaj value(AffineMatrix matrix, DMatrixRMaj... more) {
    BlockLayout layout = matrix.nodes().with(matrix.pattern(100));
    List<DMatrixRMaj> values =
        Stream.of(blocks, List.of(new DMatrixRMaj(1, 1, true, Z)), List.of(more))
            .flatMap(List::stream)
            .toList();
    return Blocks.of(layout, matrix.valueIn(layout, values)).toDense().coefficient(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itIsItsFormula(boolean discrete) {
    assertThat(
            value(new LyapunovInequality(system, 0, discrete).of(system, system.uncoupled().a()))
                .data)
        .containsExactly(formula(discrete), within(1e-14));
  }

  @Test
  void theLiftedMatrixHasItAsASchurComplement() {
    DMatrixRMaj lifted =
        value(
            new LyapunovInequality(system, 1, true).of(system, system.uncoupled().a()),
            new DMatrixRMaj(6, 6));
    assertThat(
            Matrices.inverse(
                    IrreducibleBlocks.part(Matrices.inverse(lifted), new int[] {0, 1, 4, 5}))
                .data)
        .containsExactly(formula(true), within(1e-11));
  }
}
