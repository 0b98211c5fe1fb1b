package io.ximax.search.design.margin.functions;

import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One subsystem's best r = λ(G) λ(H) / (2Λ(H)²): maximize t with hI ⪯ H ⪯ I, −(PᵀH + HP) ⪰ gI and
 * t² ≤ gh. Then r = t²/2. All is measured against a reference, without which the solver stalls.
 */
public final class ClassicLmi {
  /**
   * A G, and a bound on r over all G.
   *
   * @param multiplier the X of that bound, which belongs to G ⪰ gI. It is 0 if no LMI was solved
   * @param slope the derivative of the best log r by each entry of P
   */
  public record Best(DMatrixRMaj g, double bound, DMatrixRMaj multiplier, DMatrixRMaj slope) {
    Best(DMatrixRMaj g) {
      this(g, Double.POSITIVE_INFINITY, g.createLike(), g.createLike());
    }
  }

  /** A bound this far above r has the problem posed again, around the last solution. */
  private static final double LOOSE = 1.001;

  private static final int MOST_ROUNDS = 6;

  /** The gap of those rounds, which leaves the multipliers far enough inside to be corrected. */
  private static final double LATER_GAP = 1e-5;

  private final DMatrixRMaj p;

  /** H = TᵀYT for the unknown Y, with T the forward matrix and the other its inverse. */
  private final DMatrixRMaj forward;

  private final DMatrixRMaj back;

  /** Takes the reference's G to the identity. */
  private final DMatrixRMaj whitening;

  private final Sdp problem = new Sdp();
  private final MatrixVariable y;
  private final Sdp.Constraint floor;
  private final Sdp.Constraint ceiling;
  private final Sdp.Constraint decrease;

  private ClassicLmi(DMatrixRMaj p, SubsystemFunction reference, DMatrixRMaj factorOfG) {
    this.p = p;
    int n = p.numRows;
    double root = Matrices.norm(reference.forward());
    forward = Matrices.scaled(1 / root, reference.forward());
    back = Matrices.scaled(root, reference.back());
    whitening = Matrices.scaled(root, Matrices.invertUpper(factorOfG));
    y = problem.addMatrix(n);
    int g = problem.addVariable(0);
    int h = problem.addVariable(0);
    int t = problem.addVariable(1);
    floor = problem.addConstraint(new DMatrixRMaj(n, n)).add(h, negatedIdentityIn(back));
    floor.addCongruence(1, Matrices.identity(n), y);
    ceiling = problem.addConstraint(Matrices.identity(n));
    ceiling.addCongruence(-1, Matrices.transpose(forward), y);
    decrease = problem.addConstraint(new DMatrixRMaj(n, n)).add(g, negatedIdentityIn(whitening));
    DMatrixRMaj own = Matrices.times(forward, p, back);
    DMatrixRMaj both = Matrices.times(forward, whitening);
    Dissipations.add(decrease, own, y, both);
    problem
        .addConstraint(new DMatrixRMaj(2, 2))
        .add(g, CommonOps_DDRM.diag(1, 0))
        .add(h, CommonOps_DDRM.diag(0, 1))
        .add(t, new DMatrixRMaj(2, 2, true, 0, 1, 1, 0));
  }

  private static DMatrixRMaj negatedIdentityIn(DMatrixRMaj coordinates) {
    DMatrixRMaj identity = Matrices.gram(coordinates);
    return Matrices.scaled(-1 / Matrices.norm(identity), identity);
  }

