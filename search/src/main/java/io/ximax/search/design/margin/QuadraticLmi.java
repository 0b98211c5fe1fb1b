package io.ximax.search.design.margin;

import io.ximax.model.Internal;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Lyapunov;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.Pencil;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.Partition;
import io.ximax.search.lmi.LmiProblem;
import io.ximax.search.lmi.LmiSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic test at a few values of ξ, as one LMI in the blocks of W = H⁻¹: maximize t subject
 * to −F(ξ) = −(A W Eᵀ + E W Aᵀ) ⪰ tI at 0 and at each value, with the trace of −F(0) held fixed.
 *
 * <p>It is posed around reference functions, for which both W and −F(0) are the identity. The
 * unknowns are the entries of −F(0), as those of W would cancel heavily on lightly damped modes.
 */
@Internal
public final class QuadraticLmi {
  /** One entry of one subsystem's −F(0), with the block of W that has just that entry. */
  private record Unknown(int subsystem, boolean diagonal, DMatrixRMaj unit, DMatrixRMaj w) {}

  private final LyapunovFunctions reference;
  private final Partition partition;
  private final double[] points;
  private final List<DMatrixRMaj> own;
  private final MatrixPolynomial a;
  private final MatrixPolynomial e;
  private final LmiProblem problem = new LmiProblem();
  private final List<LmiProblem.Constraint> constraints = new ArrayList<>();
  private final List<Unknown> unknowns = new ArrayList<>();

  /** The trace condition eliminates this diagonal entry, which moves against all the others. */
  private final Unknown pivot;

  /** Takes magnitudes of ξ, of which the last is the end of the interval. */
  public QuadraticLmi(LyapunovFunctions reference, double... points) {
    this(
        reference,
        reference.pencil(SubsystemFunction::graded),
        IntStream.range(0, reference.parts().size()).toArray(),
        points);
  }

  /** The same for one of the {@link #loops} of the reference's pencil, which can only refute. */
  QuadraticLmi(LyapunovFunctions reference, Pencil whole, int[] subsystems, double[] points) {
    this.reference = reference;
    this.points = points;
    Partition all = reference.system().partition();
    Map<String, List<String>> kept = new LinkedHashMap<>();
    for (int i : subsystems) {
      kept.put(all.names().get(i), all.statesOf(i));
    }
    partition = new Partition(kept);
    int[] states =
        Arrays.stream(subsystems).flatMap(i -> Arrays.stream(all.positionsOf(i))).toArray();
    Pencil pencil =
        new Pencil(
                whole.e().map(c -> IrreducibleBlocks.part(c, states)),
                whole.a().map(c -> IrreducibleBlocks.part(c, states)))
            .explicitAt(0);
    if (pencil == null) {
      throw new ArithmeticException("the reference functions do not prove a subsystem stable");
    }
    own =
        IntStream.range(0, partition.count())
            .mapToObj(i -> partition.block(pencil.a().coefficient(0), i, i))
            .toList();
    DMatrixRMaj left = Matrices.blockDiagonal(own.stream().map(QuadraticLmi::whitening).toList());
    a = pencil.a().map(c -> Matrices.times(left, c));
    e = pencil.e().map(c -> Matrices.times(left, c));
    for (int i = 0; i < partition.count(); i++) {
      addUnknowns(i, own.get(i));
    }
    pivot = unknowns.remove(0);
    unknowns.forEach(unknown -> problem.addVariable(0));
    problem.addVariable(1);
    for (int i = 0; i < partition.count(); i++) {
      int subsystem = i;
      DMatrixRMaj identity = Matrices.identity(partition.size(i));
      constrain(
          identity,
          unknown -> unknown.subsystem == subsystem ? unknown.unit : identity.createLike());
    }
    for (double xi : points) {
      DMatrixRMaj localA = a.at(xi);
      DMatrixRMaj localE = e.at(xi);
      constraints.add(
          constrain(
              dissipation(localA, Matrices.identity(partition.stateCount()), localE),
              unknown ->
                  dissipation(columns(localA, unknown), unknown.w, columns(localE, unknown))));
    }
  }

  /** The groups of subsystems that all act on each other. */
  static List<int[]> loops(Partition partition, Pencil pencil) {
    DMatrixRMaj links = new DMatrixRMaj(partition.count(), partition.count());
    for (MatrixPolynomial matrix : List.of(pencil.e(), pencil.a())) {
      for (DMatrixRMaj c : matrix.coefficients()) {
        for (int k = 0; k < c.getNumElements(); k++) {
          links.add(
              partition.owner(k / c.numCols),
              partition.owner(k % c.numCols),
              c.data[k] == 0 ? 0 : 1);
        }
      }
    }
    return IrreducibleBlocks.of(List.of(links));
  }

  /** A D with D (−M − Mᵀ) Dᵀ = I. */
  static DMatrixRMaj whitening(DMatrixRMaj m) {
    return Matrices.transpose(Matrices.invertUpper(dissipationFactor(m)));
  }

  private static DMatrixRMaj dissipationFactor(DMatrixRMaj m) {
    DMatrixRMaj factor = Matrices.cholesky(Matrices.scaled(-2, Matrices.symmetricPart(m)));
    if (factor == null) {
      throw new ArithmeticException("the reference functions do not prove a subsystem stable");
    }
    return factor;
  }

