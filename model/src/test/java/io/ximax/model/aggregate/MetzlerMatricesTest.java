package io.ximax.model.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

/** The sparse pivot test against dense eigenvalues. */
class MetzlerMatricesTest {
  @Test
  void agreesWithEigenvaluesAndSolvesOnRandomPatterns() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int size = 1 + random.nextInt(50);
      int[] places =
          IntStream.range(0, size * size)
              .filter(k -> k % (size + 1) == 0 || random.nextInt(size) < 2)
              .toArray();
      DMatrixRMaj dense = new DMatrixRMaj(size, size);
      Arrays.stream(places).forEach(k -> dense.set(k, random.nextDouble()));
      double root = Schur.of(dense).abscissa();
      MetzlerMatrices metzler =
          new MetzlerMatrices(
              size,
              Arrays.stream(places).map(k -> k / size).toArray(),
              Arrays.stream(places).map(k -> k % size).toArray());
      DoubleFunction<double[]> shifted =
          shift ->
              Arrays.stream(places)
                  .mapToDouble(k -> dense.get(k) - (k % (size + 1) == 0 ? shift : 0))
                  .toArray();
      double[] b = random.doubles(size).toArray();

      assertThat(metzler.isStable(shifted.apply(0.999 * root))).isFalse();
      assertThat(metzler.isStable(shifted.apply(1.001 * root))).isTrue();
      assertThat(metzler.isStable(shifted.apply(root + 1))).isTrue();
      assertThat(metzler.times(shifted.apply(root + 1), metzler.solve(b)))
          .containsExactly(Arrays.stream(b).map(x -> -x).toArray(), within(1e-10));
    }
  }
}
