package io.ximax.model.tuning;

import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.pencil.FrozenPencil;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;

/**
 * How much slower than its decay rate a system's slowest mode dies out. A root of det M moves by
 * −tr(M⁻¹ dM)/tr(M⁻¹ ∂M/∂λ), with the inverse taken just off it. One thread's.
 */
final class ModeExcess implements Excess {
  /** How far off the mode that is, as a share of the fastest. */
  private static final double[] NEAR = {1e-15, 1e-12, 1e-9};

  /** In discrete time a mode within this radius is as good as one at 0. */
  static final double DEADBEAT = 1e-3;

  /** At some λ: the inverse, and what turns tr(M⁻¹ dM) into the change of the mode's growth. */
  private record Dual(Complex lambda, ComplexMatrix inverse, Complex factor) {}

  private final Condition condition;
  private final FrozenPencil pencil;
  private final List<Complex_F64> modes;
  private final Complex_F64 slowest;
  private final Supplier<Optional<Dual>> dual = new Once<>(this::findDual);

  private ModeExcess(Condition condition, FrozenPencil pencil, List<Complex_F64> modes) {
    this.condition = condition;
    this.pencil = pencil;
    this.modes = modes;
    slowest = Collections.max(modes, Comparator.comparingDouble(condition.time()::extent));
  }

  /** That of the slowest group, or null if one has no modes. */
  static @Nullable ModeExcess of(Condition condition) {
    Work.check();
    ModeExcess worst = null;
    for (int group = 0; group < condition.pencils().size(); group++) {
      FrozenPencil pencil = condition.rational(group);
      List<Complex_F64> modes = pencil.modes();
      if (modes.isEmpty()) {
        return null;
      }
      ModeExcess own = new ModeExcess(condition, pencil, modes);
      worst = worst == null || own.value() > worst.value() ? own : worst;
    }
    return worst;
  }

  List<Complex_F64> modes() {
    return modes;
  }

  private boolean isDeadbeat() {
    return condition.time().isDiscrete() && slowest.getMagnitude() < DEADBEAT;
  }

  @Override
  public double value() {
    return condition.decay()
        - condition.time().rateOf(isDeadbeat() ? new Complex_F64(DEADBEAT, 0) : slowest);
  }

  private Optional<Dual> findDual() {
    double fastest = modes.stream().mapToDouble(Complex_F64::getMagnitude).max().orElseThrow();
    int n = pencil.pencil().order();
    for (int k = 0; k < NEAR.length && !isDeadbeat(); k++) {
      Complex lambda =
          new Complex(slowest.real + NEAR[k] * (fastest > 0 ? fastest : 1), slowest.imaginary);
      ComplexMatrix whole = pencil.at(lambda);
      ComplexMatrix inverse =
          ComplexMatrix.zero(/* rows= */ whole.columns(), /* columns= */ whole.rows());
      try {
        inverse.insert(0, 0, ComplexFactors.inverse(whole.block(0, n, 0, n)));
      } catch (ArithmeticException singular) {
        continue;
      }
      Complex byLambda = inverse.traceWith(pencil.slope(lambda));
      TimeBase time = condition.time();
      Complex factor =
          (time.isDiscrete() ? byLambda.multiply(lambda).multiply(time.period()) : byLambda)
              .reciprocal()
              .negate();
      if (Double.isFinite(factor.abs())) {
        return Optional.of(new Dual(lambda, inverse, factor));
      }
    }
    return Optional.empty();
  }

  @Override
  public double change(Condition other) {
    return other.decay()
        - condition.decay()
        + dual.get()
            .map(
                own ->
                    own.inverse
                        .traceWith(
                            pencil
                                .movedTo(other.point())
                                .at(own.lambda)
                                .plus(-1, pencil.at(own.lambda)))
                        .multiply(own.factor)
                        .getReal())
            .orElse(0.0);
  }

  @Override
  public double[] gradient() {
    return dual.get()
        .map(own -> pencil.gradient(own.lambda, own.factor, own.inverse))
        .orElse(new double[0]);
  }
}
