package io.ximax.model.system;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;

/** Splits E(ξ) x' = A(ξ) x into the subsystems P_i and their interaction. */
record Splitting(List<DMatrixRMaj> subsystems, Interaction interaction) {
  static Splitting of(
      Partition partition, Coupling coupling, Blocks e, Blocks a, List<Channel> cones) {
    return e.degree() > 0 || firstLink(partition, e) != null
        ? dense(partition, coupling, e, a, cones)
        : sparse(partition, coupling, e, a, cones);
  }

  /** The row and column of an entry of the constant term that joins two subsystems, if one does. */
  private static int @Nullable [] firstLink(Partition partition, Blocks matrix) {
    double[] values = matrix.values(0);
    int[] found = {-1, -1};
    matrix
        .layout()
        .forEachEntry(
            (place, row, column) -> {
              if (values[place] != 0
                  && found[0] < 0
                  && partition.owner(row) != partition.owner(column)) {
                found[0] = row;
                found[1] = column;
              }
            });
    return found[0] < 0 ? null : found;
  }

  /** For an E that is constant and block diagonal. */
  private static Splitting sparse(
      Partition partition, Coupling coupling, Blocks e, Blocks a, List<Channel> cones) {
    List<DMatrixRMaj> inverses = new ArrayList<>();
    for (DMatrixRMaj block : e.diagonalBlocks()) {
      inverses.add(
          invert(block, coupling, " in subsystem " + partition.names().get(inverses.size())));
    }
    Blocks sided = a.map(packed -> onSide(packed, coupling));
    Blocks p =
        inverses.stream().allMatch(inverse -> MatrixFeatures_DDRM.isIdentity(inverse, 0))
            ? sided
            : Blocks.diagonal(inverses).times(sided);
    checkFinite(p.packed());
    int[] link = firstLink(partition, p);
    if (link != null) {
      throw coupled(partition, coupling, link[0], link[1]);
    }
    return new Splitting(
        p.diagonalBlocks(),
        new Interaction(
            p.map(packed -> withConstant(packed, packed.coefficient(0).createLike())),
            null,
            after(cones, () -> Blocks.diagonal(inverses))));
  }

  private static Splitting dense(
      Partition partition, Coupling coupling, Blocks eBlocks, Blocks aBlocks, List<Channel> cones) {
    int n = partition.stateCount();
    if (n > Limits.DENSE_STATES) {
      throw new InputException(
          "E depends on the coupling or joins subsystems, which makes the model dense; its "
              + n
              + " states are above the limit of "
              + Limits.DENSE_STATES
              + " for that");
    }
    MatrixPolynomial rawE = onSide(eBlocks.toDense(), coupling);
    MatrixPolynomial rawA = onSide(aBlocks.toDense(), coupling);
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
    Blocks blocks = Blocks.ofDense(withConstant(delta, new DMatrixRMaj(n, n)), partition.sizes());
    return new Splitting(
        subsystems,
        new Interaction(
            blocks,
            e.degree() == 0 ? null : e,
            after(cones, () -> Blocks.ofDense(MatrixPolynomial.of(inverse), blocks.layout()))));
  }

  private static List<Channel> after(List<Channel> cones, Supplier<Blocks> inverse) {
    Supplier<Blocks> once = new Once<>(inverse);
    return cones.stream().map(cone -> cone.after(once.get())).toList();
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
