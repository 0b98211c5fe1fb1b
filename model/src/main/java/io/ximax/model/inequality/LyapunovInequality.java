package io.ximax.model.inequality;

import io.ximax.lmi.AffineMatrix;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.FrozenSystem;
import io.ximax.sparse.SparseRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * The matrix F that is positive definite where V = xᵀW⁻¹x falls along every solution of a {@link
 * FrozenSystem}, for a block diagonal W. With each channel's C below A and zeros below E, and with
 * a multiplier Z for each channel, it is
 *
 * <pre>
 * F = −He(A W Eᵀ) + diag(−Σ B Z Bᵀ, Z)             in continuous time,
 * F = E W Eᵀ − A W Aᵀ + diag(−Σ B Z Bᵀ, Z)         in discrete time.
 * </pre>
 *
 * That is the condition for a diagonal norm-bound inclusion, in Boyd, El Ghaoui, Feron and
 * Balakrishnan (1994), section 5.1. Where affine parameters are too many for their corners, each
 * has a slack S that stands in for its part F_k (Ben-Tal and Nemirovski 2002): F − Σ S ≻ 0 without
 * those parts, and S + F_k ≻ 0. That needs F to be linear in A, so in discrete time it is then
 * lifted by a Schur complement to [E W Eᵀ, A W; W Aᵀ, W].
 *
 * <p>The unknowns are the blocks of W, the multipliers, the partial sums of the slacks, which keep
 * the solver's matrix banded, and the W_k of a {@link Dependence}. Each subsystem is a node, with
 * the rows of C that begin in it.
 */
final class LyapunovInequality {
  private final int[] sizes;
  private final int[] multipliers;
  private final int slacks;
  private final boolean discrete;

  /** Takes a system with the blocks that all others have. */
  LyapunovInequality(FrozenSystem like, int slacks, boolean discrete) {
    sizes = like.a().layout().sizes();
    multipliers = like.channels().stream().mapToInt(Channel::multiplierOrder).toArray();
    this.slacks = slacks;
    this.discrete = discrete;
  }

  int subsystems() {
    return sizes.length;
  }

  int channels() {
    return multipliers.length;
  }

  int multiplier(int channel) {
    return sizes.length + channel;
  }

  /** The sum of the slacks up to one of them. */
  int slackSum(int slack) {
    return multiplier(multipliers.length) + slack;
  }

  int moving(int k) {
    return slackSum(slacks) + k;
  }

  boolean isLifted() {
    return discrete && slacks > 0;
  }

  int slackOrder() {
    return (isLifted() ? 2 : 1) * Arrays.stream(sizes).sum();
  }

  /** The order of each unknown, for a W that does not move. */
  int[] orders() {
    return Stream.of(
            Arrays.stream(sizes),
            Arrays.stream(multipliers),
            IntStream.range(0, slacks).map(k -> slackOrder()))
        .flatMapToInt(orders -> orders)
        .toArray();
  }

  /**
   * F, less the slacks.
   *
   * @param anchor the diagonal blocks of an A₀. A lifted F is taken to the congruent one that is
   *     block diagonal there
   * @param weights the φ_k of a W that moves
   */
  AffineMatrix of(FrozenSystem system, Blocks anchor, double... weights) {
    Terms f = new Terms(system, weights);
    f.addDynamics(anchor);
    for (int k = 0; k < system.channels().size(); k++) {
      f.addMultiplier(k);
    }
    return slacks == 0 ? f.matrix : f.matrix.addCongruence(-1, f.states(), slackSum(slacks - 1));
  }

  /** F without channels or slacks. */
  AffineMatrix ofBare(FrozenSystem system, Blocks anchor) {
    Terms f = new Terms(system.with(List.of()), new double[0]);
    f.addDynamics(anchor);
    return f.matrix;
  }

  /** S + F_k, for a system whose A is one parameter's part. */
  AffineMatrix ofSlack(int slack, FrozenSystem part, Blocks anchor, double... weights) {
    Terms f = new Terms(part.with(List.of()), weights);
    f.addW(
        discrete ? 1 : -1,
        f.columns(part.a()),
        discrete ? f.lifted(f.columns(times(-1, anchor)), 1) : f.columns(part.e()));
    f.matrix.addCongruence(1, f.states(), slackSum(slack));
    return slack == 0 ? f.matrix : f.matrix.addCongruence(-1, f.states(), slackSum(slack - 1));
  }

  private static Blocks times(double factor, Blocks matrix) {
    return matrix.scaled((i, j) -> factor);
  }

  /**
   * One matrix while it is written. A factor beside W is held as its columns for each subsystem,
   * each in pieces.
   */
  private final class Terms {
    private final FrozenSystem system;
    private final double[] weights;
    private final AffineMatrix matrix;

