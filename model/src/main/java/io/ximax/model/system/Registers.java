package io.ximax.model.system;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Tape;
import io.ximax.work.Once;
import java.util.function.Function;
import java.util.function.Supplier;

/** What a model's coefficients come to at some gains: in doubles at once, and exactly on demand. */
final class Registers {
  private final double[] values;
  private final Supplier<Function<Coefficient.Exact, Dyadic>> exact;

  Registers(Tape tape, double[] gains) {
    values = new double[tape.registers()];
    tape.run(gains, values);
    exact = new Once<>(() -> tape.runExactly(values));
  }

  /** The array never changes. */
  double[] values() {
    return values;
  }

  Dyadic exact(Coefficient.Exact number) {
    return exact.get().apply(number);
  }
}
