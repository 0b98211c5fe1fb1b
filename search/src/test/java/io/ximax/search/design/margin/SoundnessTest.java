package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.aggregate.ClassicKernel;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.ClassicCriterion;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.ExactMargin;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.Schur;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Search;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties on random models. A false "stable" is the worst fault that there can be. */
class SoundnessTest {
  private static final int MODELS = Integer.getInteger("ximax.models", 120);

  static IntStream seeds() {
    return IntStream.range(0, MODELS);
  }

  private static double abscissa(CoupledSystem system, double magnitude) {
    DMatrixRMaj p = system.stateMatrix(system.coupling().side() * magnitude);
    return p == null ? Double.POSITIVE_INFINITY : Schur.of(p).abscissa() + system.decay();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void marginsLieBelowTheirBoundsAndTheExactMarginAndVerify(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Model model = RandomModels.next(random);
    double decay = random.nextBoolean() ? 0 : 0.005;
    CoupledSystem system = model.system().withDecay(decay);
    double exact = ExactMargin.of(system).orElse(model.coupling().limit());

    for (int k = 0; k < 50; k++) {
      assertThat(abscissa(system, 0.9999 * exact * random.nextDouble())).isNegative();
    }
    if (exact < model.coupling().limit()) {
      assertThat(abscissa(system, exact * (1 + 1e-6))).isPositive();
    }
    for (Criterion criterion : Criteria.all()) {
      MarginProblem problem = new MarginProblem(model, criterion, decay, true);
      MarginDesign convex = problem.searchedBy("convex").solve(1);
      DesignProblem<MarginDesign> direct = problem.searchedBy("nelder-mead");
      MarginDesign searched =
          direct.design(
              new Search(direct, direct.optimizer(), 1, 1, Budget.ofEvaluations(60))
                  .run(ForkJoinPool.commonPool())
                  .point());

      assertThat(convex.margin().value())
          .isGreaterThanOrEqualTo(direct.baseline().margin().value());
      for (MarginDesign design : List.of(direct.baseline(), searched, convex)) {
        double margin = design.margin().value();
        assertThat(margin)
            .as(criterion.name())
            .isLessThanOrEqualTo(Math.min(exact, convex.upperBound().orElse(exact)));
        if (margin > 0) {
          assertThat(Math.abs(design.certify().end())).isBetween(0.999 * margin, margin);
        }
      }
    }
  }

  @Test
  void tunedClassicFitnessAgreesWithThePlainAnalysis() {
    Random random = new Random(1);
    int answered = 0;
    for (int trial = 0; trial < 600; trial++) {
      Model model =
          trial < 100 ? ModelFile.builtIn("skylab-active").compile() : RandomModels.next(random);
      ClassicKernel kernel = ClassicKernel.of(model, 0.001);
      for (int repeat = 0; repeat < 2; repeat++) {
        double[] gains =
            model.gains().stream()
                .mapToDouble(g -> g.value() + 0.05 * random.nextDouble() * (g.max() - g.value()))
                .toArray();
        List<DMatrixRMaj> g =
            IntStream.range(0, model.partition().count())
                .mapToObj(
                    i -> RandomMatrices_DDRM.symmetricPosDef(model.partition().size(i), random))
                .toList();
        double tuned =
            kernel.margin(gains, g.stream().map(matrix -> matrix.data).toArray(double[][]::new));
        assertThat(trial >= 100 || !Double.isNaN(tuned))
            .as("the kernel covers the Skylab")
            .isTrue();
        if (!Double.isNaN(tuned)) {
          answered++;
          LyapunovFunctions plain = Analysis.of(model.system(gains).withDecay(0.001)).functions(g);
          // The r_i of the formula, without the criterion's allowance for rounding.
          double[] r =
              IntStream.range(0, g.size())
                  .mapToObj(plain::eta)
                  .mapToDouble(eta -> eta[2] * eta[0] / (eta[1] * eta[3]))
                  .toArray();
          assertThat(tuned)
              .isCloseTo(
                  ClassicCriterion.margin(plain.system(), r).value(), withinPercentage(1e-4));
        }
      }
    }
    assertThat(answered).isGreaterThan(400);
  }
}