    /** For each channel, the row within its node at which each group of the rows of C begins. */
    private final List<int[]> outputs = new ArrayList<>();

    Terms(FrozenSystem system, double[] weights) {
      this.system = system;
      this.weights = weights;
      int[] rows = Arrays.stream(sizes).map(size -> isLifted() ? 2 * size : size).toArray();
      for (Channel channel : system.channels()) {
        int[] firsts = new int[channel.from().groups().size()];
        for (int g = 0; g < firsts.length; g++) {
          SortedMap<Integer, DMatrixRMaj> group = channel.from().groups().get(g);
          firsts[g] = rows[group.firstKey()];
          rows[group.firstKey()] += width(group);
        }
        outputs.add(firsts);
      }
      matrix = new AffineMatrix(rows);
    }

    private static int width(Map<Integer, DMatrixRMaj> group) {
      return group.values().iterator().next().numCols;
    }

    private SparseRows at(int node, int row, DMatrixRMaj block) {
      return SparseRows.from(matrix.nodes().firstState(node) + row, block);
    }

    void addDynamics(Blocks anchor) {
      Blocks e = system.e();
      Blocks a = system.a();
      if (!discrete) {
        addW(-1, withOutputs(columns(a)), columns(e));
      } else if (!isLifted()) {
        addW(-0.5, withOutputs(columns(a.plus(-1, e))), withOutputs(columns(a.plus(1, e))));
      } else {
        addW(0.5, columns(e), columns(e));
        addW(
            1,
            withOutputs(lifted(columns(a.plus(-0.5, anchor)), 0.5)),
            lifted(columns(times(-1, anchor)), 1));
      }
    }

    /** Adds factor · He(L W Rᵀ). */
    void addW(double factor, List<List<SparseRows>> left, List<List<SparseRows>> right) {
      for (int k = 0; k < sizes.length; k++) {
        SparseRows l = SparseRows.joined(left.get(k)).scaled(factor);
        SparseRows r = SparseRows.joined(right.get(k));
        matrix.add(l, k, r);
        for (int m = 0; m < weights.length; m++) {
          matrix.add(l.scaled(weights[m]), moving(m), r);
        }
      }
    }

    /** Adds diag(−B Z Bᵀ, Z). */
    void addMultiplier(int k) {
      Channel channel = system.channels().get(k);
      for (SortedMap<Integer, DMatrixRMaj> group : channel.into().groups()) {
        matrix.addCongruence(
            -1,
            SparseRows.joined(
                group.entrySet().stream().map(b -> at(b.getKey(), 0, b.getValue())).toList()),
            multiplier(k));
      }
      for (int g = 0; g < outputs.get(k).length; g++) {
        SortedMap<Integer, DMatrixRMaj> group = channel.from().groups().get(g);
        matrix.addCongruence(
            1,
            at(group.firstKey(), outputs.get(k)[g], Matrices.identity(width(group))),
            multiplier(k));
      }
    }

    List<List<SparseRows>> columns(Blocks blocks) {
      List<List<SparseRows>> columns = new ArrayList<>();
      for (int k = 0; k < sizes.length; k++) {
        columns.add(new ArrayList<>());
      }
      blocks.graph().forEach((i, k) -> columns.get(k).add(at(i, 0, blocks.block(0, i, k))));
      return columns;
    }

    /** With a multiple of I in the rows that lifting adds. */
    List<List<SparseRows>> lifted(List<List<SparseRows>> columns, double factor) {
      for (int k = 0; k < sizes.length; k++) {
        columns.get(k).add(at(k, sizes[k], Matrices.identity(sizes[k])).scaled(factor));
      }
      return columns;
    }

    /** With each channel's C, times its bound, below. */
    private List<List<SparseRows>> withOutputs(List<List<SparseRows>> columns) {
      for (int k = 0; k < outputs.size(); k++) {
        Channel channel = system.channels().get(k);
        for (int g = 0; g < outputs.get(k).length; g++) {
          SortedMap<Integer, DMatrixRMaj> group = channel.from().groups().get(g);
          int row = outputs.get(k)[g];
          group.forEach(
              (j, c) ->
                  columns
                      .get(j)
                      .add(
                          at(group.firstKey(), row, Matrices.transpose(c))
                              .scaled(channel.rate() * system.coupling())));
        }
      }
      return columns;
    }

    /** The identity on the rows of the states, and then on those that lifting adds. */
    SparseRows states() {
      int[] rows =
          IntStream.range(0, isLifted() ? 2 : 1)
              .flatMap(
                  half ->
                      IntStream.range(0, sizes.length)
                          .flatMap(
                              i ->
                                  IntStream.range(0, sizes[i])
                                      .map(
                                          k -> matrix.nodes().firstState(i) + half * sizes[i] + k)))
              .toArray();
      return new SparseRows(rows, Matrices.identity(rows.length));
    }
  }
}
