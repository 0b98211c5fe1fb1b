package io.ximax.search.design.margin;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Interaction;
import io.ximax.model.system.Partition;
import io.ximax.search.lmi.LmiProblem;
import io.ximax.search.lmi.LmiSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The weighted test at the present margin, linearized around the present functions.
 *
 * <p>In coordinates where those are the identity, H_i becomes I + Δ_i, and each entry a_ij of the
 * aggregate moves by |a_ij| e_ij. Dropping the products of Δ and e leaves the LMIs
 *
 * <pre>
 * M_iiᵀH_i + H_i M_ii ⪯ 2a_ii H_i + 2|a_ii| e_ii I       M_ijᵀH_i M_ij ⪯ a_ij² (H_j + 2e_ij I)
 * </pre>
 *
 * and the step maximizes the least relative slack t in the rows of a v ≤ 0, for the Perron vector
 * v.
 */
final class WeightedStep {
  private final LyapunovFunctions functions;
  private final LmiProblem problem = new LmiProblem();
  private final List<SymmetricVariable> changes = new ArrayList<>();
  private final LmiSolution solution;

  WeightedStep(Proof present, double radius) {
    functions = present.functions();
    Partition partition = functions.system().partition();
    double xi = present.value();
    DMatrixRMaj a =
        Criteria.WEIGHTED.aggregate(functions, xi).orElseThrow(ArithmeticException::new);
    DMatrixRMaj m = stateMatrix(xi);
    double[] v = perronVector(a);
    int slack = problem.addVariable(1);
    for (int i = 0; i < partition.count(); i++) {
      changes.add(boundedChange(i, radius));
    }
    for (int i = 0; i < partition.count(); i++) {
      double rate = -a.get(i, i);
      double[] shares = new double[partition.count()];
      for (int j = 0; j < shares.length; j++) {
        shares[j] = j == i ? 0 : a.get(i, j) * v[j] / (rate * v[i]);
      }
      var row =
          problem.addConstraint(scalar(1 - Arrays.stream(shares).sum())).add(slack, scalar(-1));
      row.add(ownRate(i, partition.block(m, i, i), rate), scalar(-1));
      for (int j = 0; j < shares.length; j++) {
        if (shares[j] > 1e-9) {
          row.add(
              crossGain(i, j, Matrices.scaled(1 / a.get(i, j), partition.block(m, i, j))),
              scalar(-shares[j]));
        }
      }
    }
    solution = problem.solve(0.02, 1e-7);
  }

  /** The relative gain in the margin that the linearization predicts. */
  double promise() {
    return solution.objective();
  }

  /** The proposed H_i in the model's coordinates. */
  List<DMatrixRMaj> h() {
    List<DMatrixRMaj> h = new ArrayList<>();
    for (int i = 0; i < changes.size(); i++) {
      DMatrixRMaj change = changes.get(i).valueIn(solution);
      h.add(
          Matrices.congruence(
              Matrices.plus(change, 1, Matrices.identity(change.numRows)),
              functions.parts().get(i).forward()));
    }
    return h;
  }

  private DMatrixRMaj stateMatrix(double xi) {
    Interaction interaction = functions.normalizedInteraction();
    DMatrixRMaj inverse = Matrices.inverse(interaction.denseE().at(xi));
    if (inverse == null) {
      throw new ArithmeticException("E is singular at the margin");
    }
    return Matrices.plus(
        Matrices.blockDiagonal(functions.normalizedSubsystems()),
        1,
        Matrices.times(inverse, interaction.denseDelta().at(xi)));
  }

  /** At the margin the aggregate is all but singular, so one inverse iteration is enough. */
  private static double[] perronVector(DMatrixRMaj a) {
    DMatrixRMaj shifted = Matrices.scaled(-1, a);
    DMatrixRMaj rates = new DMatrixRMaj(a.numRows, 1);
    for (int i = 0; i < a.numRows; i++) {
      rates.set(i, shifted.get(i, i));
      shifted.set(i, i, rates.get(i) * (1 + 1e-7));
    }
    DMatrixRMaj v = rates.createLike();
    if (!CommonOps_DDRM.solve(shifted, rates, v) || !(CommonOps_DDRM.elementMin(v) > 0)) {
      throw new ArithmeticException("the aggregate has no positive vector");
    }
    return v.data;
  }

  /** Δ within ±radius, and such that the subsystem alone keeps a tenth of its dissipation. */
  private SymmetricVariable boundedChange(int i, double radius) {
    DMatrixRMaj own = functions.parts().get(i).normalized();
    DMatrixRMaj identity = Matrices.identity(own.numRows);
    SymmetricVariable change = new SymmetricVariable(problem, own.numRows);
    change.addTo(problem.addConstraint(identity), unit -> Matrices.scaled(1 / radius, unit));
    change.addTo(problem.addConstraint(identity), unit -> Matrices.scaled(-1 / radius, unit));
    DMatrixRMaj whitening = Matrices.transpose(QuadraticLmi.whitening(own));
    change.addTo(
        problem.addConstraint(Matrices.scaled(0.9, identity)),
        unit -> Matrices.congruence(Matrices.dissipation(own, unit), whitening));
    return change;
  }

  private int ownRate(int i, DMatrixRMaj m, double rate) {
    int e = problem.addVariable(0);
    DMatrixRMaj identity = Matrices.identity(m.numRows);
    DMatrixRMaj whitening = Matrices.transpose(QuadraticLmi.whitening(m));
    DMatrixRMaj shifted = Matrices.plus(m, rate, identity);
    UnaryOperator<DMatrixRMaj> excess =
        h -> Matrices.congruence(Matrices.dissipation(shifted, h), whitening);
    changes
        .get(i)
        .addTo(
            problem
                .addConstraint(excess.apply(identity))
                .add(e, Matrices.scaled(2 * rate, Matrices.gram(whitening))),
            excess);
    return e;
  }

  /** Takes M_ij / a_ij, whose norm is 1. */
  private int crossGain(int i, int j, DMatrixRMaj m) {
    int e = problem.addVariable(0);
    DMatrixRMaj identity = Matrices.identity(m.numCols);
    var constraint =
        problem
            .addConstraint(Matrices.plus(identity, -1, Matrices.gram(m)))
            .add(e, Matrices.scaled(2, identity));
    changes.get(j).addTo(constraint, unit -> unit);
    changes.get(i).addTo(constraint, unit -> Matrices.scaled(-1, Matrices.congruence(unit, m)));
    return e;
  }

  private static DMatrixRMaj scalar(double value) {
    return new DMatrixRMaj(1, 1, true, value);
  }
}