  private void addUnknowns(int subsystem, DMatrixRMaj m) {
    Schur schur = Schur.of(m).transposed();
    DMatrixRMaj factor = dissipationFactor(m);
    for (DMatrixRMaj unit : SymmetricVariable.basis(m.numRows)) {
      unknowns.add(
          new Unknown(
              subsystem,
              CommonOps_DDRM.trace(unit) > 0,
              unit,
              schur.solveLyapunov(Matrices.congruence(unit, factor))));
    }
  }

  private DMatrixRMaj columns(DMatrixRMaj matrix, Unknown unknown) {
    return Matrices.block(
        matrix, 0, matrix.numRows, partition.offset(unknown.subsystem), unknown.w.numCols);
  }

  private LmiProblem.Constraint constrain(
      DMatrixRMaj constant, Function<Unknown, DMatrixRMaj> effect) {
    var constraint = problem.addConstraint(constant);
    DMatrixRMaj ofPivot = effect.apply(pivot);
    for (int k = 0; k < unknowns.size(); k++) {
      DMatrixRMaj own = effect.apply(unknowns.get(k));
      constraint.add(k, unknowns.get(k).diagonal ? Matrices.plus(own, -1, ofPivot) : own);
    }
    return constraint.add(
        unknowns.size(), Matrices.scaled(-1, Matrices.identity(constant.numRows)));
  }

  private static DMatrixRMaj dissipation(DMatrixRMaj left, DMatrixRMaj w, DMatrixRMaj right) {
    return Matrices.scaled(
        -2, Matrices.symmetricPart(Matrices.times(left, w, Matrices.transpose(right))));
  }

  public LmiProblem problem() {
    return problem;
  }

  private DMatrixRMaj w(LmiSolution solution) {
    List<DMatrixRMaj> blocks =
        IntStream.range(0, partition.count())
            .mapToObj(i -> Matrices.identity(partition.size(i)))
            .toList();
    for (int k = 0; k < unknowns.size(); k++) {
      Unknown unknown = unknowns.get(k);
      CommonOps_DDRM.addEquals(blocks.get(unknown.subsystem), solution.value(k), unknown.w);
      CommonOps_DDRM.addEquals(
          blocks.get(pivot.subsystem), unknown.diagonal ? -solution.value(k) : 0, pivot.w);
    }
    return Matrices.blockDiagonal(blocks);
  }

  /** The solution's H_i in the model's coordinates, or null if its W is not definite. */
  @Nullable List<DMatrixRMaj> h(LmiSolution solution) {
    DMatrixRMaj w = w(solution);
    List<DMatrixRMaj> h = new ArrayList<>();
    for (int i = 0; i < partition.count(); i++) {
      DMatrixRMaj factor = Matrices.cholesky(partition.block(w, i, i));
      if (factor == null) {
        return null;
      }
      h.add(
          Matrices.gram(
              Matrices.times(
                  Matrices.transpose(Matrices.invertUpper(factor)),
                  reference.parts().get(i).forward())));
    }
    return h;
  }

  /** The derivative of the optimal t by the end of the interval, from the multiplier there. */
  double slope(LmiSolution solution) {
    MatrixPolynomial localA = a.substitute(points[points.length - 1], 1);
    MatrixPolynomial localE = e.substitute(points[points.length - 1], 1);
    DMatrixRMaj w = w(solution);
    DMatrixRMaj change =
        Matrices.plus(
            dissipation(localA.coefficient(1), w, localE.coefficient(0)),
            1,
            dissipation(localA.coefficient(0), w, localE.coefficient(1)));
    return CommonOps_DDRM.trace(
        Matrices.times(solution.dual(constraints.get(points.length - 1)), change));
  }

  /** Where the solution does worst, among values that crowd towards the start of an interval. */
  double weakestPoint(LmiSolution solution, double from, double to) {
    DMatrixRMaj w = w(solution);
    return DoubleStream.iterate(0.9, share -> 0.7 * share)
        .limit(30)
        .map(share -> from + share * (to - from))
        .boxed()
        .min(
            Comparator.comparingDouble(
                xi -> Matrices.leastEigenvalue(dissipation(a.at(xi), w, e.at(xi)))))
        .orElseThrow();
  }

  /**
   * Whether the multipliers X_j ⪰ 0 prove that no W passes at all the points, however the solver
   * ended. Σ ⟨X_j, F(ξ_j)⟩ is ⟨Z, W⟩ for a matrix Z. If the Y of MᵀY + YM = −Z is positive definite
   * in every subsystem, that is ⟨Y, −F(0)⟩ > 0, so some F(ξ_j) is not negative definite.
   */
  boolean isRefutedBy(LmiSolution solution) {
    DMatrixRMaj z = new DMatrixRMaj(partition.stateCount(), partition.stateCount());
    for (int j = 0; j < points.length; j++) {
      CommonOps_DDRM.subtractEquals(
          z,
          dissipation(
              Matrices.transpose(a.at(points[j])),
              solution.dual(constraints.get(j)),
              Matrices.transpose(e.at(points[j]))));
    }
    return IntStream.range(0, partition.count())
        .allMatch(i -> supports(i, partition.block(z, i, i)));
  }

  private boolean supports(int subsystem, DMatrixRMaj z) {

    DMatrixRMaj m = own.get(subsystem);
    DMatrixRMaj y =
        Matrices.congruence(new Lyapunov(m).solve(z), Matrices.transpose(dissipationFactor(m)));
    return Matrices.leastEigenvalue(y) > 1e-12 * Matrices.frobenius(y);
  }
}
