package io.ximax.model.inequality;

import io.ximax.lmi.AffineMatrix;
import io.ximax.lmi.Decomposition;
import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.lmi.SplitInequality;
import io.ximax.lmi.Unknowns;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.sparse.Squares;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The inequalities of a box at some of its points, as one LMI: maximize t subject to each being at
 * least t I. A W that is free keeps the trace of its F at the anchor.
 */
public final class SampledLmi {
  /** A multiplier that nothing else bounds stays below this multiple of its scale. */
  private static final double LARGEST_MULTIPLIER = 1e4;

  /** The relative change of the coupling by which the slope is taken. */
  private static final double SLOPE_STEP = 1e-4;

  /** What is unknown of W. */
  enum Freedom {
    /** Nothing: it is the reference's. */
    NONE,
    /** Its entries, which gives the LMI its Kronecker form. That is the faster. */
    ENTRIES,
    /** Those of its F at the anchor, which is the more accurate. */
    DISSIPATION;

    /** That which suits the sizes of some LMIs. */
    static Freedom of(Formulation form) {
      return form.isCoarse() ? ENTRIES : DISSIPATION;
    }
  }

  /** One inequality, at a point or at the anchor, and the way to write it for another system. */
  private record Posed(
      int slack, double @Nullable [] shares, AffineMatrix matrix, SplitInequality constraints) {
    AffineMatrix changeTo(BoxInequality other) {
      return matrix.changeTo(shares == null ? other.atAnchor() : other.at(slack, shares));
    }
  }

  private final BoxInequality inequality;
  private final LyapunovInequality numbering;
  private final Sdp problem = new Sdp();
  private final Unknowns unknowns = new Unknowns();
  private final int t;
  private final Posed anchor;
  private final List<Posed> points = new ArrayList<>();

  SampledLmi(BoxInequality inequality, List<Samples> samples, Freedom freedom) {
    this.inequality = inequality;
    Formulation form = inequality.form();
    numbering = form.inequality();
    int[] orders = numbering.orders();
    IntStream.range(0, numbering.subsystems()).forEach(i -> addBlockOfW(i, orders[i], freedom));
    t = problem.addVariable(1);
    IntStream.range(0, numbering.channels())
        .forEach(k -> addMultiplier(orders[numbering.multiplier(k)]));
    Arrays.stream(form.bounded())
        .forEach(parameter -> unknowns.add(problem.addMatrix(numbering.slackOrder())));
    Arrays.stream(inequality.dependence().axes())
        .forEach(axis -> unknowns.add(blockOfW(0, orders[0], freedom)));
    anchor = pose(BoxInequality.MAIN, null, inequality.atAnchor(), form.splits().anchor());
    for (Samples own : samples) {
      for (double[] shares : own.points(inequality)) {
        points.add(
            pose(
                own.slack(),
                shares,
                inequality.at(own.slack(), shares),
                own.slack() == BoxInequality.MAIN
                    ? form.splits().main()
                    : Objects.requireNonNull(form.splits().slack())));
      }
    }
  }

  /** That of a system from 0 to a magnitude of ξ, in one piece, as other solvers are given it. */
  public static SampledLmi whole(CoupledSystem system, CommonFunction reference, double end) {
    Family family = system.family();
    Formulation form = Formulation.of(family, Decomposition.Kind.WHOLE);
    return new SampledLmi(
        new BoxInequality(
            form,
            new Frame(family, Point.ORIGIN, reference),
            Dependence.NONE,
            Region.of(system.uncertainty(), 0, end, /* absolute= */ false)),
        Samples.of(form, Dependence.NONE),
        Arrays.stream(family.sizes()).anyMatch(size -> size > Formulation.SMALL_BLOCK)
            ? Freedom.ENTRIES
            : Freedom.DISSIPATION);
  }

  private MatrixVariable blockOfW(int subsystem, int order, Freedom freedom) {
    return problem.addMatrix(
        order, freedom == Freedom.ENTRIES ? List.of() : inequality.frame().bases().get(subsystem));
  }

  private void addBlockOfW(int subsystem, int order, Freedom freedom) {
    if (freedom == Freedom.NONE) {
      unknowns.addIdentity(order);
      return;
    }
    MatrixVariable change = blockOfW(subsystem, order, freedom);
    unknowns.addAroundIdentity(change);
    problem.addToBalance(inequality.frame().traceWeights(subsystem), change);
  }

  /** F has Z on its diagonal. A refutation states Z ⪰ t I once more, to have a dual to spare. */
  private void addMultiplier(int order) {
    DMatrixRMaj identity = Matrices.identity(order);
    MatrixVariable z = problem.addMatrix(order);
    unknowns.add(z);
    problem.addConstraint(identity).addCongruence(-1 / LARGEST_MULTIPLIER, identity, z);
    if (inequality.form().refutes()) {
      problem
          .addConstraint(identity.createLike())
          .addCongruence(1, identity, z)
          .add(t, Matrices.scaled(-1, identity));
    }
  }

