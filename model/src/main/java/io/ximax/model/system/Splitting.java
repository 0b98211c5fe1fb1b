package io.ximax.model.system;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** Splits E(ξ) x' = A(ξ) x into the subsystems P_i and their interaction. */
record Splitting(List<DMatrixRMaj> subsystems, Interaction interaction) {
  static Splitting of(Partition partition, Coupling coupling, List<Block> e, List<Block> a) {
    for (Block block : e) {
      boolean offDiagonal = block.row() != block.column();
      if (block.value().degree() > 0
          || (offDiagonal && !Matrices.isZero(block.value().coefficient(0)))) {
        return dense(partition, coupling, e, a);
      }
    }
    return sparse(partition, coupling, e, a);
  }

  /** For an E that is constant and block diagonal. */
  private static Splitting sparse(
      Partition partition, Coupling coupling, List<Block> e, List<Block> a) {
    List<DMatrixRMaj> inverses = new ArrayList<>();
    for (Block block : e) {
      if (block.row() == block.column()) {
        inverses.add(
            invert(
                block.value().coefficient(0),
                coupling,
                " in subsystem " + partition.names().get(block.row())));
      }
    }
    List<DMatrixRMaj> subsystems = new ArrayList<>();
    List<Block> delta = new ArrayList<>(a.size());
    for (Block block : a) {
      MatrixPolynomial p =
          onSide(block.value(), coupling).map(c -> Matrices.times(inverses.get(block.row()), c));
      checkFinite(p);
      if (block.row() == block.column()) {
        subsystems.add(p.coefficient(0));
      } else {
        for (int k = 0; k < p.coefficient(0).getNumElements(); k++) {
          if (p.coefficient(0).get(k) != 0) {
            int width = partition.size(block.column());
            throw coupled(
                partition,
                coupling,
                partition.offset(block.row()) + k / width,
                partition.offset(block.column()) + k % width);
          }
        }
      }
      delta.add(
          new Block(block.row(), block.column(), withConstant(p, p.coefficient(0).createLike())));
    }
    return new Splitting(subsystems, new Interaction(partition, delta, null));
  }

  private static Splitting dense(
      Partition partition, Coupling coupling, List<Block> eBlocks, List<Block> aBlocks) {
    int n = partition.stateCount();
    if (n > Limits.DENSE_STATES) {
      throw new InputException(
          "E depends on the coupling or joins subsystems, which makes the model dense; its "
              + n
              + " states are above the limit of "
              + Limits.DENSE_STATES
              + " for that");
    }
    MatrixPolynomial rawE = onSide(Entries.toDense(eBlocks, partition), coupling);
    MatrixPolynomial rawA = onSide(Entries.toDense(aBlocks, partition), coupling);
    DMatrixRMaj inverse = invert(rawE.coefficient(0), coupling, "");
    MatrixPolynomial e =
        withConstant(rawE.map(c -> Matrices.times(inverse, c)), Matrices.identity(n));
    MatrixPolynomial a = rawA.map(c -> Matrices.times(inverse, c));
    checkFinite(a);
    DMatrixRMaj sensitivity =
        Matrices.times(
            Matrices.abs(inverse), Matrices.abs(rawE.coefficient(0)), Matrices.abs(inverse));
    checkUncoupled(
        partition,
        coupling,
        a.coefficient(0),
        Matrices.times(sensitivity, Matrices.abs(rawA.coefficient(0))));
    List<DMatrixRMaj> subsystems = new ArrayList<>();
    for (int i = 0; i < partition.count(); i++) {
      subsystems.add(partition.block(a.coefficient(0), i, i));
    }
    MatrixPolynomial delta =
        a.plus(-1, e.times(MatrixPolynomial.of(Matrices.blockDiagonal(subsystems))));
    List<Block> blocks = Interaction.split(withConstant(delta, new DMatrixRMaj(n, n)), partition);
    return new Splitting(
        subsystems, new Interaction(partition, blocks, e.degree() == 0 ? null : e));
  }

  /** An entry of P(0) counts as zero within its own rounding, |E⁻¹||E||E⁻¹||A|, in any units. */
  private static void checkUncoupled(
      Partition partition, Coupling coupling, DMatrixRMaj p, DMatrixRMaj magnitude) {
    for (int i = 0; i < p.numRows; i++) {
      for (int j = 0; j < p.numCols; j++) {
        double rounding = 2 * Matrices.EPSILON * p.numRows * magnitude.get(i, j);
        if (partition.owner(i) != partition.owner(j) && Math.abs(p.get(i, j)) > rounding) {
          throw coupled(partition, coupling, i, j);
        }
      }
    }
  }

  private static void checkFinite(MatrixPolynomial p) {
    for (DMatrixRMaj coefficient : p.coefficients()) {
      if (!(CommonOps_DDRM.elementSumAbs(coefficient) < Limits.COEFFICIENT)) {
        throw new InputException(
            "a coefficient of the state matrix is above the limit of 1e100; choose other units");
      }
    }
  }

  private static MatrixPolynomial onSide(MatrixPolynomial p, Coupling coupling) {
    return coupling.side() > 0 ? p : p.substitute(0, -1);
  }

  private static MatrixPolynomial withConstant(MatrixPolynomial p, DMatrixRMaj constant) {
    List<DMatrixRMaj> coefficients = new ArrayList<>(p.coefficients());
    coefficients.set(0, constant);
    return new MatrixPolynomial(coefficients);
  }

  private static DMatrixRMaj invert(DMatrixRMaj e, Coupling coupling, String where) {
    DMatrixRMaj inverse = MatrixFeatures_DDRM.isIdentity(e, 0) ? e : Matrices.inverse(e);
    if (inverse == null) {
      throw new InputException(
          "E is singular at "
              + coupling.name()
              + " = 0"
              + where
              + ": the equations do not determine every derivative");
    }
    return inverse;
  }

  private static InputException coupled(
      Partition partition, Coupling coupling, int row, int column) {
    return new InputException(
        "subsystems "
            + partition.names().get(partition.owner(row))
            + " and "
            + partition.names().get(partition.owner(column))
            + " are still coupled at "
            + coupling.name()
            + " = 0: the derivative of "
            + partition.states().get(row)
            + " depends on "
            + partition.states().get(column)
            + "; multiply that term by "
            + coupling.name()
            + ", or merge the subsystems");
  }
}
