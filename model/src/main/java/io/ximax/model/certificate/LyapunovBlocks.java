package io.ximax.model.certificate;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.Dyadic;
import io.ximax.model.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that is positive definite where the Lyapunov inequality holds for a block diagonal W ≻
 * 0. Its blocks are formed exactly, one at a time, as polynomials in ξ.
 *
 * <p>In continuous time it is −(L W Eᵀ + E W Lᵀ). In discrete time it is [r² E W Eᵀ, A W; W Aᵀ, W],
 * since its Schur complement r² E W Eᵀ − A W Aᵀ would join all the neighbours of each subsystem.
 */
final class LyapunovBlocks {
  private final Subject subject;
  private final List<ExactMatrix> w;
  private final int count;
  private final int[][] states;
  private final Graph ofE;
  private final Graph ofA;

  /** W_k E_jkᵀ for each block (j, k) of E. */
  private final List<ExactPolynomial> weighted = new ArrayList<>();

  LyapunovBlocks(Subject subject, List<ExactMatrix> w) {
    this.subject = subject;
    this.w = w;
    count = w.size();
    BlockLayout diagonal =
        new BlockLayout(w.stream().mapToInt(ExactMatrix::order).toArray(), Graph.diagonal(count));
    states = new int[count][];
    Arrays.setAll(
        states, i -> IntStream.range(diagonal.firstState(i), diagonal.firstState(i + 1)).toArray());
    ofE = blocksOf(subject.e(), diagonal.owners());
    ofA = blocksOf(subject.a(), diagonal.owners());
    ofE.forEach(
        (j, k) ->
            weighted.add(
                ExactPolynomial.of(w.get(k))
                    .times(part(subject.e(), j, k).map(ExactMatrix::transposed))));
  }

  private Graph blocksOf(List<CompressedMatrix> coefficients, int[] owners) {
    return Graph.of(
        count,
        edges ->
            coefficients.forEach(
                c -> c.graph().forEach((i, j) -> edges.add(owners[i], owners[j]))));
  }

  private ExactPolynomial part(List<CompressedMatrix> coefficients, int i, int j) {
    return ExactPolynomial.of(coefficients, states[i], states[j]);
  }

  /** Where its blocks lie, with every diagonal one, or null if they are too many to form. */
  @Nullable BlockLayout layout() {
    Graph left = subject.isDiscrete() ? ofE : ofA.plus(ofE);
    Graph turned = ofE.transposed();
    if (left.productWork(turned) > Limits.FACTOR_WORK) {
      return null;
    }
    Graph product = turned.isDiagonal() ? left : left.times(turned);
    int size = subject.isDiscrete() ? 2 * count : count;
    Graph graph =
        Graph.of(
                size,
                edges -> {
                  product.forEach(edges);
                  IntStream.range(0, size).forEach(i -> edges.add(i, i));
                  if (subject.isDiscrete()) {
                    ofA.forEach((i, k) -> edges.add(i, count + k));
                  }
                })
            .undirected();
    int[] sizes = IntStream.range(0, size).map(i -> states[i % count].length).toArray();
    long[] numbers = {0};
    graph.forEach((i, j) -> numbers[0] += (long) sizes[i] * sizes[j]);
    return numbers[0] > 4L * Limits.ENTRIES ? null : new BlockLayout(sizes, graph);
  }

  /** The degree in ξ that every block is given. */
  int degree() {
    int e = subject.e().size() - 1;
    int a = subject.a().size() - 1;
    return subject.isDiscrete() ? Math.max(a, 2 * e) : Math.max(a, e) + e;
  }

  /** A block on or above the diagonal. */
  ExactPolynomial block(int i, int j) {
    ExactPolynomial zero =
        new ExactPolynomial(
            Collections.nCopies(
                degree() + 1,
                ExactMatrix.zero(states[i % count].length, states[j % count].length)));
    if (j >= count) {
      ExactPolynomial own = ExactPolynomial.of(w.get(j - count));
      return zero.plus(Dyadic.ONE, i == j ? own : part(subject.a(), i, j - count).times(own));
    }
    if (subject.isDiscrete()) {
      Dyadic radius = Dyadic.of(subject.radius());
      return addProducts(zero, radius.times(radius), i, j, /* turned= */ false);
    }
    return addProducts(
        addProducts(zero, Dyadic.MINUS_ONE, i, j, /* turned= */ false),
        Dyadic.MINUS_ONE,
        j,
        i,
        /* turned= */ true);
  }

  /**
   * Adds a multiple of block (i, j) of L W Eᵀ, with E for L in discrete time, or of its transpose.
   */
  private ExactPolynomial addProducts(
      ExactPolynomial start, Dyadic factor, int i, int j, boolean turned) {
    ExactPolynomial sum = start;
    for (int edge = ofE.start(j); edge < ofE.start(j + 1); edge++) {
      int k = ofE.column(edge);
      ExactPolynomial left = part(subject.isDiscrete() ? subject.e() : subject.a(), i, k);
      if (!subject.isDiscrete() && subject.decay() != 0) {
        left = left.plus(Dyadic.of(subject.decay()), part(subject.e(), i, k));
      }
      ExactPolynomial product = left.times(weighted.get(edge));
      sum = sum.plus(factor, turned ? product.map(ExactMatrix::transposed) : product);
    }
    return sum;
  }
}