  /** Returns the start's G where none is better, and the best so far if the work is stopped. */
  public static Best solve(DMatrixRMaj p, SubsystemFunction start, double gap) {
    SubsystemFunction best = start;
    SubsystemFunction reference = start;
    double bound = Double.POSITIVE_INFINITY;
    DMatrixRMaj multiplier = p.createLike();
    DMatrixRMaj slope = p.createLike();
    for (int round = 0; round < MOST_ROUNDS && !(bound <= LOOSE * ratio(best)); round++) {
      DMatrixRMaj factor = Matrices.cholesky(reference.g());
      if (factor == null || Work.isOver()) {
        break;
      }
      ClassicLmi lmi = new ClassicLmi(p, reference, factor);
      SdpSolution solution;
      try {
        solution = lmi.problem.solveOrSettle(round == 0 ? gap : LATER_GAP, 0);
      } catch (Stopped stopped) {
        break;
      }
      double before = bound;
      bound =
          DoubleStream.of(bound, lmi.plainBound(solution), lmi.correctedBound(solution))
              .filter(value -> value > 0)
              .min()
              .orElseThrow();
      DMatrixRMaj h = Matrices.congruence(solution.value(lmi.y), lmi.forward);
      if (bound < before) {
        multiplier = lmi.multiplierOfG(solution, lmi.whitening);
        slope = Matrices.scaled(-4 / solution.objective(), Matrices.times(h, multiplier));
      }
      if (Matrices.cholesky(h) == null) {
        break;
      }
      reference = new SubsystemFunction(p, Matrices.dissipation(p, h), h, new TimeBase(0, 0));
      best = ratio(reference) > ratio(best) ? reference : best;
    }
    double[] eta = best.eta();
    return new Best(
        best == start ? start.g() : Matrices.scaled(0.5 / (eta[1] * eta[2]), best.g()),
        bound,
        multiplier,
        slope);
  }

  private static double ratio(SubsystemFunction function) {
    double[] eta = function.eta();
    return eta[2] * eta[0] / (eta[1] * eta[3]);
  }

  private DMatrixRMaj multiplierOfG(SdpSolution solution, DMatrixRMaj coordinates) {
    return Matrices.congruence(solution.dual(decrease), Matrices.transpose(coordinates));
  }

  /**
   * Any U, V ⪰ 0 give h tr U + g tr V ≤ ⟨U − PV − VPᵀ, H⟩, which for 0 ⪯ H ⪯ I is at most the sum
   * of that matrix's positive eigenvalues. So this bounds r however the solver ended.
   */
  private double plainBound(SdpSolution solution) {
    DMatrixRMaj u = Matrices.congruence(solution.dual(floor), Matrices.transpose(back));
    DMatrixRMaj v = multiplierOfG(solution, whitening);
    DMatrixRMaj z = Matrices.plus(u, 1, Matrices.dissipation(Matrices.transpose(p), v));
    double rounding =
        p.numRows
            * Matrices.EPSILON
            * (Matrices.frobenius(u) + 2 * Matrices.frobenius(p) * Matrices.frobenius(v));
    double sum = rounding + Arrays.stream(Matrices.eigenvalues(z)).filter(value -> value > 0).sum();
    return sum * sum / (8 * CommonOps_DDRM.trace(u) * CommonOps_DDRM.trace(v));
  }

  /**
   * The same with the U that makes that matrix the multiplier of H ⪯ I, worked out in the
   * reference's coordinates. Uneven units then do not magnify the solver's residual.
   */
  private double correctedBound(SdpSolution solution) {
    DMatrixRMaj m = Matrices.congruence(solution.dual(ceiling), Matrices.transpose(forward));
    DMatrixRMaj v = multiplierOfG(solution, Matrices.times(forward, whitening));
    DMatrixRMaj own = Matrices.times(forward, p, back);
    DMatrixRMaj u = Matrices.plus(m, -1, Matrices.dissipation(Matrices.transpose(own), v));
    double reach =
        Matrices.frobenius(
            Matrices.times(Matrices.abs(forward), Matrices.abs(p), Matrices.abs(back)));
    double rounding =
        4 * p.numRows * Matrices.EPSILON * (Matrices.frobenius(m) + reach * Matrices.frobenius(v));
    // U loses the rounding, and where that leaves it indefinite both multipliers gain the
    // shortfall.
    double shortfall = Math.max(0, rounding - Matrices.leastEigenvalue(u));
    double spread = Math.pow(Matrices.frobenius(back), 2);
    double sum = CommonOps_DDRM.trace(solution.dual(ceiling)) + shortfall * spread;
    double traceOfU =
        CommonOps_DDRM.trace(Matrices.congruence(u, Matrices.transpose(back)))
            + (shortfall - rounding) * spread;
    return sum * sum / (8 * traceOfU * CommonOps_DDRM.trace(multiplierOfG(solution, whitening)));
  }
}
