package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.aggregate.Aggregate;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.inequality.LinkLoads;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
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

  /** The shift of an inverse iteration lies this share of the matrix's size beside the mode. */
  private static final double BESIDE = 1e-10;

  private final Graph graph;
  private final double[] loads;

  private LinkShares(Graph graph, double[] loads) {
    this.graph = graph;
    this.loads = loads;
  }

  /**
   * Those of a built-in criterion at a margin short of the limit. There are none under full if
   * anything is uncertain.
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
      if (functions != null) {
        CommonFunction sum = functions.asCommon(margin);
        LinkLoads loads =
            system.uncertainty().isEmpty()
                ? LinkLoads.ofFunction(system, sum, xi)
                : LinkLoads.ofDuals(
                    system,
                    sum.towards(QuadraticSearch.start(Analysis.of(system)).asCommon(0)),
                    xi);
        return Optional.of(new LinkShares(loads.graph(), loads.loads()));
      }
      return system.uncertainty().isEmpty()
          ? Optional.of(ofMode(system, margin * (1 + INSIDE)))
          : Optional.empty();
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
