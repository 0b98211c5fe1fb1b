package io.ximax.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.linalg.Matrices;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sparse factorization by its residuals, and against dense eigenvalues. */
class SparseCholeskyTest {
  @ParameterizedTest
  @CsvSource({"1, 0", "5, 1", "60, 2", "60, 30", "400, 4"})
  void decidesDefinitenessAndSolvesAlikeOnAnyThreads(int size, int links) throws Exception {
    Random random = new Random(size);
    int[] ends = random.ints(2L * links * size, 0, size).toArray();
    double[] values = random.doubles(links * size, -1, 1).toArray();
    DMatrixRMaj dense = new DMatrixRMaj(size, size);
    for (int k = 0; k < values.length; k++) {
      dense.add(ends[2 * k], ends[2 * k + 1], values[k]);
      dense.set(ends[2 * k + 1], ends[2 * k], dense.get(ends[2 * k], ends[2 * k + 1]));
    }
    int[] groupOf = IntStream.range(0, size).map(k -> k % ((size + 1) / 2)).toArray();
    Graph groups =
        Graph.of(
                (size + 1) / 2,
                edges ->
                    IntStream.range(0, values.length)
                        .forEach(k -> edges.add(groupOf[ends[2 * k]], groupOf[ends[2 * k + 1]])))
            .undirected();
    SparseCholesky cholesky =
        new SparseCholesky(
            Elimination.of(groups, Elimination.ones(groups.size())),
            groupOf,
            entries ->
                IntStream.range(0, values.length)
                    .forEach(k -> entries.add(ends[2 * k], ends[2 * k + 1])));
    double edge = -Matrices.leastEigenvalue(dense);
    double[] right = random.doubles(size).toArray();
    Callable<double[]> solve =
        () -> cholesky.factor(values, 0, edge + 1) ? cholesky.solve(right) : new double[0];

    assertThat(cholesky.factor(values, 0, edge - 1e-9)).isFalse();
    assertThat(cholesky.factor(values, 0, edge + 1e-9)).isTrue();
    double[] x = new ForkJoinPool(1).submit(solve).get();
    assertThat(
            Matrices.times(
                    Matrices.plus(dense, edge + 1, Matrices.identity(size)), new DMatrixRMaj(x))
                .data)
        .containsExactly(right, within(1e-11));
    assertThat(new ForkJoinPool(3).submit(solve).get()).isEqualTo(x);
  }
}
