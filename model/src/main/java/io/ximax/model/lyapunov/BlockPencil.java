package io.ximax.model.lyapunov;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.system.TimeBase;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** A {@link Pencil} that is held by blocks, and so may be large. */
public record BlockPencil(Blocks e, Blocks a) {
  /** Up to this order, or this share of entries, dense matrices are the faster. */
  private static final int SMALL = 32;

  private static final double FULL = 0.4;

  /** Takes a system whose decay rate is in its A already. */
  public static BlockPencil of(TimeBase time, Blocks e, Blocks a) {
    return time.isDiscrete() ? new BlockPencil(a.plus(1, e), a.plus(-1, e)) : new BlockPencil(e, a);
  }

  /** The Lyapunov inequality for W = I. */
  public Dissipation dissipation(boolean guarded) {
    double order = a.layout().order();
    return order <= SMALL || a.layout().length() > FULL * order * order
        ? new Pencil(e.toDense(), a.toDense()).dissipation(guarded)
        : sparseDissipation(guarded);
  }

  Dissipation sparseDissipation(boolean guarded) {
    Blocks right = e.transposed();
    Blocks plain = a.times(right).dissipation();
    if (!guarded) {
      return Dissipation.of(plain);
    }
    UnaryOperator<MatrixPolynomial> magnitudes = packed -> packed.map(Matrices::abs);
    Blocks terms = a.map(magnitudes).times(right.map(magnitudes)).map(MatrixPolynomial::rounding);
    return Dissipation.of(plain.plus(-1, sumsOnDiagonal(terms)));
  }

  /** The diagonal matrix of each state's row sum plus its column sum. */
  private static Blocks sumsOnDiagonal(Blocks matrix) {
    BlockLayout diagonal = matrix.layout().with(Graph.diagonal(matrix.graph().size()));
    return new Blocks(
        diagonal,
        matrix
            .packed()
            .map(
                c -> {
                  double[] sums = new double[diagonal.order()];
                  matrix
                      .layout()
                      .forEachEntry(
                          (place, row, column) -> {
                            sums[row] += c.data[place];
                            sums[column] += c.data[place];
                          });
                  DMatrixRMaj packed = new DMatrixRMaj(1, diagonal.length());
                  diagonal.forEachEntry(
                      (place, row, column) -> packed.data[place] = row == column ? sums[row] : 0);
                  return packed;
                }));
  }
}
