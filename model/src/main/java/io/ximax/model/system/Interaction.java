package io.ximax.model.system;

import io.ximax.model.Internal;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * What the coupling adds to the subsystems: P − P(0) = E⁻¹Δ, with Δ(0) = 0 and E(0) = I. The
 * variable is the magnitude of ξ on the nominal side. Keeping P(0) out avoids the cancellation that
 * would swamp a coupling of 1e-7.
 *
 * @param partition the subsystems
 * @param delta the blocks of Δ row by row, with every diagonal one
 * @param e the dense E, or null where it is constant
 */
@Internal
public record Interaction(Partition partition, List<Block> delta, @Nullable MatrixPolynomial e) {
  /** The same in the coordinates z_i = T_i x_i. */
  public Interaction transformed(List<DMatrixRMaj> forward, List<DMatrixRMaj> back) {
    List<Block> blocks = new ArrayList<>(delta.size());
    for (Block block : delta) {
      DMatrixRMaj left = forward.get(block.row());
      DMatrixRMaj right = back.get(block.column());
      blocks.add(
          new Block(
              block.row(),
              block.column(),
              block.value().map(c -> Matrices.isZero(c) ? c : Matrices.times(left, c, right))));
    }
    if (e == null) {
      return new Interaction(partition, blocks, null);
    }
    DMatrixRMaj left = Matrices.blockDiagonal(forward);
    DMatrixRMaj right = Matrices.blockDiagonal(back);
    List<DMatrixRMaj> coefficients = new ArrayList<>(List.of(e.coefficient(0)));
    for (int k = 1; k <= e.degree(); k++) {
      coefficients.add(Matrices.times(left, e.coefficient(k), right));
    }
    return new Interaction(partition, blocks, new MatrixPolynomial(coefficients));
  }

  Interaction scaled(double factor) {
    return new Interaction(
        partition,
        delta.stream()
            .map(
                block ->
                    new Block(
                        block.row(),
                        block.column(),
                        block.value().map(c -> Matrices.scaled(factor, c))))
            .toList(),
        e);
  }

  public MatrixPolynomial denseDelta() {
    return Entries.toDense(delta, partition);
  }

  public MatrixPolynomial denseE() {
    return e == null ? MatrixPolynomial.of(Matrices.identity(partition.stateCount())) : e;
  }

  /** The dense A = E P(0) + Δ that goes with {@link #denseE()}, for the given blocks of P(0). */
  public MatrixPolynomial denseA(List<DMatrixRMaj> subsystems) {
    MatrixPolynomial atZero = MatrixPolynomial.of(Matrices.blockDiagonal(subsystems));
    return (e == null ? atZero : e.times(atZero)).plus(1, denseDelta());
  }

  /** The blocks of P − P(0) as a power series, cut after the given power where it is infinite. */
  public List<Block> series(int order) {
    if (e == null) {
      return delta;
    }
    MatrixPolynomial dense = denseDelta();
    List<DMatrixRMaj> terms = new ArrayList<>();
    for (int k = 0; k <= order; k++) {
      DMatrixRMaj term = dense.coefficient(k).copy();
      for (int m = 1; m <= Math.min(k, e.degree()); m++) {
        CommonOps_DDRM.multAdd(-1, e.coefficient(m), terms.get(k - m), term);
      }
      terms.add(term);
    }
    return split(new MatrixPolynomial(terms), partition);
  }

  /** Every block of a dense polynomial, row by row. */
  public static List<Block> split(MatrixPolynomial dense, Partition partition) {
    List<Block> blocks = new ArrayList<>();
    for (int k = 0; k < partition.count() * partition.count(); k++) {
      int i = k / partition.count();
      int j = k % partition.count();
      blocks.add(new Block(i, j, dense.map(c -> partition.block(c, i, j))));
    }
    return blocks;
  }
}