  /** The slacks together have as much to spare as F. */
  private Posed pose(
      int slack, double @Nullable [] shares, AffineMatrix matrix, Decomposition split) {
    Work.check();
    double share = slack == BoxInequality.MAIN ? 1 : 1.0 / inequality.form().bounded().length;
    return new Posed(
        slack, shares, matrix, new SplitInequality(problem, unknowns, matrix, split, t, share));
  }

  public Sdp problem() {
    return problem;
  }

  BoxInequality inequality() {
    return inequality;
  }

  List<DMatrixRMaj> values(SdpSolution solution) {
    return unknowns.values(solution);
  }

  /** Keeps each block of W within a share of the reference's. */
  void confine(double radius) {
    for (int i = 0; i < numbering.subsystems(); i++) {
      MatrixVariable change = Objects.requireNonNull(unknowns.variables(i));
      DMatrixRMaj identity = Matrices.identity(inequality.frame().anchor().a().layout().size(i));
      problem.addConstraint(identity).addCongruence(1 / radius, identity, change);
      problem.addConstraint(identity).addCongruence(-1 / radius, identity, change);
    }
  }

  /** Passes on each inequality, with what turns it into that of another box or system. */
  void forEachChange(BoxInequality other, BiConsumer<SplitInequality, AffineMatrix> changes) {
    Stream.concat(Stream.of(anchor), points.stream())
        .forEach(posed -> changes.accept(posed.constraints, posed.changeTo(other)));
  }

  private static List<DMatrixRMaj> zerosLike(List<DMatrixRMaj> values) {
    return values.stream().map(DMatrixRMaj::createLike).toList();
  }

  /** The derivative of the optimal t by the end of the box's couplings, from the duals. */
  double slope(SdpSolution solution) {
    double end = inequality.box().high()[0];
    BoxInequality longer = inequality.upTo(end * (1 + SLOPE_STEP));
    List<DMatrixRMaj> values = values(solution);
    List<DMatrixRMaj> z = zerosLike(values);
    points.forEach(posed -> posed.constraints.addAdjoint(solution, 0, posed.changeTo(longer), z));
    return IntStream.range(0, z.size())
            .mapToDouble(k -> Squares.dot(z.get(k).data, values.get(k).data))
            .sum()
        / (SLOPE_STEP * end);
  }

  /** How much each subsystem holds a solution back: ⟨X_ii, W_i⟩, summed over the points. */
  double[] burdens(SdpSolution solution) {
    List<DMatrixRMaj> w = values(solution);
    double[] burdens = new double[numbering.subsystems()];
    for (Posed posed : points) {
      for (int i = 0; posed.slack == BoxInequality.MAIN && i < burdens.length; i++) {
        int n = w.get(i).numRows;
        burdens[i] +=
            Squares.dot(
                Matrices.block(posed.constraints.dual(solution, i), 0, n, 0, n).data,
                w.get(i).data);
      }
    }
    return burdens;
  }

  /**
   * Whether the duals prove that no W passes at all the points, however the solver ended. For X_j ⪰
   * 0, Σ ⟨X_j, F_j⟩ is a sum of ⟨Z_k, Y_k⟩ over the unknowns. If that is negative for every W that
   * passes at the anchor, and for all multipliers and slacks ⪰ 0, some F_j is not positive
   * definite.
   */
  boolean isRefutedBy(SdpSolution solution) {
    int slacks = inequality.form().bounded().length;
    // The duals of F and of each slack are equal but for a residual, which those of F are raised
    // by.
    double residual =
        slacks == 0
            ? 0
            : adjoint(solution, 0).stream()
                .skip(numbering.slackSum(0))
                .mapToDouble(Matrices::frobenius)
                .sum();
    List<DMatrixRMaj> z = adjoint(solution, 2 * residual);
    for (int k = slacks - 1; k > 0; k--) {
      CommonOps_DDRM.addEquals(z.get(numbering.slackSum(k - 1)), z.get(numbering.slackSum(k)));
    }
    return IntStream.range(0, z.size())
        .allMatch(
            k ->
                k < numbering.subsystems()
                    ? inequality.frame().isPositiveOn(k, Matrices.scaled(-1, z.get(k)))
                    : Matrices.greatestEigenvalue(z.get(k)) <= 0);
  }

  private List<DMatrixRMaj> adjoint(SdpSolution solution, double shift) {
    List<DMatrixRMaj> z = zerosLike(values(solution));
    points.forEach(
        posed ->
            posed.constraints.addAdjoint(
                solution,
                posed.constraints.disagreement(solution)
                    + (posed.slack == BoxInequality.MAIN ? shift : 0),
                posed.matrix,
                z));
    return z;
  }
}
