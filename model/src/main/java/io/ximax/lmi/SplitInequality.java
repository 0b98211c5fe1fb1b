package io.ximax.lmi;

import io.ximax.graph.BlockLayout;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * An {@link AffineMatrix} ⪰ s t I in a problem, for a variable t and a share s, as the constraints
 * of a {@link Decomposition}. Its dual X is known by their duals, on the blocks that the matrix
 * has.
 */
public final class SplitInequality {
  /** About the multiply-adds that posing one small constraint is worth. */
  private static final double POSING = 2e4;

  /** Receives what some rows add to one constraint. */
  public interface Changes {
    void add(Sdp.Constraint constraint, int group, DMatrixRMaj change);
  }

  private final Decomposition split;
  private final BlockLayout nodes;
  private final List<Sdp.Constraint> constraints = new ArrayList<>();

  /** Adds the constraints to the problem. */
  public SplitInequality(
      Sdp problem,
      Unknowns unknowns,
      AffineMatrix matrix,
      Decomposition split,
      int t,
      double share) {
    this.split = split;
    nodes = matrix.nodes();
    List<List<Decomposition.Piece>> pieces = split.pieces(matrix);
    for (int part = 0; part < pieces.size(); part++) {
      DMatrixRMaj half = new DMatrixRMaj(split.orderOf(part), split.orderOf(part));
      for (Decomposition.Piece piece : pieces.get(part)) {
        Work.check();
        if (unknowns.hasIdentity(piece.unknown())) {
          CommonOps_DDRM.multAddTransB(piece.left(), piece.right(), half);
        }
      }
      constraints.add(problem.addConstraint(hermitian(half)));
    }
    Parallel.forEach(
        pieces.size(),
        POSING * pieces.size(),
        part -> {
          for (Decomposition.Piece piece : pieces.get(part)) {
            Work.check();
            MatrixVariable variables = unknowns.variables(piece.unknown());
            if (variables != null) {
              constraints.get(part).add(piece.left(), variables, piece.right());
            }
          }
          constraints.get(part).add(t, atHome(part, -share));
        });
    for (Cover.Overlap overlap : split.cover().overlaps()) {
      Work.check();
      MatrixVariable passed =
          problem.addMatrix(Arrays.stream(overlap.shared()).map(nodes::size).sum());
      constraints
          .get(overlap.first())
          .addCongruence(-1, split.selection(overlap.first(), overlap.shared()), passed);
      constraints
          .get(overlap.second())
          .addCongruence(1, split.selection(overlap.second(), overlap.shared()), passed);
    }
  }

  /** M + Mᵀ. */
  private static DMatrixRMaj hermitian(DMatrixRMaj m) {
    return CommonOps_DDRM.add(m, CommonOps_DDRM.transpose(m, null), null);
  }

  /** A multiple of I on the nodes whose diagonal blocks a part has. */
  private DMatrixRMaj atHome(int part, double factor) {
    DMatrixRMaj diagonal = new DMatrixRMaj(split.orderOf(part), split.orderOf(part));
    int row = 0;
    for (int node : split.cover().parts().get(part)) {
      for (int end = row + nodes.size(node); row < end; row++) {
        diagonal.set(row, row, split.homeOf(node) == part ? factor : 0);
      }
    }
    return diagonal;
  }

  /** The matrix 0 with its nodes. */
  public AffineMatrix zero() {
    return new AffineMatrix(nodes.sizes());
  }

  /** The block of X on one node's diagonal. */
  public DMatrixRMaj dual(SdpSolution solution, int node) {
    int first = split.offsetIn(split.homeOf(node), node);
    int end = first + nodes.size(node);
    return CommonOps_DDRM.extract(
        solution.dual(constraints.get(split.homeOf(node))), first, end, first, end);
  }

  /**
   * The duals of cliques complete to one X ⪰ 0 if they agree where they overlap (Grone, Johnson, Sá
   * and Wolkowicz 1984). Adding this multiple of I to each leaves room to make them agree.
   */
  public double disagreement(SdpSolution solution) {
    double sum = 0;
    for (Cover.Overlap overlap : split.cover().overlaps()) {
      IntFunction<DMatrixRMaj> shared =
          part -> {
            DMatrixRMaj selection = split.selection(part, overlap.shared());
            return CommonOps_DDRM.multTransA(
                selection,
                CommonOps_DDRM.mult(solution.dual(constraints.get(part)), selection, null),
                null);
          };
      sum +=
          NormOps_DDRM.normF(
              CommonOps_DDRM.subtract(
                  shared.apply(overlap.first()), shared.apply(overlap.second()), null));
    }
    return sum;
  }

  /**
   * Adds to each unknown's Z the part that it has in ⟨X + shift · I, M⟩ = Σ ⟨Z_k, Y_k⟩, for a
   * matrix M with no other blocks than its own.
   */
  public void addAdjoint(
      SdpSolution solution, double shift, AffineMatrix matrix, List<DMatrixRMaj> z) {
    List<List<Decomposition.Piece>> pieces = split.pieces(matrix);
    for (int part = 0; part < pieces.size(); part++) {
      DMatrixRMaj x = solution.dual(constraints.get(part));
      for (int k = 0; k < x.numRows; k++) {
        x.add(k, k, shift);
      }
      for (Decomposition.Piece piece : pieces.get(part)) {
        Work.check();
        DMatrixRMaj own =
            hermitian(
                CommonOps_DDRM.multTransA(
                    piece.left(), CommonOps_DDRM.mult(x, piece.right(), null), null));
        DMatrixRMaj sum = z.get(piece.unknown());
        if (sum.numRows == 1) {
          sum.add(0, 0, CommonOps_DDRM.trace(own));
        } else {
          CommonOps_DDRM.addEquals(sum, own);
        }
      }
    }
  }

  /**
   * Passes on what a {@link AffineMatrix#changeTo change} adds to each constraint at some values of
   * the unknowns, split by the group of the node in whose rows it is made.
   */
  public void forEachChange(
      AffineMatrix change, List<DMatrixRMaj> values, int[] groups, Changes changes) {
    AffineMatrix known = zero();
    change
        .products()
        .forEach(
            product ->
                known.add(product.left().times(values.get(product.unknown())), 0, product.right()));
    List<List<Decomposition.Piece>> pieces = split.pieces(known);
    for (int part = 0; part < pieces.size(); part++) {
      int order = split.orderOf(part);
      DMatrixRMaj half = new DMatrixRMaj(order, order);
      pieces
          .get(part)
          .forEach(piece -> CommonOps_DDRM.multAddTransB(piece.left(), piece.right(), half));
      Map<Integer, DMatrixRMaj> byGroup = new TreeMap<>();
      for (int node : split.cover().parts().get(part)) {
        int first = split.offsetIn(part, node) * order;
        System.arraycopy(
            half.data,
            first,
            byGroup.computeIfAbsent(groups[node], key -> half.createLike()).data,
            first,
            nodes.size(node) * order);
      }
      Sdp.Constraint constraint = constraints.get(part);
      byGroup.forEach((group, own) -> changes.add(constraint, group, hermitian(own)));
    }
  }
}
