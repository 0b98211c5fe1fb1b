package io.ximax.model.expression;

import io.ximax.model.algebra.Dyadic;
import org.jspecify.annotations.Nullable;

/**
 * The number {@code factor}, times a register of the {@link Tape} where it depends on gains.
 *
 * @param exact null for a constant of the model, which is that double by definition. What comes of
 *     expanding has its value here, and the double only guides a search
 */
public record Coefficient(double factor, int register, @Nullable Exact exact) {
  public static final int NO_REGISTER = -1;

  /** A number, times a register of the {@link ExactTape} where it depends on gains. */
  public record Exact(Dyadic factor, int register) {}

  public Coefficient(double factor, int register) {
    this(factor, register, null);
  }

  public static Coefficient of(double value) {
    return new Coefficient(value, NO_REGISTER);
  }

  public static Coefficient exactly(Dyadic value) {
    return new Coefficient(value.toDouble(), NO_REGISTER, new Exact(value, NO_REGISTER));
  }

  public boolean isConstant() {
    return register == NO_REGISTER;
  }

  boolean isZero() {
    return exact == null ? factor == 0 : exact.factor.signum() == 0;
  }

  public Coefficient negated() {
    return new Coefficient(
        -factor,
        register,
        exact == null ? null : new Exact(exact.factor.negated(), exact.register));
  }

  public double value(double[] registers) {
    return isConstant() ? factor : factor * registers[register];
  }
}
