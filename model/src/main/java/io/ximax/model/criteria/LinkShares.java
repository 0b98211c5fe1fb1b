package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.aggregate.Aggregate;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.BlockPencil;
import io.ximax.model.lyapunov.Dissipation;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.sparse.SparseCholesky;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Where a margin is lost: each link's share in what ends it. To first order, a link that is 1%
 * weaker raises the margin by its share of 1%, if the coupling multiplies the links and nothing
 * else. No proof rests on this.
 */
@Internal
public final class LinkShares {
  /**
   * Two subsystems, by their positions, with what joins them in either direction. A share below 0
   * helps.
   */
  public record Link(int first, int second, double share) {}

  /**
   * The test is looked at this far inside the margin, so whatever fails within about that share of
   * it counts alike.
   */
  private static final double INSIDE = 1e-3;

  private static final int PROBES = 48;

  /** The shift of an inverse iteration lies this share of the matrix's size beside the mode. */
  private static final double BESIDE = 1e-10;

  private final Graph graph;
  private final double[] loads;

  private LinkShares(Graph graph, double[] loads) {
    this.graph = graph;
    this.loads = loads;
  }

  /**
   * Those of a built-in criterion at a margin short of the limit. There are none where the test is
   * made of more than the system's own blocks, as it is under quadratic and full if anything is
   * uncertain.
   *
   * @param functions null under full
   */
  public static Optional<LinkShares> of(
      Criterion criterion,
      CoupledSystem system,
      @Nullable LyapunovFunctions functions,
      double margin) {
    double xi = margin * (1 - INSIDE);
    try {
      if (functions != null && criterion.equals(Criteria.CLASSIC)) {
        return Optional.of(
            ofAggregate(
                ClassicCriterion.test(
                    system,
                    functions.parts().stream()
                        .mapToDouble(SubsystemFunction::robustness)
                        .toArray()),
                xi));
      }
      if (functions != null && criterion.equals(Criteria.WEIGHTED)) {
        return Optional.of(ofAggregate(WeightedCriterion.test(functions), xi));
      }
      return !system.uncertainty().isEmpty()
          ? Optional.empty()
          : Optional.of(
              functions == null
                  ? ofMode(system, margin * (1 + INSIDE))
                  : ofQuadratic(functions, xi));
    } catch (ArithmeticException illConditioned) {
      return Optional.empty();
    }
  }

  /** u_i a_ij v_j, for the vectors that all but make the aggregate singular. */
  private static LinkShares ofAggregate(Aggregate test, double xi) {
    Aggregate.Weighting vectors = test.weighting(xi);
    double[] logs = Objects.requireNonNull(test.at(xi));
    test.graph()
        .forEachNumbered(
            (edge, i, j) ->
                logs[edge] =
                    i == j || logs[edge] <= 0
                        ? Double.NEGATIVE_INFINITY
                        : StrictMath.log(logs[edge])
                            + StrictMath.log(2) * (vectors.u()[i] + vectors.v()[j]));
    double top = Arrays.stream(logs).max().orElseThrow();
    return new LinkShares(
        test.graph(), Arrays.stream(logs).map(log -> StrictMath.exp(log - top)).toArray());
  }

  /**
   * The best G_i make many directions fail at once, so it sums over random ones. Each is drawn
   * alike in the measure of the uncoupled system's dissipation, and two inverse iterations then
   * leave what fails first.
   */
  private static LinkShares ofQuadratic(LyapunovFunctions functions, double xi) {
    BlockPencil pencil = functions.pencil(SubsystemFunction::graded);
    Blocks e = pencil.e().at(xi).transposed();
    Blocks a = pencil.a().at(xi).transposed();
    Blocks test = a.transposed().times(e).dissipation();
    Blocks root =
        Blocks.diagonal(
            pencil
                .a()
                .at(0)
                .times(pencil.e().at(0).transposed())
                .dissipation()
                .diagonalBlocks()
                .stream()
                .map(block -> required(Matrices.cholesky(block)))
                .toList());
    Blocks lower = root.transposed();
    SparseCholesky solver = Dissipation.workspace(test.layout());
    if (!solver.factor(test.values(0), 0, 0)) {
      throw new ArithmeticException("the test does not hold inside its margin");
    }
    // In discrete time the pencil is that of A + E and A − E.
    boolean discrete = functions.system().time().isDiscrete();
    Blocks left = discrete ? e.plus(-1, a) : e;
    Blocks right = discrete ? e.plus(1, a) : e;
    Blocks delta = required(functions.normalizedInteraction().at(xi));
    LinkShares shares = over(delta);
    Random random = new Random(0);
    for (int probe = 0; probe < PROBES; probe++) {
      Work.check();
      double[] y =
          solver.solve(
              times(
                  lower,
                  DoubleStream.generate(random::nextGaussian)
                      .limit(test.layout().order())
                      .toArray()));
      y = solver.solve(times(lower, times(root, y)));
      double[] into = times(left, y);
      double[] from = times(right, y);
      shares.add(delta, (row, column) -> into[row] * from[column]);
    }
    return shares;
  }

