package io.ximax.search.design.margin.functions;

import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.inequality.Frame;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Partition;
import io.ximax.search.design.margin.gains.FiniteDifferences;
import io.ximax.search.design.margin.gains.GainMoves;
import io.ximax.sparse.Squares;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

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
  /** A term below this share of its row is taken as fixed. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Stands for a cone's h or C x, whose norm no H changes. */
  private static final int OUTSIDE = -1;

  /** How far H may change in a step of the gains. */
  private static final double GAIN_RADIUS = 0.3;

  private final LyapunovFunctions functions;
  private final Sdp problem = new Sdp();
  private final List<MatrixVariable> changes = new ArrayList<>();
  private final SdpSolution solution;

  /** Each perturbation's change of M, and of the cones, at the margin. */
  private record Change(int[] movers, Blocks m, List<Channel> cones) {}

  private final List<Change> perturbations = new ArrayList<>();
  private final @Nullable GainMoves moves;

  WeightedStep(Proof present, double radius) {
    this(present, radius, program -> null);
  }

  /** The step in which the gains move too, as {@link Guide#step} gives it. */
  static double[] ofGains(
      Proof present, FiniteDifferences differences, double[] least, double[] most) {
    WeightedStep step =
        new WeightedStep(
            present, GAIN_RADIUS, program -> new GainMoves(program, differences, least, most));
    return Objects.requireNonNull(step.moves).of(step.solution, step.promise());
  }

  private WeightedStep(Proof present, double radius, Function<Sdp, @Nullable GainMoves> unknowns) {
    functions = present.functions();
    moves = unknowns.apply(problem);
    Partition partition = functions.system().partition();
    double xi = present.value();
    DMatrixRMaj a =
        Criteria.WEIGHTED.aggregate(functions, xi).orElseThrow(ArithmeticException::new);
    Blocks m =
        links(functions.system(), xi).plus(1, Blocks.diagonal(functions.normalizedSubsystems()));
    if (moves != null) {
      Blocks before = stateMatrix(functions.system(), xi);
      moves
          .differences()
          .forEach(
              perturbed ->
                  perturbations.add(
                      new Change(
                          perturbed.movers(),
                          stateMatrix(perturbed.system(), xi).plus(-1, before),
                          functions.normalizedInteraction(perturbed.system()).conesAt(xi))));
    }
    double[] v = perronVector(a);
    int slack = problem.addVariable(1);
    for (int i = 0; i < partition.count(); i++) {
      changes.add(boundedChange(i, radius));
    }
    List<Channel> cones = functions.normalizedInteraction().conesAt(xi);
    List<Map<Integer, Double>> seen =
        IntStream.range(0, cones.size()).mapToObj(k -> seen(k, cones.get(k), v, xi)).toList();
    for (int i = 0; i < partition.count(); i++) {
      double rate = -Matrices.greatestEigenvalue(Matrices.symmetricPart(m.block(0, i, i)));
      double unit = rate * v[i];
      double rest = -Squares.dot(CommonOps_DDRM.extractRow(a, i, null).data, v) / unit;
      var row = problem.addConstraint(scalar(rest)).add(slack, scalar(-1));
      row.add(ownRate(i, m.block(0, i, i), rate), scalar(-1));
      for (int j = 0; j < v.length; j++) {
        double norm = j == i || a.get(i, j) == 0 ? 0 : Matrices.norm(m.block(0, i, j));
        if (norm * v[j] > NEGLIGIBLE * unit) {
          row.add(linkGain(i, j, m.block(0, i, j)), scalar(-norm * v[j] / unit));
        }
      }
      for (int k = 0; k < cones.size(); k++) {
        addCone(row, k, i, cones.get(k).into().bySubsystem().get(i), seen.get(k), unit);
      }
    }
    solution = problem.solve(0.02, 1e-7);
  }

  /** The variable for the relative change of each ‖C_j‖ of a cone, with its β ‖C_j‖ v_j. */
  private Map<Integer, Double> seen(int k, Channel cone, double[] v, double xi) {
    Map<Integer, Double> terms = new LinkedHashMap<>();
    cone.from()
        .bySubsystem()
        .forEach(
            (j, c) -> {
              double norm = Matrices.norm(c);
              if (norm > 0) {
                terms.put(
                    crossGain(
                        OUTSIDE,
                        j,
                        Matrices.transpose(c),
                        change ->
                            Matrices.transpose(
                                Matrices.plus(
                                    Objects.requireNonNull(
                                        change.cones.get(k).from().bySubsystem().get(j)),
                                    -1,
                                    c))),
                    cone.rate() * xi * norm * v[j]);
              }
            });
    return terms;
  }

  private void addCone(
      Sdp.Constraint row,
      int k,
      int i,
      @Nullable DMatrixRMaj f,
      Map<Integer, Double> seen,
      double unit) {
    double norm = f == null ? 0 : Matrices.norm(f);
    double share = norm * seen.values().stream().mapToDouble(term -> term).sum() / unit;
    if (f != null && share > NEGLIGIBLE) {
      row.add(
          crossGain(
              i,
              OUTSIDE,
              f,
              change ->
                  Matrices.plus(
                      Objects.requireNonNull(change.cones.get(k).into().bySubsystem().get(i)),
                      -1,
                      f)),
          scalar(-share));
      seen.forEach((variable, term) -> row.add(variable, scalar(-norm * term / unit)));
    }
  }

  /** The relative gain in the margin that the linearization predicts. */
  double promise() {
    return solution.objective();
  }

  /** The proposed H_i in the model's coordinates. */
  List<DMatrixRMaj> h() {
    List<DMatrixRMaj> h = new ArrayList<>();
    for (int i = 0; i < changes.size(); i++) {
      DMatrixRMaj change = solution.value(changes.get(i));
      h.add(
          Matrices.congruence(
              Matrices.plus(change, 1, Matrices.identity(change.numRows)),
              functions.parts().get(i).forward()));
    }
    return h;
  }

  private Blocks stateMatrix(CoupledSystem system, double xi) {
    return links(system, xi).plus(1, Blocks.diagonal(functions.normalizedSubsystems(system)));
  }

  private Blocks links(CoupledSystem system, double xi) {
    Blocks links = functions.normalizedInteraction(system).at(xi);
    if (links == null) {
      throw new ArithmeticException("E is singular at the margin");
    }
    return links;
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
  private MatrixVariable boundedChange(int i, double radius) {
    DMatrixRMaj own = functions.parts().get(i).normalized();
    DMatrixRMaj identity = Matrices.identity(own.numRows);
    MatrixVariable change = problem.addMatrix(own.numRows);
    problem.addConstraint(identity).addCongruence(1 / radius, identity, change);
    problem.addConstraint(identity).addCongruence(-1 / radius, identity, change);
    Dissipations.add(
        problem.addConstraint(Matrices.scaled(0.9, identity)),
        own,
        change,
        Matrices.transpose(Frame.whitening(own)));
    return change;
  }

  private int ownRate(int i, DMatrixRMaj m, double rate) {
    int e = problem.addVariable(0);
    DMatrixRMaj identity = Matrices.identity(m.numRows);
    DMatrixRMaj whitening = Matrices.transpose(Frame.whitening(m));
    DMatrixRMaj shifted = Matrices.plus(m, rate, identity);
    var constraint =
        problem
            .addConstraint(Matrices.congruence(Matrices.dissipation(shifted, identity), whitening))
            .add(e, Matrices.scaled(2 * rate, Matrices.gram(whitening)));
    Dissipations.add(constraint, shifted, changes.get(i), whitening);
    addMoves(
        constraint,
        i,
        change ->
            Matrices.congruence(
                Matrices.dissipation(change.m.block(0, i, i), identity), whitening));
    return e;
  }

  private void addMoves(Sdp.Constraint constraint, int row, Function<Change, DMatrixRMaj> effect) {
    for (Change change : perturbations) {
      Objects.requireNonNull(moves).add(constraint, change.movers[row], effect.apply(change));
    }
  }

  private int linkGain(int i, int j, DMatrixRMaj block) {
    return crossGain(i, j, block, change -> change.m.block(0, i, j));
  }

  /**
   * The variable for the relative change of a block's norm. Takes the block, and how a perturbation
   * changes it.
   */
  private int crossGain(int i, int j, DMatrixRMaj block, Function<Change, DMatrixRMaj> changed) {
    double norm = Matrices.norm(block);
    DMatrixRMaj m = Matrices.scaled(1 / norm, block);
    int e = problem.addVariable(0);
    DMatrixRMaj identity = Matrices.identity(m.numCols);
    var constraint =
        problem
            .addConstraint(Matrices.plus(identity, -1, Matrices.gram(m)))
            .add(e, Matrices.scaled(2, identity));
    addMoves(
        constraint,
        i == OUTSIDE ? j : i,
        change ->
            Matrices.scaled(
                -2 / norm,
                Matrices.symmetricPart(
                    Matrices.times(Matrices.transpose(m), changed.apply(change)))));
    if (j != OUTSIDE) {
      constraint.addCongruence(1, identity, changes.get(j));
    }
    if (i != OUTSIDE) {
      constraint.addCongruence(-1, Matrices.transpose(m), changes.get(i));
    }
    return e;
  }

  private static DMatrixRMaj scalar(double value) {
    return new DMatrixRMaj(1, 1, true, value);
  }
}
