package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.aggregate.Aggregate;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The criterion of CR-2196. Scaling the rows and columns of its aggregate matrix leaves ‖P_ij(ξ) −
 * P_ij(0)‖ − δ_ij r_i, so the G_i enter only through r_i = λ(G_i) λ(H_i) / (2 Λ(H_i)²).
 */
@Internal
public final class ClassicCriterion implements Criterion {
  ClassicCriterion() {}

  @Override
  public String name() {
    return "classic";
  }

  @Override
  public Margin margin(LyapunovFunctions functions) {
    return margin(
        functions.system(),
        functions.parts().stream().mapToDouble(SubsystemFunction::robustness).toArray());
  }

  /** The margin for given r_i, with each of which it grows. */
  public static Margin margin(CoupledSystem system, double[] r) {
    return Margin.of(test(system, r).reach(system.coupling().limit()), system.coupling());
  }

  /** A value at which the test surely fails for given r_i, if there is one below the limit. */
  public static OptionalDouble ceiling(CoupledSystem system, double[] r) {
    return test(system, r).ceiling(system.coupling().limit());
  }

  /** The test for given r_i. */
  public static Aggregate test(CoupledSystem system, double[] r) {
    WeightedCriterion.requireCertainParameters(system);
    return new Aggregate(
        system.interaction(), (i, j, block) -> Matrices.norm(block) - (i == j ? r[i] : 0));
  }

  /** The weighted aggregate is entrywise below the classic one, so its weights serve both. */
  @Override
  public double[] weights(LyapunovFunctions functions, double xi) {
    return WeightedCriterion.test(functions).weights(xi);
  }

  @Override
  public double[] logWeights(LyapunovFunctions functions, double xi) {
    return WeightedCriterion.test(functions).logWeights(xi);
  }

  @Override
  public Optional<DMatrixRMaj> aggregate(LyapunovFunctions functions, double xi) {
    List<double[]> eta = functions.parts().stream().map(SubsystemFunction::eta).toList();
    boolean discrete = functions.system().time().isDiscrete();
    List<Double> rates =
        IntStream.range(0, eta.size())
            .mapToObj(i -> functions.parts().get(i).classicRate(eta.get(i), 0))
            .toList();
    Blocks.Gauge gauge =
        (i, j, block) ->
            Matrices.norm(block) * eta.get(i)[discrete ? 1 : 3] / eta.get(j)[0]
                - (i == j ? rates.get(i) : 0);
    WeightedCriterion.requireCertainParameters(functions.system());
    return new Aggregate(
            functions.system().interaction(),
            gauge,
            (i, j) -> eta.get(i)[discrete ? 1 : 3] / eta.get(j)[0])
        .denseAt(xi);
  }
}
