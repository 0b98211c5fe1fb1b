package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.lyapunov.StabilityMarch;
import io.ximax.model.system.CoupledSystem;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * The first magnitude of ξ at which an eigenvalue of P has a real part of −σ or more, or E is
 * singular. No criterion can prove more.
 */
public final class ExactMargin {
  private ExactMargin() {}

  /**
   * Returns the exact margin, or nothing if the system is stable up to the coupling's limit. The
   * work is cubic in the number of states.
   *
   * @throws ArithmeticException if the system is too ill-conditioned to tell
   */
  public static OptionalDouble of(CoupledSystem system) {
    if (system.partition().stateCount() > Limits.FORCED_STATES) {
      throw new InputException(
          "the exact margin is limited to " + Limits.FORCED_STATES + " states");
    }
    MatrixPolynomial e = system.interaction().denseE();
    MatrixPolynomial a =
        system
            .interaction()
            .denseA(
                IntStream.range(0, system.partition().count())
                    .mapToObj(system::subsystem)
                    .toList());
    OptionalDouble first = OptionalDouble.empty();
    ArithmeticException doubt = null;
    for (int[] states :
        IrreducibleBlocks.of(
            Stream.concat(e.coefficients().stream(), a.coefficients().stream()).toList())) {
      UnaryOperator<DMatrixRMaj> part = matrix -> IrreducibleBlocks.part(matrix, states);
      try {
        OptionalDouble own =
            new StabilityMarch(e.map(part), a.map(part))
                .firstBoundary(first.orElse(system.coupling().limit()));
        first = own.isPresent() ? own : first;
      } catch (ArithmeticException unproved) {
        doubt = unproved;
      }
    }
    if (doubt != null && first.isEmpty()) {
      throw doubt;
    }
    return first;
  }
}
