package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.ClassicCriterion;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Partition;
import io.ximax.search.lmi.LmiProblem;
import io.ximax.search.lmi.LmiSolution;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The classic margin grows with each r_i = λ(G) λ(H) / (2Λ(H)²), so the subsystems are independent
 * problems. Each is convex: maximize t with hI ⪯ H ⪯ I, −(PᵀH + HP) ⪰ gI and t² ≤ gh. Then r =
 * t²/2.
 */
final class ClassicForm implements LmiForm {
  private record Part(DMatrixRMaj g, double bound) {}

  @Override
  public Criterion criterion() {
    return Criteria.CLASSIC;
  }

  @Override
  public double accuracy() {
    return 1e-5;
  }

  @Override
  public boolean fits(Partition partition) {
    return IntStream.range(0, partition.count()).allMatch(i -> fits(partition.size(i)));
  }

  private static boolean fits(int order) {
    return order * (order + 1) / 2 <= MOST_VARIABLES;
  }

  @Override
  public Optimum improve(Analysis analysis, Proof start, boolean thorough) {
    CoupledSystem system = analysis.system();
    IntStream subsystems = IntStream.range(0, system.partition().count());
    List<Part> parts =
        (system.partition().stateCount() > 30 ? subsystems.parallel() : subsystems)
            .mapToObj(
                i ->
                    solve(
                        system.subsystem(i),
                        start.functions().parts().get(i),
                        thorough ? 1e-9 : 0.3 * accuracy()))
            .toList();
    Proof found =
        Proof.attempt(criterion(), () -> analysis.functions(parts.stream().map(Part::g).toList()));
    Proof best = Objects.requireNonNull(Proof.better(start, found));
    double[] bounds = parts.stream().mapToDouble(Part::bound).toArray();
    if (!thorough || !Arrays.stream(bounds).allMatch(Double::isFinite)) {
      return new Optimum(best, OptionalDouble.empty());
    }
    Margin ceiling = ClassicCriterion.margin(system, bounds);
    return new Optimum(
        best,
        ceiling.atLimit()
            ? OptionalDouble.empty()
            : OptionalDouble.of(ceiling.value() * (1 + 1e-9)));
  }

  /** H = TᵀYT, g and h are measured against the start's, without which the solver stalls. */
  private static Part solve(DMatrixRMaj p, SubsystemFunction start, double gap) {
    int n = p.numRows;
    double top = Matrices.greatestEigenvalue(start.h());
    double unitG = Matrices.leastEigenvalue(start.g()) / top;
    if (!fits(n) || !(unitG > 0)) {
      return new Part(start.g(), Double.POSITIVE_INFINITY);
    }
    DMatrixRMaj forward = Matrices.scaled(1 / Math.sqrt(top), start.forward());
    DMatrixRMaj back = Matrices.scaled(Math.sqrt(top), start.back());
    DMatrixRMaj inverse = Matrices.gram(back);
    LmiProblem problem = new LmiProblem();
    SymmetricVariable y = new SymmetricVariable(problem, n);
    int g = problem.addVariable(0);
    int h = problem.addVariable(0);
    int t = problem.addVariable(1);
    var floor =
        problem
            .addConstraint(new DMatrixRMaj(n, n))
            .add(h, Matrices.scaled(-1 / Matrices.norm(inverse), inverse));
    y.addTo(floor, unit -> unit);
    y.addTo(
        problem.addConstraint(Matrices.identity(n)),
        unit -> Matrices.scaled(-1, Matrices.congruence(unit, forward)));
    var decrease =
        problem
            .addConstraint(new DMatrixRMaj(n, n))
            .add(g, Matrices.scaled(-1, Matrices.identity(n)));
    y.addTo(
        decrease,
        unit ->
            Matrices.scaled(
                1 / unitG, Matrices.dissipation(p, Matrices.congruence(unit, forward))));
    problem
        .addConstraint(new DMatrixRMaj(2, 2))
        .add(g, CommonOps_DDRM.diag(1, 0))
        .add(h, CommonOps_DDRM.diag(0, 1))
        .add(t, new DMatrixRMaj(2, 2, true, 0, 1, 1, 0));
    LmiSolution solution = problem.solve(gap, 0);

    DMatrixRMaj foundH = Matrices.congruence(y.valueIn(solution), forward);
    DMatrixRMaj foundG = Matrices.dissipation(p, foundH);
    double bound =
        bound(
            p,
            Matrices.congruence(solution.dual(floor), Matrices.transpose(back)),
            Matrices.scaled(1 / unitG, solution.dual(decrease)));
    boolean improved = robustness(foundG, foundH) > robustness(start.g(), start.h());
    return new Part(
        improved ? Matrices.scaled(1 / Matrices.leastEigenvalue(foundG), foundG) : start.g(),
        bound);
  }

  private static double robustness(DMatrixRMaj g, DMatrixRMaj h) {
    double greatest = Matrices.greatestEigenvalue(h);
    return Math.max(0, Matrices.leastEigenvalue(g))
        * Math.max(0, Matrices.leastEigenvalue(h))
        / (2 * greatest * greatest);
  }

  /**
   * Any U, V ⪰ 0 give h tr U + g tr V ≤ ⟨U − PV − VPᵀ, H⟩, which for 0 ⪯ H ⪯ I is at most the sum
   * of that matrix's positive eigenvalues. So this bounds r however the solver ended.
   */
  private static double bound(DMatrixRMaj p, DMatrixRMaj u, DMatrixRMaj v) {
    DMatrixRMaj z = Matrices.plus(u, 1, Matrices.dissipation(Matrices.transpose(p), v));
    double rounding =
        p.numRows
            * Matrices.EPSILON
            * (Matrices.frobenius(u) + 2 * Matrices.frobenius(p) * Matrices.frobenius(v));
    double sum = rounding + Arrays.stream(Matrices.eigenvalues(z)).filter(value -> value > 0).sum();
    return sum * sum / (8 * CommonOps_DDRM.trace(u) * CommonOps_DDRM.trace(v));
  }
}
