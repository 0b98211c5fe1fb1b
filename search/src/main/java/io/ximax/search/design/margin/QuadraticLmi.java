package io.ximax.search.design.margin;

import io.ximax.Internal;
import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.BlockPencil;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.sparse.Squares;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The quadratic test at a few values of ξ, as one LMI in the blocks of W = H⁻¹: maximize t subject
 * to −F(ξ) = −(A W Eᵀ + E W Aᵀ) ⪰ tI at 0 and at each value, with the trace of −F(0) held fixed. It
 * is posed in a {@link QuadraticFrame}, and each value's inequality is split over a {@link Cover}.
 */
@Internal
public final class QuadraticLmi {
  /** About the multiply-adds that posing one small cone is worth. */
  private static final double POSING = 2e4;

  private final QuadraticFrame frame;
  private final Split split;
  private final double[] points;
  private final Sdp problem = new Sdp();
  private final List<MatrixVariable> changes = new ArrayList<>();
  private final int slack;
  private final List<Sdp.Constraint> atZero = new ArrayList<>();

  /** For each value of ξ, a constraint for each cone. */
  private final List<List<Sdp.Constraint>> constraints = new ArrayList<>();

  /** The test in one piece. Takes magnitudes of ξ, of which the last is the end of the interval. */
  public static QuadraticLmi whole(LyapunovFunctions reference, double... points) {
    BlockPencil pencil = reference.pencil(SubsystemFunction::graded);
    Split split = Split.whole(pencil.a().graph(), pencil.e().graph(), pencil.a().layout().sizes());
    boolean large = Arrays.stream(pencil.a().layout().sizes()).anyMatch(size -> size > 8);
    return new QuadraticLmi(new QuadraticFrame(pencil, large), split, points);
  }

  QuadraticLmi(QuadraticFrame frame, Split split, double[] points) {
    this.frame = frame;
    this.split = split;
    this.points = points;
    for (int i = 0; i < frame.count(); i++) {
      changes.add(frame.addUnknowns(problem, i));
    }
    slack = problem.addVariable(1);
    for (int i = 0; i < frame.count(); i++) {
      DMatrixRMaj left = Matrices.scaled(-1, frame.a().block(0, i, i));
      DMatrixRMaj right = frame.e().block(0, i, i);
      DMatrixRMaj identity = Matrices.identity(left.numRows);
      atZero.add(
          problem
              .addConstraint(identity)
              .add(left, changes.get(i), right)
              .add(slack, Matrices.scaled(-1, identity)));
      problem.addToBalance(Matrices.times(Matrices.transpose(left), right), changes.get(i));
    }
    for (double xi : points) {
      constraints.add(pose(frame.a().at(xi), frame.e().at(xi)));
    }
  }

  /** One term's L_Ik and R_Jk, each with a row for every state of its cone. */
  private record Sides(int subsystem, DMatrixRMaj left, DMatrixRMaj right) {}

  private List<Sides> sides(int cone, Blocks a, int powerOfA, Blocks e, int powerOfE) {
    int[] offsets = split.offsetsOf(cone);
    List<Sides> sides = new ArrayList<>();
    for (Split.Term term : split.termsOf(cone)) {
      int k = term.subsystem();
      int width = a.layout().size(k);
      sides.add(
          new Sides(
              k,
              stacked(cone, offsets, width, term.left(), i -> a.block(powerOfA, i, k)),
              stacked(cone, offsets, width, term.right(), i -> e.block(powerOfE, i, k))));
    }
    return sides;
  }

  private DMatrixRMaj stacked(
      int cone, int[] offsets, int width, int[] rows, IntFunction<DMatrixRMaj> block) {
    DMatrixRMaj column = new DMatrixRMaj(offsets[offsets.length - 1], width);
    for (int i : rows) {
      double[] values = block.apply(i).data;
      int first = offsets[Arrays.binarySearch(split.cover().cones().get(cone), i)];
      System.arraycopy(values, 0, column.data, first * width, values.length);
    }
    return column;
  }

  /** The columns of a cone's identity that belong to some of its subsystems. */
  private DMatrixRMaj selection(int cone, int[] subsystems) {
    int[] offsets = split.offsetsOf(cone);
    int[] states =
        Arrays.stream(subsystems)
            .map(i -> Arrays.binarySearch(split.cover().cones().get(cone), i))
            .flatMap(k -> IntStream.range(offsets[k], offsets[k + 1]))
            .toArray();
    DMatrixRMaj selection = new DMatrixRMaj(offsets[offsets.length - 1], states.length);
    IntStream.range(0, states.length).forEach(k -> selection.set(states[k], k, 1));
    return selection;
  }

