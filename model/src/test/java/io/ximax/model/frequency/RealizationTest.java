package io.ximax.model.frequency;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealizationTest {
  private static final String RANGES =
      "uncertain: {a: {nominal: 2, percent: 10}, b: {nominal: 3, percent: 10}}\n";

  private static LoopEquations loop(String matrices) {
    CoupledSystem system = TestModels.of(RANGES + matrices).system();
    Subject subject = Subjects.of(system);
    return LoopEquations.of(
        subject, system.uncertainty(), IntStream.range(0, subject.order()).toArray());
  }

  private static DMatrixRMaj dense(Triplets sparse) {
    DMatrixRMaj matrix = new DMatrixRMaj(sparse.height(), sparse.width());
    Matrices.addTo(matrix, 1, sparse);
    return matrix;
  }

  /** Closes the channels at a point, and compares that with the polynomial. */
  private static void assertSame(LoopEquations loop, Interconnection channels, double[] point) {
    int n = loop.order();
    int m = channels.channels();
    DMatrixRMaj reads = dense(channels.reads());
    CommonOps_DDRM.multRows(
        Arrays.stream(channels.axes()).mapToDouble(k -> point[k]).toArray(), reads);
    DMatrixRMaj w =
        Matrices.quotient(
            Matrices.plus(Matrices.identity(m), -1, Matrices.block(reads, 0, m, 2 * n, m)),
            Matrices.block(reads, 0, m, 0, 2 * n));
    DMatrixRMaj rest = Matrices.times(dense(channels.feeds()), w);
    Matrices.addTo(rest, 1, loop.constant());
    loop.terms().forEach((product, term) -> Matrices.addTo(rest, -product.at(point), term));
    assertThat(Matrices.frobenius(rest)).isLessThan(1e-10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A: [[0, 1], [-a^2, -2*b*a]]                      | 3
          A: [[0, 1], [-b^2, -2*b*a]]                      | 3
          A: [[-a, a], [a, -a - b]]                        | 2
          A: [[-0.3*a, 0.7*a], [0.1*0.3*a, -0.1*0.7*a - 1]] | 1
          A: [[-a^4, 1], [1, -9]]                          | 4
          A: [[-a*b, 1], [a*b, -9]]                        | 2
          A: [[-a*b, a*b], [1, -9]]                        | 2
          A: [[-a, 1], [1, -a]]                            | 2
          """)
  void takesTheLeastChannels(String matrices, int least) {
    LoopEquations loop = loop(matrices);
    Interconnection channels = Realization.of(loop).orElseThrow();
    channels.checkShape(2, 3);
    assertThat(channels.channels()).isEqualTo(least);
    assertSame(loop, channels, new double[] {0, 0.7, -1.3});
  }

  @Test
  void randomPolynomialsKeepTheirValues() {
    Random random = new Random(1);
    Supplier<String> entry =
        () ->
            Stream.generate(
                    () ->
                        "%s*a^%s*b^%s"
                            .formatted(random.nextInt(3), random.nextInt(3), random.nextInt(3)))
                .limit(3)
                .collect(Collectors.joining(" + ", "1 + ", ""));
    for (int k = 0; k < 20; k++) {
      LoopEquations loop =
          loop(
              "A: [[%s, %s], [%s, %s]]\nE: [[%s, 0], [0, 1]]"
                  .formatted(Stream.generate(entry).limit(5).toArray()));
      assertSame(loop, Realization.of(loop).orElseThrow(), random.doubles(3, -1, 1).toArray());
    }
  }
}
