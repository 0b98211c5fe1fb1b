package io.ximax.model.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.graph.Graph;
import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pivot test and the iteration against dense eigenvalues. */
class MetzlerMatricesTest {
  /** A limit of 0 on the work leaves all but the fringe to the iteration. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e9})
  void agreesWithEigenvaluesAndSolvesOnRandomPatterns(double mostWork) {
    Random random = new Random(1);
    int cores = 0;
    for (int trial = 0; trial < 200; trial++) {
      int size = 1 + random.nextInt(50);
      int links = 1 + random.nextInt(5);
      int[] places =
          IntStream.range(0, size * size)
              .filter(k -> k % (size + 1) == 0 || random.nextInt(size) < links)
              .toArray();
      DMatrixRMaj dense = new DMatrixRMaj(size, size);
      Arrays.stream(places).forEach(k -> dense.set(k, random.nextDouble()));
      double root = Schur.of(dense).abscissa();
      Graph graph =
          Graph.of(
              size, edges -> Arrays.stream(places).forEach(k -> edges.add(k / size, k % size)));
      FillPattern fill = new FillPattern(graph, mostWork);
      cores += fill.core() < size ? 1 : 0;
      MetzlerMatrices metzler = new MetzlerMatrices(graph, fill);
      DoubleFunction<double[]> shifted =
          shift ->
              Arrays.stream(places)
                  .mapToDouble(k -> dense.get(k) - (k % (size + 1) == 0 ? shift : 0))
                  .toArray();
      double[] b = random.doubles(size).toArray();

      assertThat(metzler.isStable(shifted.apply(0.999 * root))).isFalse();
      assertThat(metzler.isUnstable(shifted.apply(0.999 * root))).isTrue();
      assertThat(metzler.isUnstable(shifted.apply(1.001 * root))).isFalse();
      assertThat(metzler.isStable(shifted.apply(1.001 * root))).isTrue();
      assertThat(metzler.isStable(shifted.apply(root + 1))).isTrue();
      double[] x = metzler.solve(b);
      double[] image = metzler.times(shifted.apply(root + 1), x);
      for (int i = 0; i < size; i++) {
        double rounding = 1e-12 * (root + 1) * x[i];
        assertThat(-image[i])
            .isBetween(b[i] - rounding, fill.core() < size ? Double.MAX_VALUE : b[i] + rounding);
      }
    }
    assertThat(cores > 50).isEqualTo(mostWork == 0);
  }

  @Test
  void vectorOfALongCascadeIsFoundInLogarithms() {
    int size = 3000;
    Graph graph =
        Graph.of(
            size,
            edges ->
                IntStream.range(0, size)
                    .forEach(
                        i -> {
                          edges.add(i, i);
                          edges.add(i, Math.max(0, i - 1));
                        }));
    double[] a = new double[graph.edgeCount()];
    graph.forEachNumbered((edge, i, j) -> a[edge] = i == j ? -1 : 10);
    MetzlerMatrices metzler = new MetzlerMatrices(graph);

    assertThat(metzler.isStable(a)).isTrue();
    // v_i = 1 + 10 v_(i−1)
    assertThat(metzler.logVector()[size - 1])
        .isCloseTo(size * Math.log(10) - Math.log(9), within(1e-8));
  }
}
