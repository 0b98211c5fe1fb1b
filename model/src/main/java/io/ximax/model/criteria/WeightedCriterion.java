package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.aggregate.Aggregate;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * A vector Lyapunov function (Bailey 1966; Siljak 1978) in the subsystems' own norms. With M_ij =
 * H_i^½ P_ij H_j^−½, the aggregate a_ii = Λ(M_ii + M_iiᵀ)/2 and a_ij = ‖M_ij‖.
 */
final class WeightedCriterion implements Criterion {
  @Override
  public String name() {
    return "weighted";
  }

  @Override
  public Margin margin(LyapunovFunctions functions) {
    Coupling coupling = functions.system().coupling();
    return Margin.of(test(functions).reach(coupling.limit()), coupling);
  }

  @Override
  public double[] weights(LyapunovFunctions functions, double xi) {
    return test(functions).weights(xi);
  }

  @Override
  public double[] logWeights(LyapunovFunctions functions, double xi) {
    return test(functions).logWeights(xi);
  }

  @Override
  public Optional<DMatrixRMaj> aggregate(LyapunovFunctions functions, double xi) {
    return test(functions).denseAt(xi);
  }

  /** An aggregate has no place for them, and no criterion may ignore what a model declares. */
  static void requireCertainParameters(CoupledSystem system) {
    if (!system.uncertainty().parameters().isEmpty()) {
      throw new InputException("the classic and weighted criteria take no uncertain parameters");
    }
  }

  static Aggregate test(LyapunovFunctions functions) {
    requireCertainParameters(functions.system());
    return nominalTest(functions);
  }

  /** The test at the nominal values of any parameters. */
  static Aggregate nominalTest(LyapunovFunctions functions) {
    List<DMatrixRMaj> own = functions.normalizedSubsystems();
    ToDoubleFunction<DMatrixRMaj> growth =
        functions.system().time().isDiscrete()
            ? m -> Matrices.norm(m) - 1
            : m -> Matrices.greatestEigenvalue(Matrices.symmetricPart(m));
    return new Aggregate(
        functions.normalizedInteraction(),
        (i, j, block) ->
            i == j
                ? growth.applyAsDouble(Matrices.plus(own.get(i), 1, block))
                : Matrices.norm(block));
  }
}
