package io.ximax.lmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.graph.BlockLayout;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.sparse.SparseRows;
import io.ximax.sparse.Squares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

/** A sparse inequality has the same optimum, and the same derivatives, however it is split. */
class DecompositionTest {
  private static final int SIZE = 2;

  /**
   * −He(A W) for a random A on some links, with one block of W for each node, and a multiple of I
   * on all.
   */
  private static AffineMatrix lyapunov(int count, int[][] links, double strength) {
    Random random = new Random(3);
    int[] sizes = new int[count];
    Arrays.fill(sizes, SIZE);
    AffineMatrix matrix = new AffineMatrix(sizes);
    for (int k = 0; k < count; k++) {
      List<SparseRows> column =
          new ArrayList<>(
              List.of(
                  SparseRows.from(
                      SIZE * k, new DMatrixRMaj(SIZE, SIZE, true, 1, random.nextDouble(), 0, 1))));
      for (int[] link : links) {
        if (link[0] == k || link[1] == k) {
          column.add(
              SparseRows.from(
                      SIZE * (link[0] + link[1] - k),
                      RandomMatrices_DDRM.rectangle(SIZE, SIZE, -1, 1, random))
                  .scaled(strength));
        }
      }
      matrix.add(
          SparseRows.joined(column), k, SparseRows.from(SIZE * k, CommonOps_DDRM.identity(SIZE)));
    }
    return matrix;
  }

  private static int[][] ring(int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> new int[] {k, (k + 1) % count})
        .toArray(int[][]::new);
  }

  private static int[] orders(AffineMatrix matrix) {
    return matrix.nodes().sizes();
  }

  private record Solved(SplitInequality posed, SdpSolution solution, List<DMatrixRMaj> values) {}

  /** Maximizes t, with the trace of W held. */
  private static Solved solve(AffineMatrix matrix, Decomposition split) {
    Sdp problem = new Sdp();
    Unknowns unknowns = new Unknowns();
    for (int order : orders(matrix)) {
      MatrixVariable change = problem.addMatrix(order);
      unknowns.addAroundIdentity(change);
      problem.addToBalance(CommonOps_DDRM.identity(order), change);
    }
    SplitInequality posed =
        new SplitInequality(problem, unknowns, matrix, split, problem.addVariable(1), 1);
    SdpSolution solution = problem.solve(1e-8, 1e-10);
    return new Solved(posed, solution, unknowns.values(solution));
  }

  @Test
  void cliquesLoseNothing() {
    AffineMatrix matrix = lyapunov(20, ring(20), 0.4);
    Decomposition cliques = Decomposition.exact(matrix, orders(matrix), 1e10);
    assertThat(cliques.kind()).isEqualTo(Decomposition.Kind.CLIQUES);
    assertThat(cliques.largestOrder()).isEqualTo(3 * SIZE);
    Solved split = solve(matrix, cliques);
    assertThat(split.solution.objective())
        .isCloseTo(
            solve(matrix, Decomposition.of(Decomposition.Kind.WHOLE, matrix, orders(matrix)))
                .solution
                .objective(),
            within(1e-6));
    BlockLayout layout = matrix.nodes().with(matrix.pattern(1e6));
    DMatrixRMaj dense =
        new Blocks(
                layout,
                MatrixPolynomial.of(
                    DMatrixRMaj.wrap(1, layout.length(), matrix.valueIn(layout, split.values))))
            .toDense()
            .coefficient(0);
    assertThat(Matrices.leastEigenvalue(dense)).isCloseTo(split.solution.objective(), within(1e-6));
  }

  @Test
  void theDualsGiveTheDerivativeOfTheOptimum() {
    AffineMatrix matrix = lyapunov(20, ring(20), 0.4);
    Decomposition cliques = Decomposition.exact(matrix, orders(matrix), 1e10);
    Solved here = solve(matrix, cliques);
    List<DMatrixRMaj> z = here.values.stream().map(DMatrixRMaj::createLike).toList();
    here.posed.addAdjoint(here.solution, 0, matrix.changeTo(lyapunov(20, ring(20), 1.4)), z);
    double slope =
        IntStream.range(0, z.size())
            .mapToDouble(k -> Squares.dot(z.get(k).data, here.values.get(k).data))
            .sum();
    double difference =
        solve(lyapunov(20, ring(20), 0.401), cliques).solution.objective()
            - solve(lyapunov(20, ring(20), 0.399), cliques).solution.objective();
    assertThat(slope).isCloseTo(difference / 0.002, withinPercentage(0.1));
  }

  @Test
  void aMatrixFallsIntoItsComponents() {
    AffineMatrix matrix = lyapunov(5, new int[][] {{0, 3}}, 1);
    assertThat(Decomposition.of(Decomposition.Kind.WHOLE, matrix, orders(matrix)).largestOrder())
        .isEqualTo(2 * SIZE);
  }

  @Test
  void pairsAreTakenWhereTheCliquesAreTooLarge() {
    int side = 14;
    int[][] grid =
        IntStream.range(0, side * side)
            .boxed()
            .flatMap(
                k -> Stream.of(new int[] {k, k % side > 0 ? k - 1 : -1}, new int[] {k, k - side}))
            .filter(link -> link[1] >= 0)
            .toArray(int[][]::new);
    AffineMatrix matrix = lyapunov(side * side, grid, 0.1);
    assertThat(Decomposition.best(matrix, orders(matrix), 5e7).kind())
        .isEqualTo(Decomposition.Kind.PAIRS);
    assertThat(Decomposition.best(matrix, orders(matrix), 1e4)).isNull();
  }
}