  /** Re(yᴴ P_ij x), for the eigenvectors of the mode that has crossed at a magnitude of ξ. */
  private static LinkShares ofMode(CoupledSystem system, double xi) {
    DMatrixRMaj p = required(system.stateMatrix(system.coupling().side() * xi));
    Complex_F64 mode = system.time().modes(p).get(0);
    int n = p.numRows;
    // P − λI acts on the real and the imaginary parts, one above the other.
    DMatrixRMaj shifted = Matrices.blockDiagonal(List.of(p, p));
    double beside = BESIDE * Schur.of(p).size();
    for (int k = 0; k < 2 * n; k++) {
      shifted.add(k, k, -mode.real - beside);
      shifted.set(k, (k + n) % (2 * n), k < n ? mode.imaginary : -mode.imaginary);
    }
    DMatrixRMaj inverse = new DMatrixRMaj(2 * n, 2 * n);
    CommonOps_DDRM.invert(shifted, inverse);
    // That inverse is all but x yᴴ/(yᴴx), times −1/beside. The mode moves by tr(x yᴴ dP)/(yᴴx).
    Complex_F64 outward = system.time().isDiscrete() ? mode : new Complex_F64(1, 0);
    Blocks blocks = required(system.interaction().at(xi));
    LinkShares shares = over(blocks);
    shares.add(
        blocks,
        (row, column) ->
            -outward.real * inverse.get(column, row)
                - outward.imaginary * inverse.get(column + n, row));
    return shares;
  }

  private static <T> T required(@Nullable T value) {
    if (value == null) {
      throw new ArithmeticException("a matrix is singular at the margin");
    }
    return value;
  }

  private static double[] times(Blocks matrix, double[] vector) {
    double[] values = matrix.values(0);
    double[] product = new double[vector.length];
    matrix
        .layout()
        .forEachEntry((place, row, column) -> product[row] += values[place] * vector[column]);
    return product;
  }

  private static LinkShares over(Blocks links) {
    return new LinkShares(links.graph(), new double[links.graph().edgeCount()]);
  }

  /**
   * Adds each entry of some links, times a weight for its row and column, to the load of its block.
   */
  private void add(Blocks links, Blocks.Factors weights) {
    double[] values = links.values(0);
    int[] owners = links.layout().owners();
    links
        .layout()
        .forEachEntry(
            (place, row, column) ->
                loads[graph.find(owners[row], owners[column])] +=
                    values[place] * weights.of(row, column));
  }

  /** How many pairs of subsystems are linked. */
  public int count() {
    int[] count = {0};
    graph.forEach((i, j) -> count[0] += i < j || graph.find(j, i) < 0 ? 1 : 0);
    return count[0];
  }

  /**
   * The links that have the greatest shares, from the greatest. The sizes of all shares sum to 1.
   */
  public List<Link> tightest(int most) {
    Comparator<Link> order = Comparator.comparingDouble(Link::share);
    PriorityQueue<Link> kept = new PriorityQueue<>(order);
    double[] total = {0};
    graph.forEachNumbered(
        (edge, i, j) -> {
          int back = graph.find(j, i);
          if (i < j || back < 0) {
            double load = loads[edge] + (back < 0 ? 0 : loads[back]);
            total[0] += Math.abs(load);
            kept.add(new Link(Math.min(i, j), Math.max(i, j), load));
            if (kept.size() > most) {
              kept.remove();
            }
          }
        });
    return total[0] > 0 && Double.isFinite(total[0])
        ? kept.stream()
            .sorted(order.reversed())
            .map(link -> new Link(link.first, link.second, link.share / total[0]))
            .toList()
        : List.of();
  }
}