  private List<Sdp.Constraint> pose(Blocks a, Blocks e) {
    int count = split.cover().cones().size();
    List<List<Sides>> sides = Parallel.map(count, POSING * count, cone -> sides(cone, a, 0, e, 0));
    List<Sdp.Constraint> cones = new ArrayList<>();
    for (int cone = 0; cone < count; cone++) {
      int[] offsets = split.offsetsOf(cone);
      DMatrixRMaj sum = new DMatrixRMaj(offsets[offsets.length - 1], offsets[offsets.length - 1]);
      for (Sides term : sides.get(cone)) {
        Work.check();
        CommonOps_DDRM.multAddTransB(-2, term.left, term.right, sum);
      }
      cones.add(problem.addConstraint(Matrices.symmetricPart(sum)));
    }
    Parallel.forEach(count, POSING * count, cone -> fill(cones.get(cone), cone, sides.get(cone)));
    for (Cover.Overlap overlap : split.cover().overlaps()) {
      Work.check();
      DMatrixRMaj given = selection(overlap.first(), overlap.shared());
      DMatrixRMaj taken = selection(overlap.second(), overlap.shared());
      MatrixVariable passed = problem.addMatrix(given.numCols);
      cones.get(overlap.first()).add(Matrices.scaled(-0.5, given), passed, given);
      cones.get(overlap.second()).add(Matrices.scaled(0.5, taken), passed, taken);
    }
    return cones;
  }

  private void fill(Sdp.Constraint constraint, int cone, List<Sides> sides) {
    for (Sides term : sides) {
      Work.check();
      constraint.add(Matrices.scaled(-1, term.left), changes.get(term.subsystem), term.right);
    }
    int[] members = split.cover().cones().get(cone);
    int[] offsets = split.offsetsOf(cone);
    double[] diagonal = new double[offsets[members.length]];
    for (int k = 0; k < members.length; k++) {
      Arrays.fill(diagonal, offsets[k], offsets[k + 1], split.homeOf(members[k]) == cone ? -1 : 0);
    }
    constraint.add(slack, CommonOps_DDRM.diag(diagonal));
  }

  /**
   * Adds what some gains do at the reference's W. Takes the changes of A and E, and the gain behind
   * each subsystem's rows of them.
   */
  void addMoves(GainMoves moves, int[] movers, Blocks ofA, Blocks ofE) {
    for (int i = 0; i < frame.count(); i++) {
      DMatrixRMaj change =
          Matrices.times(ofA.block(0, i, i), Matrices.transpose(frame.e().block(0, i, i)));
      CommonOps_DDRM.multAddTransB(ofE.block(0, i, i), frame.a().block(0, i, i), change);
      moves.add(atZero.get(i), movers[i], Matrices.scaled(-2, Matrices.symmetricPart(change)));
    }
    for (int j = 0; j < points.length; j++) {
      double xi = points[j];
      List<Blocks> at =
          Stream.of(ofA, frame.e(), frame.a(), ofE).map(matrix -> matrix.at(xi)).toList();
      for (int cone = 0; cone < split.cover().cones().size(); cone++) {
        int[] offsets = split.offsetsOf(cone);
        int order = offsets[offsets.length - 1];
        DMatrixRMaj change = new DMatrixRMaj(order, order);
        sides(cone, at.get(0), 0, at.get(1), 0)
            .forEach(term -> CommonOps_DDRM.multAddTransB(term.left, term.right, change));
        sides(cone, at.get(2), 0, at.get(3), 0)
            .forEach(term -> CommonOps_DDRM.multAddTransB(term.right, term.left, change));
        int[] members = split.cover().cones().get(cone);
        Map<Integer, DMatrixRMaj> byGain = new TreeMap<>();
        for (int k = 0; k < members.length; k++) {
          DMatrixRMaj own = byGain.computeIfAbsent(movers[members[k]], key -> change.createLike());
          System.arraycopy(
              change.data,
              offsets[k] * order,
              own.data,
              offsets[k] * order,
              (offsets[k + 1] - offsets[k]) * order);
        }
        Sdp.Constraint constraint = constraints.get(j).get(cone);
        byGain.forEach(
            (gain, own) ->
                moves.add(constraint, gain, Matrices.scaled(-2, Matrices.symmetricPart(own))));
      }
    }
  }

  /** Keeps each block of W within a share of the reference's. */
  void confine(double radius) {
    for (int i = 0; i < frame.count(); i++) {
      DMatrixRMaj identity = Matrices.identity(frame.a().layout().size(i));
      Congruences.add(problem.addConstraint(identity), 1 / radius, changes.get(i), identity);
      Congruences.add(problem.addConstraint(identity), -1 / radius, changes.get(i), identity);
    }
  }

  public Sdp problem() {
    return problem;
  }

