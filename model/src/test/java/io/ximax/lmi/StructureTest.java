package io.ximax.lmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.linalg.Matrices;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Kronecker form, the balance and the threads each leave a problem's answer alone. */
class StructureTest {
  /** Maximizes t with I + Σ (L Y Rᵀ + R Y Lᵀ) ⪰ tI in a chain of cones, and a trace held at 0. */
  private static Sdp chain(int order, int length, boolean kronecker) {
    Random random = new Random(order);
    Sdp problem = new Sdp();
    List<MatrixVariable> matrices = new ArrayList<>();
    int t = problem.addVariable(1);
    DMatrixRMaj own = Matrices.identity(order);
    for (int k = 0; k <= length; k++) {
      matrices.add(
          kronecker
              ? problem.addMatrix(order)
              : problem.addMatrix(order, MatrixVariable.units(order)));
      problem.addConstraint(own).add(own, matrices.get(k), own).add(t, Matrices.scaled(-1, own));
      problem.addToBalance(own, matrices.get(k));
    }
    int n = order + 3;
    for (int k = 0; k < length; k++) {
      Sdp.Constraint cone =
          problem
              .addConstraint(RandomMatrices_DDRM.symmetric(n, -1, 1, random))
              .add(t, Matrices.scaled(-1, Matrices.identity(n)));
      for (int term : new int[] {k, k + 1, k}) {
        cone.add(
            RandomMatrices_DDRM.rectangleGaussian(n, order, 0, 0.3, random),
            matrices.get(term),
            RandomMatrices_DDRM.rectangleGaussian(n, order, 0, 0.3, random));
      }
    }
    return problem;
  }

  /**
   * The explicit form of the first has its balance substituted, and that of the second bordered.
   */
  @ParameterizedTest
  @CsvSource({"7, 2", "9, 8"})
  void kroneckerFormHasTheOptimumOfTheExplicitOne(int order, int length) {
    SdpSolution explicit = chain(order, length, false).solve(1e-7, 1e-7);
    SdpSolution kronecker = chain(order, length, true).solve(1e-7, 1e-7);

    assertThat(List.of(explicit.status(), kronecker.status()))
        .containsOnly(SdpSolution.Status.OPTIMAL);
    assertThat(kronecker.objective()).isCloseTo(explicit.objective(), within(1e-6));
    assertThat(chain(order, length, true).toSdpa()).isEqualTo(chain(order, length, false).toSdpa());
  }

  @Test
  void threadsChangeNoBit() throws Exception {
    Callable<double[]> solve =
        () -> {
          SdpSolution solution = chain(16, 6, true).solve(1e-6, 1e-6);
          return IntStream.range(0, 900).mapToDouble(solution::value).toArray();
        };

    assertThat(new ForkJoinPool(3).submit(solve).get())
        .isEqualTo(new ForkJoinPool(1).submit(solve).get());
  }

  @Test
  void stoppedSolveThrowsOrSettlesForItsBestIterate() {
    AtomicInteger asked = new AtomicInteger();
    Work terms = new Work(() -> asked.incrementAndGet() > 5, phase -> {});
    Sdp problem = chain(3, 2, false);

    SdpSolution settled = terms.get(() -> problem.solveOrSettle(1e-9, 0));

    assertThat(settled.status()).isEqualTo(SdpSolution.Status.STALLED);
    assertThat(settled.objective()).isLessThan(problem.solve(1e-9, 0).objective());
    assertThatThrownBy(() -> terms.get(() -> problem.solve(1e-9, 0))).isInstanceOf(Stopped.class);
  }
}
