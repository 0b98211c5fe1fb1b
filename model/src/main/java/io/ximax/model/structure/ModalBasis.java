package io.ximax.model.structure;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Eigenpair;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A basis V of the subspace of some modes near rest, which is the identity in the rows of its
 * reference states.
 *
 * @param units those in which it was found
 * @param rates Λ in P V = V Λ
 * @param defect how far what is left of that equation would move the other modes, as a share of
 *     their distance from rest. It is the same in any units
 */
record ModalBasis(
    int[] references, DMatrixRMaj vectors, double[] units, DMatrixRMaj rates, double defect) {
  /** In the basis's units: an entry this small is rounding, and would only add links. */
  static final double NOISE = 1e-12;

  /** Entries this near the largest count as equal, so that noise does not choose the reference. */
  private static final double TIE = 1e-3;

  /** The shift of the inverse iteration, as a share of the distance to the next mode. */
  private static final double SHIFT = 0.0031;

  /** The gap to the next mode makes each gain two digits. */
  private static final int ITERATIONS = 12;

  /** A defect with which no other units are tried, and the greatest that is taken. */
  private static final double CLEAN = 1e-10;

  private static final double TOLERABLE = 1e-4;

  /**
   * The modes that are looked for.
   *
   * @param next how far the first of the others lies from rest
   * @param rank each state's place in the user's own order, which breaks ties
   */
  record Wanted(int count, TimeBase time, double next, int[] rank) {
    private DMatrixRMaj shifted(DMatrixRMaj p) {
      return Matrices.plus(p, -time.rest() - SHIFT * next, Matrices.identity(p.numRows));
    }

    /** An orthonormal basis of their subspace. */
    DMatrixRMaj subspace(DMatrixRMaj p) {
      return Eigenpair.inverseIteration(shifted(p), count, ITERATIONS);
    }
  }

  /**
   * Balancing a matrix that is all but triangular can spread its units so far that the basis is
   * lost in the user's, so milder ones are tried too.
   *
   * @param weigh gives, for a basis, the one whose rows choose the references
   */
  static Optional<ModalBasis> of(DMatrixRMaj p, Wanted wanted, UnaryOperator<DMatrixRMaj> weigh) {
    ModalBasis best = null;
    for (Function<DMatrixRMaj, double[]> balancing :
        List.<Function<DMatrixRMaj, double[]>>of(
            Balancing::scales,
            Balancing::quickScales,
            own -> DoubleStream.generate(() -> 1).limit(own.numRows).toArray())) {
      ModalBasis found =
          best != null && best.defect <= CLEAN ? null : in(balancing.apply(p), p, wanted, weigh);
      if (found != null && found.defect <= (best == null ? TOLERABLE : best.defect)) {
        best = found;
      }
    }
    return Optional.ofNullable(best);
  }

  private static @Nullable ModalBasis in(
      double[] units, DMatrixRMaj p, Wanted wanted, UnaryOperator<DMatrixRMaj> weigh) {
    DMatrixRMaj basis = wanted.subspace(Balancing.similar(p, units));
    CommonOps_DDRM.multRows(units, basis);
    int[] references =
        Matrices.isFinite(basis) ? references(weigh.apply(basis), wanted.rank) : null;
    DMatrixRMaj vectors = references == null ? null : normalized(basis, references, units);
    if (references == null || vectors == null) {
      return null;
    }
    DMatrixRMaj rates = rowsAt(Matrices.times(p, vectors), references);
    return new ModalBasis(
        references, vectors, units, rates, defect(p, vectors, references, rates, wanted));
  }

  /**
   * With the reference rows C of P and the residual R = P V − V Λ, det(sI − P) is that of the
   * reduced system times det(sI − Λ − C (sI − P + V C)⁻¹ R). So Λ must be near rest, and the last
   * term small.
   */
  private static double defect(
      DMatrixRMaj p, DMatrixRMaj vectors, int[] references, DMatrixRMaj rates, Wanted wanted) {
    DMatrixRMaj rows = rowsAt(p, references);
    DMatrixRMaj residual =
        Matrices.plus(Matrices.times(p, vectors), -1, Matrices.times(vectors, rates));
    DMatrixRMaj correction = residual.createLike();
    var solver = LinearSolverFactory_DDRM.lu(p.numRows);
    if (!solver.setA(wanted.shifted(Matrices.plus(p, -1, Matrices.times(vectors, rows))))) {
      return Double.NaN;
    }
    solver.solve(residual, correction);
    DMatrixRMaj effect = Matrices.times(rows, correction);
    return Matrices.isFinite(effect)
            && IrreducibleBlocks.eigenvalues(rates).stream()
                .allMatch(mode -> wanted.time.distanceFromRest(mode) < 0.5 * wanted.next)
        ? IrreducibleBlocks.eigenvalues(effect).stream()
                .mapToDouble(Complex_F64::getMagnitude)
                .max()
                .orElseThrow()
            / wanted.next
        : Double.NaN;
  }

  private static DMatrixRMaj rowsAt(DMatrixRMaj matrix, int[] rows) {
    int[] all = IntStream.range(0, matrix.numCols).toArray();
    return CommonOps_DDRM.extract(matrix, rows, rows.length, all, all.length, null);
  }

  /** The longest row of an orthonormal basis, then the longest in what is left, and so on. */
  private static int[] references(DMatrixRMaj basis, int[] rank) {
    var qr = DecompositionFactory_DDRM.qr(basis.numRows, basis.numCols);
    DMatrixRMaj rest = qr.decompose(basis.copy()) ? qr.getQ(null, true) : basis;
    int[] references = new int[basis.numCols];
    for (int k = 0; k < references.length; k++) {
      double[] squares =
          CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(rest, rest, null), null).data;
      double least = Math.pow(1 - TIE, 2) * Arrays.stream(squares).max().orElseThrow();
      references[k] =
          IntStream.range(0, squares.length)
              .filter(i -> squares[i] >= least)
              .boxed()
              .min(Comparator.comparingInt(i -> rank[i]))
              .orElseThrow();
      DMatrixRMaj row = Matrices.block(rest, references[k], 1, 0, rest.numCols);
      rest =
          Matrices.plus(
              rest, -1 / squares[references[k]], Matrices.times(rest, Matrices.gram(row)));
    }
    return references;
  }

  /**
   * The basis whose reference rows are the identity, if it has one. Where units are given, noise is
   * cleared.
   */
  static @Nullable DMatrixRMaj normalized(
      DMatrixRMaj basis, int[] references, double @Nullable [] units) {
    DMatrixRMaj inverse = Matrices.inverse(rowsAt(basis, references));
    if (inverse == null) {
      return null;
    }
    DMatrixRMaj result = Matrices.times(basis, inverse);
    for (int k = 0; k < references.length; k++) {
      double size = units == null ? 0 : size(result, k, units);
      for (int i = 0; i < result.numRows; i++) {
        double entry = result.get(i, k);
        boolean whole =
            Math.abs(entry - Math.rint(entry))
                <= NOISE * (units == null ? Math.abs(entry) : size * units[i]);
        result.set(i, k, whole ? Math.rint(entry) + 0.0 : entry);
      }
      for (int j = 0; j < references.length; j++) {
        result.set(references[j], k, j == k ? 1 : 0);
      }
    }
    return result;
  }

  static double size(DMatrixRMaj vectors, int column, double[] units) {
    return IntStream.range(0, units.length)
        .mapToDouble(i -> Math.abs(vectors.get(i, column)) / units[i])
        .max()
        .orElseThrow();
  }
}