  /** The solution's blocks of W, in the frame's coordinates. */
  List<DMatrixRMaj> w(SdpSolution solution) {
    return changes.stream()
        .map(solution::value)
        .map(change -> Matrices.plus(change, 1, Matrices.identity(change.numRows)))
        .toList();
  }

  private List<DMatrixRMaj> duals(SdpSolution solution, int point) {
    return constraints.get(point).stream().map(solution::dual).toList();
  }

  /** Adds to each subsystem's Z the part that it has in ⟨X, L W Rᵀ + R W Lᵀ⟩ = Σ ⟨Z_k, W_k⟩. */
  private void addAdjoint(
      List<DMatrixRMaj> x, IntFunction<List<Sides>> sides, List<DMatrixRMaj> z) {
    for (int cone = 0; cone < x.size(); cone++) {
      for (Sides term : sides.apply(cone)) {
        Work.check();
        DMatrixRMaj half = Matrices.times(Matrices.transpose(term.left), x.get(cone), term.right);
        CommonOps_DDRM.addEquals(z.get(term.subsystem), 2, Matrices.symmetricPart(half));
      }
    }
  }

  private List<DMatrixRMaj> zeros() {
    return Arrays.stream(frame.a().layout().sizes()).mapToObj(n -> new DMatrixRMaj(n, n)).toList();
  }

  /** The derivative of the optimal t by the end of the interval, from the multipliers there. */
  double slope(SdpSolution solution) {
    int last = points.length - 1;
    Blocks a = frame.a().map(packed -> packed.substitute(points[last], 1));
    Blocks e = frame.e().map(packed -> packed.substitute(points[last], 1));
    List<DMatrixRMaj> x = duals(solution, last);
    List<DMatrixRMaj> z = zeros();
    addAdjoint(x, cone -> sides(cone, a, 1, e, 0), z);
    addAdjoint(x, cone -> e.degree() == 0 ? List.of() : sides(cone, a, 0, e, 1), z);
    List<DMatrixRMaj> w = w(solution);
    return -IntStream.range(0, w.size())
        .mapToDouble(i -> Squares.dot(z.get(i).data, w.get(i).data))
        .sum();
  }

  /** How much each subsystem holds the solution back at the end of the interval: ⟨X_ii, W_i⟩. */
  double[] burdens(SdpSolution solution) {
    List<DMatrixRMaj> x = duals(solution, points.length - 1);
    List<DMatrixRMaj> w = w(solution);
    double[] burdens = new double[w.size()];
    Arrays.setAll(
        burdens,
        i -> {
          int home = split.homeOf(i);
          DMatrixRMaj own = Matrices.congruence(x.get(home), selection(home, new int[] {i}));
          return Squares.dot(own.data, w.get(i).data);
        });
    return burdens;
  }

  /** Where the solution does worst, among values that crowd towards the start of an interval. */
  double weakestPoint(SdpSolution solution, double from, double to) {
    return new BlockPencil(frame.e(), frame.a().times(Blocks.diagonal(w(solution))))
        .dissipation(/* guarded= */ false)
        .weakest(
            DoubleStream.iterate(0.9, share -> 0.7 * share)
                .limit(30)
                .map(share -> from + share * (to - from))
                .toArray());
  }

  /**
   * Whether the multipliers prove that no W passes at all the points, however the solver ended. For
   * X_j ⪰ 0, Σ ⟨X_j, F(ξ_j)⟩ is ⟨Z, W⟩. If that is positive for every W that passes at 0, some
   * F(ξ_j) is not negative definite.
   *
   * <p>Multipliers of cliques complete to one X ⪰ 0 if they agree where they overlap. Adding to
   * each the sum of their disagreements, times I, leaves room to make them agree.
   */
  boolean isRefutedBy(SdpSolution solution) {
    List<DMatrixRMaj> z = zeros();
    for (int j = 0; j < points.length; j++) {
      List<DMatrixRMaj> x = duals(solution, j);
      double disagreement =
          split.cover().overlaps().stream().mapToDouble(each -> disagreement(each, x)).sum();
      x.forEach(own -> CommonOps_DDRM.addEquals(own, disagreement, Matrices.identity(own.numRows)));
      Blocks a = frame.a().at(points[j]);
      Blocks e = frame.e().at(points[j]);
      addAdjoint(x, cone -> sides(cone, a, 0, e, 0), z);
    }
    return split.cover().kind() != Decomposition.PAIRS
        && IntStream.range(0, z.size()).allMatch(i -> frame.isPositiveOn(i, z.get(i)));
  }

  private double disagreement(Cover.Overlap overlap, List<DMatrixRMaj> x) {
    IntFunction<DMatrixRMaj> shared =
        cone -> Matrices.congruence(x.get(cone), selection(cone, overlap.shared()));
    return Matrices.frobenius(
        Matrices.plus(shared.apply(overlap.first()), -1, shared.apply(overlap.second())));
  }
}
