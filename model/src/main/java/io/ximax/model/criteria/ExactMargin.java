package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.document.Numbers;
import io.ximax.model.stability.Stretch;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import java.util.OptionalDouble;

/**
 * The first magnitude of ξ at which an eigenvalue of P has a real part of −σ or more, or E is
 * singular. No criterion can prove more.
 *
 * <p>It is a ceiling, and so is rounded up: at the value given, the system is exactly shown not to
 * be stable. Where it is too stiff or too lightly damped for proved steps, a sweep of eigenvalues
 * takes over, which could miss a window before that value.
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
    return of(WholeSystem.of(system));
  }

  @Internal
  public static OptionalDouble of(WholeSystem system) {
    Stretch stretch = system.fromZero();
    if (!stretch.isComplete() && stretch.boundary().isEmpty()) {
      throw new ArithmeticException(
          "stability is proved up to %s, and a sweep of eigenvalues finds no instability beyond that can be confirmed"
              .formatted(Numbers.format(stretch.reached())));
    }
    return stretch.boundary();
  }
}
