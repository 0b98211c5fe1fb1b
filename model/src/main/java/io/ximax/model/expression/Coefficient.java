package io.ximax.model.expression;

/** The number {@code factor}, times a register of the {@link Tape} where it depends on gains. */
public record Coefficient(double factor, int register) {
  public static final int NO_REGISTER = -1;

  public static Coefficient of(double value) {
    return new Coefficient(value, NO_REGISTER);
  }

  public boolean isConstant() {
    return register == NO_REGISTER;
  }

  public double value(double[] registers) {
    return isConstant() ? factor : factor * registers[register];
  }
}
