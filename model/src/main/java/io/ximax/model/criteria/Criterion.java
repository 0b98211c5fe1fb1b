package io.ximax.model.criteria;

import io.ximax.Internal;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A sufficient test of stability, made from the subsystems' Lyapunov functions. Stateless. */
public interface Criterion {
  String name();

  /** The largest magnitude up to which the test holds at every ξ. */
  Margin margin(LyapunovFunctions functions);

  /**
   * The d_i for which Σ d_i x_iᵀ H_i x_i is a Lyapunov function of the whole system, at a magnitude
   * of ξ within the margin. Certificates are made from them.
   */
  double[] weights(LyapunovFunctions functions, double xi);

  /** The base-2 logarithms of such d_i, which a long cascade needs. */
  @Internal
  default double[] logWeights(LyapunovFunctions functions, double xi) {
    return Arrays.stream(weights(functions, xi))
        .map(d -> StrictMath.log(d) / StrictMath.log(2))
        .toArray();
  }

  /** The aggregate matrix at a magnitude of ξ, if the criterion has one and E is regular there. */
  default Optional<DMatrixRMaj> aggregate(LyapunovFunctions functions, double xi) {
    return Optional.empty();
  }

  /** Whether it factors a matrix of the whole system, and not just the subsystems one by one. */
  default boolean isDense() {
    return false;
  }
}
